"""The library names arguments, and the command turns them into its flags."""

import ast
import re

import pytest
from support import ROOT, SOURCES

from framespace.cli.main import make_parser
from framespace.cli.wording import OTHERWISE_NAMED, SAME_NAMED, in_flags


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("say transpose=True or transpose=False.", "say --transpose or --no-transpose."),
        ("say decimal=',' or decimal='.'", "say --decimal , or --decimal ."),
        ("give shape=(M, N), or columns=['x', 'y']", "give --shape M N, or --columns x y"),
        ("so tolerance=1e-05 would do, or skip=2.", "so --tolerance 1e-05 would do, or --skip 2."),
        ("then build_frame gives it", "then framespace build gives it"),
        (
            "run best_packing(3, 7, field='complex', frame=frame)",
            "run framespace pack 3 7 --field complex --from FILE",
        ),
    ],
)
def test_arguments_become_flags(message, shown):
    assert in_flags(message) == shown


def test_a_users_own_text_is_left_alone():
    message = "error: runs/p=4.csv and p=4.csv and build_frame.csv: the cell 'index=True' is no number"
    assert in_flags(message) == message


def test_every_flag_that_is_named_exists():
    commands = make_parser()._subparsers._group_actions[0].choices.values()
    flags = {flag for command in commands for flag in command._option_string_actions}
    named = re.findall(r"--[a-z-]+", " ".join(OTHERWISE_NAMED.values()))
    assert flags >= {*named, *(f"--{name.replace('_', '-')}" for name in SAME_NAMED)}


@pytest.mark.slow
def test_the_library_spells_out_no_flag():
    library = [path for path in SOURCES if ROOT / "cli" not in path.parents]
    nodes = [node for path in library for node in ast.walk(ast.parse(path.read_bytes()))]
    texts = [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]
    assert [text for text in texts if re.search(r"(?<![\w-])--[a-z]", text)] == []
