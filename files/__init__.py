"""Reading users' files, and saving and loading results."""

from .catalogue import save_catalogue
from .cdd_format import write_ext, write_ine
from .formats.options import FileFormatError
from .metadata import FORMAT_VERSION, Result
from .plain import save_frame
from .reading import read_frame, read_numbers, read_table
from .results import save_result
from .run_folder import iter_run, load_result
from .typed_lists import parse_list

__all__ = [
    "FORMAT_VERSION",
    "FileFormatError",
    "Result",
    "iter_run",
    "load_result",
    "parse_list",
    "read_frame",
    "read_numbers",
    "read_table",
    "save_catalogue",
    "save_frame",
    "save_result",
    "write_ext",
    "write_ine",
]
