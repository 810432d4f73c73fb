"""What each kind of work costs, in nominal seconds on one core.

These choose an engine or a method, size a pilot run, and refuse work that would take too long. They are constants and
not clock readings, so one seed gives the same draws, and the same data are refused, on any machine. A factor of two or
three either way does no harm. Changing one can change a schedule, and with it seeded output.

`python benchmarks/run.py costs` sets the costs of the walks beside a timing of their kernels.
"""

NANOSECOND = 1e-9

CALL_SECONDS = 0.2
"""The longest that one compiled call should last. Ctrl-C is felt only between calls."""

# The choice between plain Python and machine code. It changes no result.
PYTHON_OPERATION_SECONDS = 3e-7
"""One operation in plain Python, on a NumPy float or on lanes."""
IMPORT_NUMBA_SECONDS = 0.4
"""Importing Numba and setting it up."""
LOAD_KERNEL_SECONDS = 0.02
"""Loading one kernel from the cache after that."""
COMPILE_SECONDS = 1.5
"""Compiling a kernel of the usual size. A larger one states its own time."""

# The row engine, fitted to UNTFs with M from 2 to 6.
STEP_SECONDS = 2e-5
"""A step from one state is a call from Python."""
FACE_SECONDS = 1e-6
"""That step then looks at each face of a small polytope."""
FACES_PER_VARIABLE = 4.7
"""The number of those faces grows by this factor with each variable of a row."""
PAIR_SECONDS = 5e-9
"""Comparing a state from one end with a state from the other."""
UNBOUNDED_SLOWDOWN = 100
"""How much slower all of that is in Python's unbounded integers."""

# Volumes.
SECONDS_PER_STATE = 1e-7
"""One partly filled row in a count of integer tables, measured on UNTFs from 3 x 13 to 5 x 10."""
NORMALIZ_SECONDS, NORMALIZ_DIMENSION = 50.0, 16
"""Normaliz takes this long for the volume of the 3 x 12 UNTFs, which have this dimension."""
NORMALIZ_LISTING_SECONDS, NORMALIZ_LISTING_GROWTH = 4.0, 1.7
"""It takes this long to list their vertices, and this many times longer for each further dimension."""
NORMALIZ_GROWTH = 3.0
"""A volume takes this many times longer for each further dimension."""
CHILD_SECONDS = 0.06
"""Starting its process."""

# The walks, in nanoseconds.
ROTATION_NS = 45
"""A rotation draws its partners and its angle."""
ROTATION_NS_PER_RANK = {"real": 0.6, "complex": 1.0}
"""It then passes over the coordinates of its vectors."""
LANE_ROTATION_NS = 7
"""In lanes, each chain has this share of the first cost. The second stays as it is."""
MOVE_NS, MOVE_NS_PER_CHAIN = 15, 2
"""A hit-and-run move finds its neighbours once, and then does a little for each chain."""
REAL_MOVE_NS, REAL_MOVE_NS_PER_ENTRY = 4, 1
"""For the real law each chain does more, and passes over the entries of three rows."""

SPECTRUM_NS, SPECTRUM_NS_PER_SQUARED_RANK = 500, 80
"""A row of eigensteps is one call of a Hermitian eigensolver. At these sizes that grows as the square."""
PROBE_SWEEPS, RANK_PER_PROBE_SWEEP = 2, 20
"""A pilot's probes of one frame cost about this many sweeps, and one more for each so much rank."""

# Weighted tables, in nanoseconds.
TRY_NS = 15
"""One eigenvalue in one try at a density."""
ROOT_NS = 8
"""One pair of eigenvalues in the secular equations."""


# Searches.
PAIR_COORDINATE_NS = 0.3
"""One real coordinate of one pair of vectors, in one step of the compiled descent."""
