"""The survey of a polytope, with its files, its picture and its page."""

import lazy_loader as _lazy_loader

# The names are listed in __init__.pyi, so that only the picture and the page load Matplotlib.
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
