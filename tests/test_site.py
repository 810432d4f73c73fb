"""The built site has every public name and flag, and works from disk with no network."""

import html
import inspect
import re
import shutil
import subprocess
import sys

import pytest
from support import ROOT

import framespace as fs
from framespace.cli.main import make_parser

PHONE = {"width": 360, "height": 740}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    built = subprocess.run(
        [sys.executable, ROOT / "docs" / "make_site.py", folder], capture_output=True, text=True
    )
    assert built.returncode == 0, built.stdout + built.stderr
    return folder


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser):
    """A page that fails the test if it asks for anything but a file."""
    context = browser.new_context(offline=True, permissions=["clipboard-read", "clipboard-write"])
    opened = context.new_page()
    asked = []
    opened.on("request", lambda request: asked.append(request.url))
    yield opened
    context.close()
    assert [url for url in asked if not url.startswith(("file:", "data:", "blob:"))] == []


def api_text(site):
    return "".join(path.read_text("utf-8") for path in (site / "api").iterdir())


@pytest.mark.slow
def test_every_public_name_has_its_entry(site):
    entries = re.findall(r'<h2 id="framespace\.(\w+)"', api_text(site))
    assert sorted(entries) == sorted(name for name in fs.__all__ if not inspect.ismodule(getattr(fs, name)))


def test_every_flag_has_its_entry(site):
    parsers = make_parser()._subparsers._group_actions[0].choices.values()
    flags = {flag for parser in parsers for flag in parser._option_string_actions} - {"-h", "--help"}
    shown = re.findall(r"<code>(--[a-z-]+)", (site / "flags.html").read_text("utf-8"))
    assert set(shown) == flags


def test_see_also_has_links_and_stars_stay(site):
    sections = re.findall(r"<summary>See Also</summary>(.*?)</details>", api_text(site), re.DOTALL)
    assert len(sections) > 20
    assert [section for section in sections if section.count("<a ") < max(section.count("<li>"), 1)] == []
    assert "F*F + G*G = B·I" in html.unescape(api_text(site))


def test_formulas_are_typeset(site):
    assert "<mfrac>" in (site / "random-frames.html").read_text("utf-8")
    for path in site.rglob("*.html"):
        prose = re.sub(r"<(code|script)\b.*?</\1>", "", path.read_text("utf-8"), flags=re.DOTALL)
        assert not re.findall(r"arithmatex|\$|\\[a-z]{3}", prose), path.name
        assert "<mi>log</mi><mi>" not in prose, path.name


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "target"),
    [
        ("well-spread directions", "how.html#get-well-spread"),
        ("make a matrix tight", "how.html#make-a-matrix-tight"),
        ("ETF", "how.html#find-an-etf"),
        ("Grassmannian", "how.html#find-a-grassmannian"),
        ("--workers", "flags.html#flag-workers"),
    ],
)
def test_the_search_works_from_disk(site, page, words, target):
    page.goto((site / "index.html").as_uri())
    page.click(".md-search__button")
    page.keyboard.type(words)
    results = page.locator("ol li a", has=page.locator("mark"))
    results.first.wait_for()
    first_few = [link.get_attribute("href") for link in results.all()[:5]]
    assert any(target in re.sub(r"\?[^#]*", "", link) for link in first_few), first_few


@pytest.mark.slow
def test_the_copy_button_leaves_out_prompts_and_output(site, page):
    page.goto((site / "lesson.html").as_uri())
    page.locator(".highlight button").first.click()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert [line for line in copied.splitlines() if line] == [
        "import framespace as fs",
        "polytope = fs.Polytope.untf(3, 5)",
        "polytope.dimension",
        "polytope.coordinates",
    ]


@pytest.mark.slow
def test_the_logo_leads_to_the_first_page(site, page):
    page.goto((site / "api" / "design.html").as_uri())
    page.click("header .md-logo")
    assert page.url == (site / "index.html").as_uri()


@pytest.mark.slow
def test_no_table_is_cut_off_on_a_phone(site, page):
    page.set_viewport_size(PHONE)
    paths = [path for path in site.glob("*.html") if "<td" in path.read_text("utf-8")]
    assert len(paths) > 10
    for path in paths:
        page.goto(path.as_uri())
        rights = page.eval_on_selector_all(
            "article td", "cells => cells.map(td => td.getBoundingClientRect().right)"
        )
        assert max(rights) <= PHONE["width"], path.name
