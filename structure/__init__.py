"""What a given frame is: its angles, its symmetries, the frames that are equivalent to it, and its exact form."""

from .description import describe_frame
from .equivalence import Equivalence, SymmetryGroup, find_equivalence, symmetry_group
from .exact.exact_packing import ExactPacking
from .exact.recognising import exact_packing
from .refining import RefinedPacking, refine_packing
from .sentences import FrameDescription

__all__ = [
    "Equivalence",
    "ExactPacking",
    "FrameDescription",
    "RefinedPacking",
    "SymmetryGroup",
    "describe_frame",
    "exact_packing",
    "find_equivalence",
    "refine_packing",
    "symmetry_group",
]
