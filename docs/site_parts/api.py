"""The API pages.

mkdocstrings reads source files, where it takes a function such as `vertices` for the module of that name. So it is
given one flat module instead, which has every public name as users reach it.
"""

import ast
import inspect
import re
import textwrap
from pathlib import Path

import framespace

from . import formulas

PUBLIC = [name for name in framespace.__all__ if not inspect.ismodule(getattr(framespace, name))]

HEAD = """
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, overload
"""
"""The imports by which mkdocstrings recognises a dataclass, a property and an overload."""


def with_entries(page):
    """Replace the line `::: framespace.FOLDER` by an entry for each public name of that folder."""

    def entries(match):
        names = getattr(framespace, match[1]).__all__
        return "\n".join(f"::: framespace.{name}\n" for name in sorted(names, key=str.lower))

    return re.sub(r"^::: framespace\.(\w+)$", entries, page, flags=re.MULTILINE)


def with_links(text):
    """Link each public name in backticks to its entry, unless it stands in an example, a heading or a link."""

    def link(match):
        name = match["name"]
        return f"[{match[0]}][framespace.{name}]" if name and name.partition(".")[0] in PUBLIC else match[0]

    left_alone = r"^```.*?^```|^#[^\n]*|\[[^\[\]]*\]\("
    code = r"`(?P<name>[\w.]+)(?:\([^`]*\))?`|`[^`]*`"
    return re.sub(f"{left_alone}|{code}", link, text, flags=re.DOTALL | re.MULTILINE)


def _link(name):
    return f"[`{name}`][framespace.{name}]"


def flat_module():
    return "\n\n".join([HEAD, *map(_source_of, PUBLIC)])


def _source_of(name):
    item = getattr(framespace, name)
    if not (inspect.isclass(item) or inspect.isfunction(item)):
        return _source_of_constant(name)
    tree = ast.parse(textwrap.dedent(inspect.getsource(item)))
    constants = vars(inspect.getmodule(inspect.unwrap(item)))
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and (docstring := ast.get_docstring(node)):
            node.body[0] = ast.Expr(ast.Constant(_as_markdown(docstring)))
        if isinstance(node, ast.ClassDef):
            node.body = [_with_default_shown(line) for line in node.body if not _is_private_field(line)]
        if isinstance(node, ast.arguments):
            node.defaults = [_by_value(default, constants) for default in node.defaults]
            node.kw_defaults = [_by_value(default, constants) for default in node.kw_defaults]
    return ast.unparse(tree)


def _is_private_field(line):
    return isinstance(line, ast.AnnAssign) and ast.unparse(line.target).startswith("_")


def _with_default_shown(line):
    """A field's default appears as the value that it gives."""
    if isinstance(line, ast.AnnAssign) and line.value:
        source = ast.unparse(line.value)
        shown = {"field(default_factory=dict)": "{}", "__version__": repr(framespace.__version__)}.get(
            source, source
        )
        line.value = ast.parse(shown, mode="eval").body
    return line


def _source_of_constant(name):
    """Its name and the docstring under it. A number is shown too."""
    value = getattr(framespace, name)
    assignment = re.compile(rf'^{name}\b[^\n]*=.*?\n(""".*?""")', re.MULTILINE | re.DOTALL)
    for folder in set(framespace.__all__) - set(PUBLIC):
        for path in Path(getattr(framespace, folder).__file__).parent.rglob("*.py"):
            if found := assignment.search(path.read_text("utf-8")):
                shown = f" = {value}" if isinstance(value, int) else f": {type(value).__name__}"
                return f"{name}{shown}\n{found[1]}"
    raise LookupError(f"{name} has no docstring")


def _by_value(default, constants):
    """A reader cannot look up the name of a limit, so its number is shown."""
    if isinstance(default, ast.Name) and isinstance(constants.get(default.id), int | float):
        return ast.Constant(constants[default.id])
    return default


def _as_markdown(docstring):
    """Keep the stars of F*F from becoming emphasis, mark the formulas, and link the names under See Also."""
    prose, heading, examples = docstring.partition("Examples\n--------\n")
    prose = re.sub(r"(`[^`]*`|^\*\*\w+$)|\*", lambda match: match[1] or r"\*", prose, flags=re.MULTILINE)
    prose = formulas.in_tex(prose)
    prose = re.sub(r"(?<=See Also\n--------\n).*?(?=\n\n|\Z)", _see_also, prose, flags=re.DOTALL)
    prose = re.sub(r"arXiv:([\w./]*\d)", r"[\g<0>](https://arxiv.org/abs/\1)", prose)
    return prose + heading + examples


def _see_also(section):
    lines = []
    for line in re.sub(r"\n +", " ", section[0]).splitlines():
        names, colon, description = line.partition(" : ")
        links = ", ".join(map(_link, names.split(", ")))
        lines.append(f"- {links}{': ' if colon else ''}{description}")
    return "\n".join(lines)
