"""Every limit past which a request is refused or answered more cheaply. docs/command.md lists them for users."""

import os

# A frame at these limits takes 1.6 GB in complex floats, which leaves room to work within MAX_RESULT_GIB.
MAX_DIMENSION = 10_000
MAX_VECTORS = 100_000
MAX_ENTRIES = 100_000_000
MAX_DIGITS = 1_000
"""Far more than any measurement has, and few enough for exact arithmetic to stay quick."""
MAX_EXPONENT = 300
"""Floats reach 1e308, which leaves room for a sum of MAX_VECTORS numbers."""
TINIEST = 10.0**-MAX_EXPONENT
"""What stands in for zero under a division or a logarithm."""
MAX_RESULT_GIB = 4.0
"""Half the memory of a small laptop."""

# Files. Parsed text takes about eight times its size, so either limit comes to the limit on a result in memory.
MAX_TEXT_BYTES = 2**29
MAX_BINARY_BYTES = 2**32
MAX_MAT_BYTES = 2**31 - 2**10
"""MATLAB's limit on one variable in the format that SciPy writes, less room for its header."""

# Exact work on the polytope. The keywords max_seconds, max_dimension and max_states override these.
MAX_SECONDS = 600.0
"""The nominal time of a count or a volume: about as long as one waits at a terminal."""
MAX_VERTEX_DIMENSION = 20
"""Here a general engine takes minutes: 3 x 14 UNTFs have this dimension and 904,637 vertices."""
MAX_FACE_DIMENSION = 14
"""Normaliz takes minutes and gigabytes for the faces of the 3 x 11 UNTFs, which have this dimension."""
MAX_EULER_DIMENSION = 8
"""Every face is visited, and here they number tens of thousands."""
MAX_EDGE_DIMENSION = 18
"""Every pair of vertices is compared, and here they number hundreds of thousands."""
MAX_COUNTING_STATES = 10_000_000
"""This many partly filled rows take a few gigabytes."""
QUICK_LISTING_DIMENSION = 16
"""Up to here listing all the vertices takes seconds, so a survey does it unasked."""
INSTANT_LISTING_DIMENSION = 10
"""Up to here Normaliz answers in less time than it takes to load the row engine or a linear program solver."""
MAX_SURVEY_DIMENSION = 50_000
"""Past this, one linear program takes minutes."""

# Work on frames.
MAX_SUBSETS = 1_000_000
"""Each subset costs a singular value decomposition, so this many take seconds. The keyword max_subsets overrides it."""
MAX_RADICALS = 20_000
"""The most radicals that the entries of one U_n may hold together. Each step can multiply them by M."""
MAX_STAND_IN_BITS = 3000
"""A fraction that stands for an algebraic number then has no more than MAX_DIGITS digits."""
MAX_NESTED_ROOTS = 6
"""Each level doubles the time that SymPy takes to simplify a formula, and this many take up to a second."""

MAX_EXPANDED_TERMS = 2000
"""SymPy multiplies out this many terms in about a second."""

MAX_FIELD_DEGREE = 32
"""Five square roots generate a field of this degree, in which SymPy takes seconds to factor one polynomial."""
MAX_INDEPENDENT_ROOTS = 300
"""Each new root in a frame of algebraic numbers is compared with all the others, and this many take a minute."""
MAX_ERASURE_ENTRIES = 2**21
"""The entries of all the operators that are left after erasures. Each step of a search decomposes them all."""
MAX_REFINED_DIGITS = 50_000
"""Each step gains ten digits, so a small packing takes minutes for this many."""
MAX_FUSION_ENTRIES = 40_000
"""The eigensteps in the linear program that decides whether subspaces exist. So many can take minutes."""
MAX_SAMPLES = 10**12
"""Weeks of work for one core at the smallest size, so more is a slip of the keyboard."""
MAX_WORKERS = 1024
"""More cores than one machine has."""

# What `framespace inspect` computes unasked. It leaves out what is likely to take minutes.
QUICK_SECONDS = 10
"""The time for each count, volume, description or symmetry group: about as long as one waits for a report."""
QUICK_ESTIMATE_SECONDS = 0.7
"""The nominal time for an estimate of the volume, which is drawn while the facets are found."""
QUICK_EDGE_DIMENSION = 14
"""Every pair of vertices is compared, and the 3 x 11 UNTFs, which have this dimension, take seconds."""
QUICK_FACET_DIMENSION = 3000
"""Up to here the facets and the ranges take seconds."""
QUICK_CUTS = 25_000_000
"""That holds while the cuts that are tested for them, dimension x rank² x distinct eigenvalues, are no more."""
QUICK_STATES = 200_000
"""This many partly filled rows, in a count of integer points, take about a second."""
QUICK_TOPOLOGY_DIMENSION = 15_000
"""Up to here the sheets and the components take under a second. The 64 x 256 UNTFs have dimension 12,033."""
QUICK_EULER_DIMENSION = 6
"""Every face is visited, and here they number about a thousand."""
QUICK_SUBSETS = 50_000
"""Each subset costs a singular value decomposition, so this many take about a second."""
QUICK_SUBSET_OPERATIONS = 10**10
"""Fewer are tried if M²·N times their number would pass this."""
QUICK_VECTORS = 1000
"""Describing a frame with this many vectors takes seconds."""


class LimitError(ValueError):
    """The request is valid but larger than a stated limit."""


def check_shape(M: int, N: int) -> None:
    """Refuse frames of M x N past the limits."""
    if M > MAX_DIMENSION or N > MAX_VECTORS or M * N > MAX_ENTRIES:
        raise LimitError(
            f"{M} x {N} is past the limits on a frame: M ≤ {MAX_DIMENSION:,}, N ≤ {MAX_VECTORS:,} "
            f"and M·N ≤ {MAX_ENTRIES:,}"
        )


def check_memory(size_in_bytes: int, what: str, remedy: str = "ask for less") -> None:
    """Refuse an in-memory result past the limit, which FRAMESPACE_MAX_GIB overrides."""
    setting = os.environ.get("FRAMESPACE_MAX_GIB", MAX_RESULT_GIB)
    try:
        limit = float(setting)
    except ValueError:
        raise ValueError(f"FRAMESPACE_MAX_GIB must be a number, not {setting!r}") from None
    if size_in_bytes > limit * 2**30:
        raise LimitError(
            f"{what} would take {min(size_in_bytes, 10**300) / 2**30:.3g} GiB, past the limit of {limit:g} "
            f"GiB in memory: {remedy}, or raise the limit with the environment variable FRAMESPACE_MAX_GIB"
        )
