"""Public docstrings give every argument and the result, and all examples in docstrings run."""

import dataclasses
import doctest
import importlib
import inspect
import re

import pytest
from support import ROOT, SOURCES, public_callables

PUBLIC = dict(public_callables())
WITH_EXAMPLES = [path for path in [ROOT / "__init__.py", *SOURCES] if ">>> " in path.read_text("utf-8")]


def described(item, *titles):
    """The names in some numpydoc sections that have a description under them."""
    _, *pieces = re.split(r"\n\n(\w+)\n-+\n", inspect.cleandoc(item.__doc__))
    text = "\n".join(body for title, body in zip(pieces[::2], pieces[1::2], strict=True) if title in titles)
    return [
        name for names in re.findall(r"^\**(\S.*)\n    \S", text, re.MULTILINE) for name in names.split(", ")
    ]


@pytest.mark.parametrize("name", PUBLIC)
def test_every_argument_and_result_is_described(name):
    item = PUBLIC[name]
    assert item.__doc__
    if dataclasses.is_dataclass(item):
        assert described(item, "Attributes")
        assert set(described(item, "Attributes")) <= {*item.__dataclass_fields__, *dir(item)}
    elif not inspect.isclass(item) or "__init__" in vars(item):
        signature = inspect.signature(item)
        assert described(item, "Parameters") == [name for name in signature.parameters if name != "self"]
        assert (
            described(item, "Returns", "Yields")
            or inspect.isclass(item)
            or signature.return_annotation in (None, "None")
        )


@pytest.mark.slow
@pytest.mark.parametrize("path", WITH_EXAMPLES, ids=lambda path: path.stem)
def test_examples(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = ".".join(["framespace", *path.relative_to(ROOT).with_suffix("").parts]).removesuffix(".__init__")
    result = doctest.testmod(importlib.import_module(name))
    assert result.attempted > 0 == result.failed


def test_help_shows_the_names_of_types_and_not_what_numpy_makes_of_them():
    signatures = {
        name: str(inspect.signature(item))
        for name, item in PUBLIC.items()
        if not (inspect.isclass(item) and issubclass(item, Exception))
    }
    assert [name for name, signature in signatures.items() if "numpy." in signature] == []
