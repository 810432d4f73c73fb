"""Every example in the README, the docs, the docstrings and the command's help runs as shown."""

import ast
import doctest
import importlib
import pkgutil
import re
import shlex

import pytest
from support import ROOT

FOLDERS = ["eigensteps", "construction", "files", "sampling", "figures", "cli"]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def run_examples(lines, command):
    for line in lines:
        for part in line.split("&&"):
            command.text(shlex.split(part, comments=True)[1:])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_pages(page, command):
    text, names = page.read_text("utf-8"), {}
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "sh":
            run_examples([line for line in code.splitlines() if line.startswith("framespace ")], command)
        elif language == "python":
            exec(code, names)
        elif language == "pycon":
            examples = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
            report = []
            assert not doctest.DocTestRunner().run(examples, out=report.append, clear_globs=False).failed, (
                report
            )
            names = examples.globs
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize("folder", FOLDERS[:4])
def test_docstrings(folder):
    package = importlib.import_module(f"framespace.{folder}")
    modules = [
        importlib.import_module(f"{package.__name__}.{m.name}")
        for m in pkgutil.iter_modules(package.__path__)
    ]
    results = [doctest.testmod(module) for module in modules]
    assert sum(result.attempted for result in results) > 0 == sum(result.failed for result in results)


@pytest.mark.parametrize("name", ["explore", "vertices", "sample", "build", "inspect", "plot"])
def test_help(name, command):
    explained = command.text(f"{name} --help")
    run_examples(explained.split("examples:\n")[1].splitlines(), command)
    manual = (ROOT / "docs" / "command.md").read_text("utf-8") + (ROOT / "docs" / "files.md").read_text(
        "utf-8"
    )
    assert [
        flag for flag in re.findall(r"^  (--[a-z-]+)", explained, re.MULTILINE) if flag not in manual
    ] == []


@pytest.mark.parametrize("folder", FOLDERS[:5])
def test_the_api_page_has_every_public_name(folder):
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert [
        name for name in importlib.import_module(f"framespace.{folder}").__all__ if f"`{name}" not in page
    ] == []


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_folder_imports_only_from_those_before_it(folder):
    nodes = [node for path in (ROOT / folder).glob("*.py") for node in ast.walk(ast.parse(path.read_bytes()))]
    outward = [node for node in nodes if isinstance(node, ast.ImportFrom) and node.level == 2]
    used = {(node.module or alias.name).split(".")[0] for node in outward for alias in node.names}
    assert used <= set(FOLDERS[: FOLDERS.index(folder)])
