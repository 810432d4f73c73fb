"""How the space of frames is glued together: its sheets, its components, and paths in it."""

from .counts import count_components, count_sheets
from .euler import euler_characteristic
from .path import frame_path

__all__ = ["count_components", "count_sheets", "euler_characteristic", "frame_path"]
