"""Finite frames with a given spectrum and lengths, through their polytope of eigensteps.

Every public name is here, and its folder is imported on first use.

>>> import framespace as fs
>>> len(fs.vertices(fs.Polytope.untf(3, 5)))
5
"""

import lazy_loader as _lazy_loader

__version__ = "0.4.0"

# The names are listed once, in __init__.pyi (Scientific Python's SPEC 1).
__getattr__, _names, __all__ = _lazy_loader.attach_stub(__name__, __file__)


def __dir__() -> list[str]:
    return [*_names(), "__version__"]
