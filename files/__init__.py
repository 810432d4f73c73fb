"""Reading users' files, and saving and loading results."""

from .cdd_format import write_ext, write_ine
from .formats.options import FileFormatError
from .metadata import FORMAT_VERSION, MixingWarning
from .reading import read_frame, read_numbers, read_table
from .results import save_catalogue, save_result
from .run_folder import iter_run, load_result
from .runs import save_run
from .single_frames import save_frame
from .subspaces import load_subspaces, save_subspaces
from .typed_lists import parse_list

__all__ = [
    "FORMAT_VERSION",
    "FileFormatError",
    "MixingWarning",
    "iter_run",
    "load_result",
    "load_subspaces",
    "parse_list",
    "read_frame",
    "read_numbers",
    "read_table",
    "save_catalogue",
    "save_frame",
    "save_result",
    "save_run",
    "save_subspaces",
    "write_ext",
    "write_ine",
]
