"""Build the manual as a site that opens and searches from disk.

    python docs/make_site.py [FOLDER]

The site goes to build/site, or to FOLDER. Zensical builds it from a copy of these pages, in which the API and the
flags have been filled in from the installed package.
"""

import html
import itertools
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from latex2mathml.converter import convert
from site_parts import api, flags

DOCS = Path(__file__).parent
PARTS = DOCS / "site_parts"

PAGES_OF_COMMANDS = ("command.md", "flags.md", "architecture.md")
"""On every other page, a public name in backticks becomes a link to its entry. Here it may be a command or a module."""

PACKINGS_FOLDER = "the folder `docs/packings`"
"""Where the page of packings says that they all are. The site offers them as one file instead."""

FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
"""What Markdown makes of $…$ and of $$…$$."""

FUNCTION_NAME = re.compile(r"<mi>(log|exp|sin|cos)</mi>(?=<m(?:i|text)\b)")
"""Before its argument, such a name gets no space unless it is marked as an operator."""

MOST_COLUMNS_WITHOUT_HEADINGS = 2
"""A term and its meaning explain themselves."""


def gather(root):
    """Put everything that Zensical reads into a folder."""
    pages = root / "pages"
    shutil.copytree(DOCS, pages, ignore=shutil.ignore_patterns("make_*.py", "site_parts", "__pycache__"))
    for name in ("manual.css", "iframe-worker.js", "search-button.js"):
        shutil.copy(PARTS / name, pages)
    shutil.copy(PARTS / "settings.yml", root / "mkdocs.yml")
    (root / "source").mkdir()
    (root / "source" / "framespace.py").write_text(api.flat_module(), "utf-8")
    for page in (pages / "api").iterdir():
        rewrite(page, api.with_entries)
    shutil.make_archive(str(pages / "packings"), "zip", pages, "packings")
    rewrite(pages / "packings.md", lambda text: text.replace(PACKINGS_FOLDER, "[one zip file](packings.zip)"))
    for page in pages.glob("*.md"):
        if page.name not in PAGES_OF_COMMANDS:
            rewrite(page, api.with_links)
    rewrite(pages / "flags.md", lambda introduction: introduction + flags.reference())


def rewrite(path, change):
    path.write_text(change(path.read_text("utf-8")), "utf-8")


def typeset(page):
    """Turn TeX into MathML, which browsers set by themselves, with no script and no network."""

    def as_mathml(match):
        tex = html.unescape(match[2])
        if match[1] == "span":
            return convert(tex)
        return f'<div class="formula">{convert(tex, display="block")}</div>'

    return FUNCTION_NAME.sub(r'<mo lspace="0" rspace="0.17em">\1</mo>', FORMULA.sub(as_mathml, page))


def with_headed_cells(page):
    """Give each cell of a wide table its column's heading, which the style sheet shows on a phone."""

    def headed(table):
        headings = [re.sub(r"<.*?>", "", text) for text in re.findall(r"<th\b[^>]*>(.*?)</th>", table[0])]
        if len(headings) <= MOST_COLUMNS_WITHOUT_HEADINGS:
            return table[0]
        in_turn = itertools.cycle(html.escape(html.unescape(heading)) for heading in headings)
        return re.sub(r"<td\b", lambda _: f'<td data-heading="{next(in_turn)}"', table[0])

    return re.sub(r"<table>.*?</table>", headed, page, flags=re.DOTALL)


def build(site):
    if site.exists() and any(site.iterdir()) and not (site / "flags.html").exists():
        raise SystemExit(f"{site} holds something other than this site: name another folder")
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        gather(root)
        if subprocess.run([sys.executable, "-m", "zensical", "build", "--strict"], cwd=root).returncode:
            raise SystemExit("Zensical could not build the site: see its messages above")
        for page in (root / "site").rglob("*.html"):
            rewrite(page, typeset)
            rewrite(page, with_headed_cells)
        shutil.copytree(root / "site", site, dirs_exist_ok=True)


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else DOCS.parent / "build" / "site"
    build(folder)
    print(f"Open {folder / 'index.html'}")
