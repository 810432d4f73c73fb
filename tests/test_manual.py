"""Every example in the README, the docs and the command's help runs as shown."""

import doctest
import re
import shlex
import shutil

import matplotlib.pyplot as plt
import pytest
from support import LIBRARY, ROOT, public_callables

import framespace as fs
from framespace.cli.main import COMMANDS

SETTINGS = (ROOT / "docs" / "site_parts" / "settings.yml").read_text("utf-8")
IN_ORDER = [ROOT / "docs" / name for name in re.findall(r"[\w/-]+\.md$", SETTINGS, re.MULTILINE)]
README = ROOT / "README.md"


def run_examples(lines, command):
    for line in lines:
        for part in line.split("&&"):
            command.text(shlex.split(part, comments=True)[1:])


def run_session(text, names, title):
    """Run the examples with prompts in a text, and return the names that they leave."""
    examples = doctest.DocTestParser().get_doctest(text, names, title, title, 0)
    report = []
    doctest.DocTestRunner().run(examples, out=report.append, clear_globs=False)
    assert not report, "".join(report)
    return examples.globs


def run_page(page, command):
    """Each page starts with no names, as in a new Python session. So does each recipe, and each entry of the API."""
    text = page.read_text("utf-8")
    names = {}
    if page.name in ("theorem.md", "packings.md"):  # its reader is told to fetch this file
        shutil.copy(ROOT / "docs" / "packings" / "6x48_frsp.txt", ".")
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "sh":
            run_examples([line for line in code.splitlines() if line.startswith("framespace ")], command)
        elif language == "python":
            exec(code, {} if page.name == "recipes.md" else names)
        elif language == "pycon":
            names = run_session(code, names, page.name)
    for folder in re.findall(r"^::: framespace\.(\w+)$", text, re.MULTILINE):
        for name, item in public_callables():
            if name.partition(".")[0] in getattr(fs, folder).__all__:
                run_session(item.__doc__, {}, name)
    plt.close("all")


@pytest.mark.slow
def test_the_examples_run_as_pasted_in_one_folder_in_the_order_of_the_site(command):
    for page in IN_ORDER:
        run_page(page, command)


@pytest.mark.slow
def test_the_examples_of_the_readme_run(command):
    run_page(README, command)


@pytest.mark.slow
def test_the_papers_example_can_be_run_again(command):
    for _ in range(2):
        run_page(ROOT / "docs" / "paper.md", command)


def test_every_page_is_in_the_site():
    assert sorted(IN_ORDER) == sorted((ROOT / "docs").rglob("*.md"))


@pytest.mark.parametrize("page", [README, ROOT / "CONTRIBUTING.md", *IN_ORDER], ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


# The example of `compile` takes a minute, and test_python_or_machine_code.py covers it.
@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in COMMANDS if name != "compile"])
def test_help(name, command):
    explained = command.text(f"{name} --help")
    run_examples(explained.split("examples:\n")[1].splitlines(), command)
    manual = (ROOT / "docs" / "command.md").read_text("utf-8") + (ROOT / "docs" / "files.md").read_text(
        "utf-8"
    )
    assert [
        flag for flag in re.findall(r"^  (--[a-z-]+)", explained, re.MULTILINE) if flag not in manual
    ] == []


@pytest.mark.parametrize("folder", LIBRARY)
def test_each_folder_has_its_api_page(folder):
    assert f"::: framespace.{folder}\n" in (ROOT / "docs" / "api" / f"{folder}.md").read_text("utf-8")
