"""`import framespace`, and the rule that a name is imported from the module that holds it."""

import ast
import importlib.metadata
import subprocess
import sys

import pytest
from support import LIBRARY, ROOT, SOURCES, in_fresh_process

import framespace as fs


def test_every_public_name_is_at_the_front_door():
    folders = [importlib.import_module(f"framespace.{name}") for name in LIBRARY]
    names = {name: getattr(folder, name) for folder in folders for name in folder.__all__}
    assert set(fs.__all__) == {*names, *LIBRARY}
    assert all(getattr(fs, name) is item for name, item in names.items())
    assert not any(isinstance(item, type(fs)) for item in names.values())
    with pytest.raises(AttributeError, match="no_such_name"):
        fs.no_such_name  # noqa: B018


def test_importing_loads_nothing_heavy():
    code = """
        import sys, framespace as fs
        heavy = {"numba", "cvxpy", "matplotlib", "scipy", "sympy", "plotly"}
        print({"random_untf", "plot_map", "__version__"} <= set(dir(fs)), "numpy" in sys.modules)
        fs.Polytope.untf(3, 5), fs.random_untf, fs.read_frame, fs.survey
        print(heavy & set(sys.modules))
    """
    assert in_fresh_process(code) == "True False\nset()\n"


@pytest.mark.slow
def test_version_and_running_as_a_module():
    assert fs.__version__ == importlib.metadata.version("framespace")
    printed = subprocess.check_output([sys.executable, "-m", "framespace", "--version"], text=True)
    assert printed == f"framespace {fs.__version__}\n"


def imports(path):
    """For each relative import in a file, the path that it names and the names that it takes."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom) and node.level:
            names = [alias.name for alias in node.names]
            yield path.parents[node.level - 1].joinpath(*(node.module or "").split(".")), names


def defined_in(path):
    statements = ast.parse(path.read_bytes()).body
    assignments = [node for node in statements if isinstance(node, ast.Assign | ast.AnnAssign)]
    variables = {part.id for node in assignments for part in ast.walk(node) if isinstance(part, ast.Name)}
    return variables | {node.name for node in statements if hasattr(node, "name")}


@pytest.mark.slow
def test_each_name_is_imported_from_the_module_that_holds_it():
    detours = []
    for path in SOURCES:
        for target, names in imports(path):
            if target.is_dir():
                held = {child.stem for child in target.iterdir()} | {"__version__"}
            else:
                held = defined_in(target.with_suffix(".py"))
            detours += [(path.relative_to(ROOT), name) for name in names if name not in held]
    assert detours == []


def test_every_folder_says_what_it_is_for_and_is_hidden_by_no_name():
    for folder in {path.parent for path in SOURCES}:
        package = importlib.import_module(".".join(["framespace", *folder.relative_to(ROOT).parts]))
        assert package.__doc__
        assert getattr(sys.modules[package.__name__.rpartition(".")[0]], folder.name) is package
