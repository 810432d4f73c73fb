"""The built site has every public name and flag, and works from disk with no network."""

import contextlib
import html
import inspect
import re
import shutil
import subprocess
import sys
import zipfile

import pytest
from playwright.sync_api import TimeoutError as PlaywrightTimeout, expect, sync_playwright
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


def prose_of(markup):
    return html.unescape(re.sub(r"<(code|script|math)\b.*?</\1>|<[^>]*>", "", markup, flags=re.DOTALL))


def test_the_api_has_no_plain_formula_and_nothing_private(site):
    markup = api_text(site)
    assert markup.count("<msub>") > 50
    assert re.findall(r"\b[A-Za-zσλ]_[\w{]{1,3}\b|[Σ√⟨‖^].{0,20}", prose_of(markup)) == []
    signatures = re.findall(r'class="doc-signature highlight">(.*?)</div>', markup, re.DOTALL)
    assert len(signatures) > 100
    assert re.findall(r"\b_\w+|default_factory", re.sub(r"<[^>]*>", "", "".join(signatures))) == []


def test_the_guides_link_their_functions(site):
    for page, name in [
        ("corner-frames", "corner_frames"),
        ("random-frames", "diagnose"),
        ("figures", "plot_map"),
    ]:
        assert re.search(
            rf'href="api/\w+.html#framespace.{name}"', (site / f"{page}.html").read_text("utf-8")
        )


def test_the_packings_come_as_one_download(site):
    assert 'href="packings.zip"' in (site / "packings.html").read_text("utf-8")
    with zipfile.ZipFile(site / "packings.zip") as archive:
        for path in (ROOT / "docs" / "packings").iterdir():
            assert archive.read(f"packings/{path.name}") == path.read_bytes()


WORDINGS = {
    "generate random tight frame": "how.html#draw-a-random",
    "Generating random Parseval frames": "how.html#draw-a-random",
    "sample a unit norm tight frame": "how.html#draw-a-random",
    "create a tight frame": "how.html#construct-a-tight",
    "How do I construct a frame with given norms?": "how.html#construct-a-tight",
    "calculate coherence": "how.html#measure-the-coherence",
    "compute the mutual coherence of my matrix": "how.html#measure-the-coherence",
    "load a matlab file": "how.html#load-or-save",
    "import csv": "how.html#load-or-save",
    "export to Excel": "how.html#load-or-save",
    "prescribed eigenvalues": "how.html#make-a-matrix-with",
    "random correlation matrix with given eigenvalues": "recipes.html#a-correlation-matrix",
    "tutorial": "lesson.html",
    "getting started": "lesson.html",
    "install": "installing.html",
    "enumerate vertices": "how.html#list-the-corners",
    "extreme points of the polytope": "how.html#list-the-corners",
    "visualize the polytope": "how.html#plot-the-polytope",
    "well-spread directions": "how.html#get-well-spread",
    "make a matrix tight": "how.html#make-a-matrix-tight",
    "check if a frame is tight": "how.html#find-an-etf",
    "ETF": "how.html#find-an-etf",
    "Grassmannian": "how.html#find-a-grassmannian",
    "parallel": "how.html#use-more-cores",
    "reproducible results": "how.html#get-the-same-result",
    "benchmarks": "performance.html",
    "--workers": "flags.html#flag-workers",
}


def results_for(page, site, words):
    page.goto((site / "index.html").as_uri())
    page.click(".md-search__button")
    page.keyboard.insert_text(words)
    results = page.locator("ol li a", has=page.locator("mark"))
    with contextlib.suppress(PlaywrightTimeout):
        results.first.wait_for(timeout=10_000)
    return [
        re.sub(r"\?[^#]*", "", link.get_attribute("href")).rpartition("/")[2] for link in results.all()[:5]
    ]


@pytest.mark.slow
def test_the_search_works_from_disk_in_a_readers_own_words(site, page):
    found = {words: results_for(page, site, words) for words in WORDINGS}
    missed = {
        words: links for words, links in found.items() if not any(WORDINGS[words] in link for link in links)
    }
    assert missed == {}


@pytest.mark.slow
@pytest.mark.parametrize("words", ["corners", "corner"])
def test_a_search_for_corners_finds_their_guide_first(site, page, words):
    assert results_for(page, site, words)[0].startswith("corner-frames.html")


@pytest.mark.slow
def test_on_a_phone_the_search_closes_after_a_jump_within_the_page(site, page):
    page.set_viewport_size(PHONE)
    page.goto((site / "how.html").as_uri())
    for words, place in (("prescribed eigenvalues", "make-a-matrix-with"), ("ETF", "find-an-etf")):
        page.click("header label.md-header__button[for=__search]")
        box = page.locator("input[role=combobox]")
        box.fill(words)
        page.click(f"ol li a[href*='how.html#{place}']")
        page.wait_for_url(f"**/how.html#{place}*")
        page.wait_for_timeout(600)  # in which the theme would open it again
        expect(box).not_to_be_visible()


@pytest.mark.slow
def test_the_theme_follows_the_system_at_every_visit(site, page):
    for system, scheme in (("light", "default"), ("dark", "slate"), ("light", "default")):
        page.emulate_media(color_scheme=system)
        page.goto((site / "index.html").as_uri())
        expect(page.locator("body")).to_have_attribute("data-md-color-scheme", scheme)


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


# The words of the tables that lie on two lines, or off the screen.
BROKEN_WORDS = r"""(width) => [...document.querySelectorAll("article td")].flatMap((cell) => {
    const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
    const broken = [];
    while (texts.nextNode()) {
        const isCode = texts.currentNode.parentElement.closest("code");
        for (const word of texts.currentNode.data.matchAll(isCode ? /[\w-]+/g : /\w+/g)) {
            const range = new Range();
            range.setStart(texts.currentNode, word.index);
            range.setEnd(texts.currentNode, word.index + word[0].length);
            const boxes = [...range.getClientRects()];
            if (boxes.length > 1 || boxes[0]?.right > width) broken.push(word[0]);
        }
    }
    return broken;
})"""


@pytest.mark.slow
def test_on_a_phone_no_word_of_a_table_is_broken_or_cut_off(site, page):
    page.set_viewport_size(PHONE)
    paths = [path for path in site.glob("*.html") if "<td" in path.read_text("utf-8")]
    assert len(paths) > 10
    for path in paths:
        page.goto(path.as_uri())
        assert page.evaluate(BROKEN_WORDS, PHONE["width"]) == [], path.name


@pytest.mark.slow
def test_on_a_phone_a_printed_matrix_scrolls(site, page):
    page.set_viewport_size(PHONE)
    page.goto((site / "lesson.html").as_uri())
    printed = page.locator("pre > code", has_text="sqrt(30)/6")
    assert printed.evaluate("(code) => { code.scrollLeft = 50; return code.scrollLeft; }") == 50
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
