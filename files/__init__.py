"""Reading users' files, and saving and loading results.

`__all__` is public. The other folders also get atomic writes, the checks made before writing, and run folders.
"""

from .catalogue import save_catalogue
from .cdd_format import write_ext, write_ine
from .formats import FileFormatError
from .metadata import FORMAT_VERSION, Result
from .plain import save_frame
from .reading import read_frame, read_numbers, read_table
from .results import save_result
from .run_folder import iter_run, load_result
from .typed_lists import parse_list

# isort: split
# For the other folders only. These are not public.
from .catalogue import catalogue_result as catalogue_result
from .corner_stream import (
    STREAMED_SUFFIXES as STREAMED_SUFFIXES,
    numbers_per_corner as numbers_per_corner,
    stream_corners as stream_corners,
)
from .metadata import UNMIXED as UNMIXED, WEIGHTED as WEIGHTED, MixingWarning as MixingWarning
from .plain import check_packing_name as check_packing_name
from .reading import read_expected_frame as read_expected_frame
from .results import SELF_CONTAINED as SELF_CONTAINED, check_fits as check_fits, result_paths as result_paths
from .run_folder import ForeignChunkError as ForeignChunkError, RunFolder as RunFolder
from .sheets import DELIMITERS as DELIMITERS, bracketed as bracketed, column_name as column_name
from .writing import (
    atomic as atomic,
    check_free as check_free,
    to_json as to_json,
    write_columns as write_columns,
    write_text as write_text,
)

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
