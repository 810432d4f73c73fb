"""The library's messages name arguments and functions. The command's user needs flags and subcommands."""

import re

SAME_NAMED = (
    "batch_axis columns decimal delimiter field free_end gram header index keep_zeros max_dimension method overwrite p "
    "resume shape skip tolerance transpose variable wrapped"
).split()
"""The arguments whose flags have their names."""

OTHERWISE_NAMED = {
    "max_seconds=None": "--no-limits",
    "max_states=None": "--no-limits",
    "max_dimension=None": "--no-limits",
    "method='independent'": "--independent",
    "polytope=…": "--spectrum and --squared-lengths",
    "over='identity'": "the identity frames (vertices --identity, plot --over identity)",
    "fixed=…": "--fix",
    "build_frame": "framespace build",
    "nearest_frame": "framespace nearest",
    "random_frames": "framespace sample",
    "iter_samples or save_run": "framespace sample --out FOLDER",
    "lp_vertices": "framespace vertices --lp 100",
    "count_vertices": "framespace vertices --count",
    "random_vertices": "framespace vertices --random K",
    "iter_vertices": "framespace vertices --out FILE",
    "Give the same again": "Give the same again, or let a bare --resume read the settings from the folder",
}
"""What the command says in place of each phrase."""

# A phrase counts only between spaces or stops, so that the name of a file is left alone.
_WORD = r"(?<= )(?:{})(?=[.,;:]?(?: |$))"
_VALUE = r"'[^']*'|\([^()]*\)|\[[^\[\]]*\]|True|False|…|[\d.e+-]*\d"
_PHRASE = re.compile(_WORD.format("|".join(map(re.escape, OTHERWISE_NAMED))))
_ARGUMENT = re.compile(_WORD.format(f"({'|'.join(SAME_NAMED)})=({_VALUE})"))
_PACKING = re.compile(r"best_packing\((\d+), (\d+)(?:,( field='complex'))?, frame=frame\)")


def in_flags(message: str) -> str:
    message = _PACKING.sub(r"framespace pack \1 \2\3 --from FILE", message)
    message = _PHRASE.sub(lambda phrase: OTHERWISE_NAMED[phrase[0]], message)
    return _ARGUMENT.sub(lambda argument: _flag(*argument.groups()), message)


def _flag(name: str, value: str) -> str:
    flag = name.replace("_", "-")
    if value == "False":
        return f"--no-{flag}"
    if value in ("True", "…"):
        return f"--{flag}"
    if value[0] in "([":
        value = value[1:-1].replace(", ", " ")
    return f"--{flag} " + value.replace("'", "")
