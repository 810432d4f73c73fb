"""The explorer page, used as a reader would use it, in Chromium and in Firefox."""

import re
import shutil
from contextlib import contextmanager
from fractions import Fraction
from urllib.parse import parse_qs, urlsplit
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from playwright.sync_api import expect, sync_playwright
from support import PENTAGON

import framespace as fs

TITLE = "</script><script>window.hacked = 1</script> <b>&amp; {{data}}"
BROWSERS = {
    "chromium": (
        ["chromium", "chromium-browser"],
        {"args": ["--disable-background-networking", "--disable-component-update"]},
    ),
    "firefox": (["firefox-esr", "firefox"], {"channel": "moz-firefox"}),
}
# Stands in for the clipboard and for downloads, which the two browsers hand over in different ways.
CATCH = """() => {
    Object.defineProperty(navigator, "clipboard", { value: { writeText: async (text) => { window.kept = text; } } });
    URL.createObjectURL = (blob) => { window.kept = blob.text(); return "blob:"; };
    HTMLAnchorElement.prototype.click = () => {};
}"""


@pytest.fixture(scope="module", params=BROWSERS)
def browser(request):
    programs, options = BROWSERS[request.param]
    path = next(filter(None, map(shutil.which, programs)), None)
    if not path:
        pytest.skip(f"{request.param} is not installed")
    with sync_playwright() as playwright:
        running = getattr(playwright, request.param).launch(executable_path=path, **options)
        yield running
        running.close()


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a survey's page, and on leaving checks that it raised no error and fetched nothing."""

    @contextmanager
    def open_page(found, address="", size=(1280, 800), **options):
        path = tmp_path / "page.html"
        if found:
            fs.write_explorer(path, found, overwrite=True, **options)
        page = browser.new_page(viewport=dict(zip(["width", "height"], size, strict=True)))
        errors, requests = [], []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri() + address)
        page.evaluate(CATCH)
        yield page
        page.close()
        assert errors == []
        assert [url for url in requests if not url.startswith((path.as_uri(), "data:"))] == []

    return open_page


def kept(page, button):
    page.locator(button).dispatch_event("click")
    return page.evaluate("window.kept")


def frame_of(page):
    return np.array([[complex(cell) for cell in line.split(",")] for line in kept(page, "#download").split()])


def python_of(page):
    names = {}
    exec(kept(page, "#copy"), names)
    return names


def address_of(page):
    return page.evaluate("location.hash")


def enter(page, box, text):
    page.fill(box, text)
    page.press(box, "Enter")


def ring(page):
    """Its pixel in the window, read from the saved plot."""
    circle = ElementTree.fromstring(kept(page, "#save-plot")).findall("{*}circle")[-1]
    box = page.locator("#plot").bounding_box()
    return np.array([box["x"] + float(circle.get("cx")), box["y"] + float(circle.get("cy"))])


def pixel_of(page, point):
    enter(page, "#typed", ", ".join(map(str, point)))
    return ring(page)


def drag(page, start, end, steps=4):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=steps)
    page.mouse.up()


def go_back(page, button="#undo"):
    before = address_of(page)
    page.click(button)
    page.wait_for_function("(before) => location.hash !== before", arg=before)


def random_action(page, rng, corner_count):
    def slide():
        tracks = page.locator("#sliders input:visible:enabled")
        if tracks.count():
            tracks.nth(rng.integers(tracks.count())).fill(str(rng.choice([0, 1000, rng.integers(1000)])))

    def edit():
        box = page.locator("#eigensteps input").nth(rng.integers(4))
        box.fill(str(float(Fraction(box.input_value())) + 0.01))
        box.press("Enter")

    def drag_somewhere():
        box = page.locator("#plot").bounding_box()
        drag(
            page,
            ring(page),
            [box["x"], box["y"]] + rng.uniform(0.1, 0.9, 2) * [box["width"], box["height"]],
            2,
        )

    actions = [
        slide,
        edit,
        drag_somewhere,
        drag_somewhere,
        lambda: page.press("#plot", "Shift+" + rng.choice(["ArrowLeft", "ArrowUp", "ArrowDown"])),
        lambda: enter(page, "#numbered", str(rng.integers(corner_count))),
        lambda: page.keyboard.press("x"),
        lambda: page.select_option("#field", str(rng.choice(["real", "complex"]))),
        lambda: page.click(rng.choice(["#random", "#identity", "#inward", "#centre", "#lowest", "#next"])),
        lambda: page.click(rng.choice(["#random", "#identity", "#inward"])),
        lambda: page.is_enabled("#undo") and go_back(page),
    ]
    actions[rng.integers(len(actions))]()


@pytest.mark.slow
@pytest.mark.parametrize(("shape", "seed"), [((3, 5), 0), ((3, 7), 1)])
def test_the_frame_is_a_function_of_what_the_page_shows(shape, seed, opened, command):
    found = fs.survey(fs.Polytope.untf(*shape), 20, rng=0)
    rng = np.random.default_rng(seed)
    seen = []
    with opened(found) as page:
        page.evaluate(
            "(values) => { let i = 0; Math.random = () => values[i++ % values.length]; }",
            rng.random(997).tolist(),
        )
        for _ in range(30):
            random_action(page, rng, len(found.vertices))
            frame, names = frame_of(page), python_of(page)
            assert_allclose(names["frame"], frame, atol=1e-10)
            if not {"angles", "phases"} & set(parse_qs(urlsplit(address_of(page)).fragment)):
                np.save("table.npy", names["table"])
                assert_allclose(command.json("build table.npy")["frame"], frame, atol=1e-10)
            seen.append((address_of(page), frame))
    assert len({address for address, _ in seen}) > 15
    with opened(None, seen[-1][0]) as page:
        for address, frame in reversed(seen):
            page.evaluate("(address) => { location.hash = address; }", address)
            assert_array_equal(frame_of(page), frame)


@pytest.mark.slow
def test_dragging_and_keys(opened):
    with opened(fs.survey(PENTAGON, 0, rng=0), title=TITLE) as page:
        assert page.inner_text("h1") == page.title() == TITLE
        assert page.evaluate("window.hacked") is None
        corner, on_facet, inside, start = (
            pixel_of(page, point) for point in (["1/3", 1], [0, 0.5], [0.25, 0.6], [0.4, 0.7])
        )
        drag(page, start, inside)
        paper = [[1, 0.4, -0.089462, -0.281418, 0.647663], [0, 0.916515, 0.674262, -0.220475, -0.568708]]
        assert_allclose(frame_of(page)[:2], paper, atol=0.02)
        before = PENTAGON.point(python_of(page)["table"])
        page.press("#plot", "ArrowRight")
        assert_allclose(PENTAGON.point(python_of(page)["table"]) - before, [2 / 300, 0], atol=1e-12)
        drag(page, inside, on_facet - [9, 0])
        assert page.locator("#tight li").all_inner_texts() == ["λ(3;3) ≥ 0"]
        drag(page, on_facet, inside)
        page.mouse.move(*inside)
        page.mouse.down()
        frames = []
        for below in range(30, 0, -1):
            page.mouse.move(*corner + np.array([0, below]))
            frames.append(frame_of(page))
        assert page.inner_text("#name") == "Corner 3 at (1/3, 1)"
        # The frame moves like the root of the distance, so the last pixel is the largest step.
        assert np.abs(np.diff(frames, axis=0)).max() < 0.1


@pytest.mark.slow
def test_undo_and_redo(opened):
    with opened(fs.survey(PENTAGON, 0, rng=0)) as page:
        assert page.is_disabled("#undo")
        frames = [frame_of(page)]
        drag(page, ring(page), ring(page) + np.array([30, 20]), steps=10)
        frames.append(frame_of(page))
        page.click("#random")
        frames.append(frame_of(page))
        for button, place in (("#undo", 1), ("#undo", 0), ("#redo", 1), ("#redo", 2)):
            go_back(page, button)
            assert_array_equal(frame_of(page), frames[place])
        assert page.is_disabled("#redo")
        page.evaluate("location.hash = '#point=1.25*0.75*1.0833333333333333*0.25'")
        expect(page.locator("#name")).to_have_text("Point at (0.25, 0.75)")
        go_back(page)
        assert_array_equal(frame_of(page), frames[2])


@pytest.mark.slow
def test_holding_the_undo_key_stops_at_the_first_view(opened):
    with opened(fs.survey(PENTAGON, 0, rng=0)) as page:
        first = page.inner_text("#name")
        for _ in range(5):
            page.press("#plot", "ArrowLeft")
        page.keyboard.down("Control")
        for _ in range(20):
            page.keyboard.down("z")
        page.keyboard.up("z")
        page.keyboard.up("Control")
        assert page.inner_text("#name") == first and page.is_disabled("#undo")
        page.reload()
        assert page.inner_text("#name") == first


@pytest.mark.slow
def test_sixty_moves_are_all_undone(opened):
    with opened(fs.survey(PENTAGON, 0, rng=0)) as page:
        names = []
        for move in range(60):
            names.append(page.inner_text("#name"))
            page.press("#plot", "ArrowLeft" if move % 2 else "ArrowDown")
        for name in reversed(names):
            page.keyboard.press("Control+z")
            assert page.inner_text("#name") == name
        assert page.is_disabled("#undo")


@pytest.mark.slow
def test_a_double_click_crosses_once_and_so_does_the_x_key(opened):
    with opened(fs.survey(PENTAGON, 0, rng=0)) as page:
        sheets = []
        for cross in (
            lambda: page.click("#cross"),
            lambda: page.dblclick("#cross"),
            lambda: page.press("#plot", "x"),
        ):
            page.click("#identity")
            enter(page, "#typed", "0, 1/2")
            cross()
            expect(page.locator("#tight")).to_contain_text("No inequality")
            sheets.append(page.inner_text("#sheet"))
        assert sheets == [sheets[0]] * 3 != ["Sheet 1 of 64"] * 3


@pytest.mark.slow
def test_an_x_in_a_box_is_text(opened):
    with opened(fs.survey(PENTAGON, 0, rng=0)) as page:
        enter(page, "#typed", "0, 1/2")
        sheet = page.inner_text("#sheet")
        page.keyboard.type("x=0.2")
        assert (page.input_value("#typed"), page.inner_text("#sheet")) == ("x=0.2", sheet)
        page.keyboard.press("Enter")
        assert page.inner_text("#name") == "Point at (0.2, 0.5)"


def rows_of(path):
    return path.read_text("utf-8").splitlines()[1:]


@pytest.mark.slow
def test_a_row_of_corners_gives_its_corner_on_any_axes(opened, tmp_path):
    found = fs.survey(PENTAGON, 0, rng=0)
    fs.save_survey(tmp_path, found)
    with opened(found) as page:
        page.select_option("#x", label="λ(2;2)")
        for number, row in enumerate(rows_of(tmp_path / "corners.csv")):
            for text in (row, row.replace(",", "\t")):
                page.click("#centre")
                enter(page, "#typed", text)
                assert page.inner_text("#name").startswith(f"Corner {number} ")


@pytest.mark.slow
def test_rows_without_exact_coordinates_give_their_points(opened, large, tmp_path):
    for found in (large, fs.survey(fs.Polytope.untf(3, 7), 3, rng=0)):
        fs.save_survey(tmp_path, found, overwrite=True)
        with opened(found) as page:
            for name, points in (("corners", found.corners), ("samples", found.samples)):
                enter(page, "#typed", rows_of(tmp_path / f"{name}.csv")[2])
                assert_allclose(python_of(page)["table"], points.tables[2], atol=1e-12)


@pytest.mark.slow
def test_numbers_that_are_rounded_as_the_page_prints_them(opened):
    with opened(fs.survey(PENTAGON, 0, rng=0)) as page:
        for text, name in [
            ("0.66667, 0.66667", "Corner 4 at (2/3, 2/3)"),
            ("0, 0.33333", "Corner 0 at (0, 1/3)"),
            ("0.33333, 0.99999", "Point at (0.33333, 0.99999)"),
            ("0.66666667, 0.9", "Point at (0.33333, 0.99999)"),
            ("0.1, 0.33333", "Point at (0.1, 0.33333)"),
        ]:
            enter(page, "#typed", text)
            assert page.inner_text("#name") == name
        assert page.locator("#tight li").count() == 1
        enter(page, "#typed", "0.1, 0.3333")
        assert "outside" in page.inner_text("#notice")


@pytest.mark.slow
def test_an_invalid_entry_does_not_stick(opened):
    with opened(fs.survey(PENTAGON, 0, rng=0)) as page:
        enter(page, "#numbered", "5")
        assert "from 0 to 4" in page.inner_text("#notice")
        page.click("#centre")
        assert (page.input_value("#numbered"), page.get_attribute("#numbered", "aria-invalid")) == ("", None)
        box = "#eigensteps input[aria-label='λ(2;1)']"
        enter(page, box, "5/4")
        assert PENTAGON.point(python_of(page)["table"])[1] == 0.75
        enter(page, box, "9")
        assert "can go from 1 to 1.66667" in page.inner_text("#notice")
        assert page.input_value(box) == "1.25"


@pytest.mark.slow
def test_radicals_or_the_reason_for_none(opened):
    with opened(fs.survey(PENTAGON, 0, rng=0)) as page:
        assert page.is_disabled("#copy-radicals")
        assert "corners only" in page.inner_text("#no-radicals")
        enter(page, "#numbered", "1")
        names = {}
        exec(kept(page, "#copy-radicals"), names)
        assert (names["frame"] * names["frame"].T).expand().tolist() == (
            np.eye(3, dtype=int) * Fraction(5, 3)
        ).tolist()
        assert_allclose(np.array(names["frame"], dtype=float), frame_of(page), atol=1e-14)
        page.click("#random")
        assert "press Identity" in page.inner_text("#no-radicals")


@pytest.mark.slow
def test_stored_points_and_their_numbers(opened):
    def peak(frames):
        return np.abs(frames).max(axis=(1, 2))

    found = fs.survey(PENTAGON, 10, field="complex", measures=["coherence", peak], rng=0)
    mine = fs.harmonic_frame(3, 5)
    with opened(found, mark=mine) as page:
        assert "The given frame" in page.inner_text("#name")
        assert_array_equal(frame_of(page), mine)
        page.select_option("#x", label="λ(2;1)")
        page.select_option("#y", label="λ(3;2)")
        page.select_option("#colour", "peak")
        page.click("#gram-numbers summary")
        page.mouse.click(*pixel_of(page, found.samples.tables[7, [2, 3], [0, 1]]))
        frame = found.samples.frames[7]
        cells = [complex(cell.replace("i", "j")) for cell in page.locator("#gram td").all_inner_texts()]
        assert_allclose(cells, (frame.conj().T @ frame).ravel(), atol=1e-5)
        assert_array_equal(frame_of(page), frame)
        assert f"{np.abs(frame).max():.6g}" in page.inner_text("#measures")
        page.click("#identity")
        assert page.inner_text("#about").startswith("A real frame")


@pytest.mark.slow
def test_classes_and_the_density_as_colours(opened):
    with opened(fs.survey(fs.Polytope.untf(3, 8), 10, rng=0)) as page:
        page.click("#lowest")
        page.select_option("#colour", "corner class")
        label = re.search(r"class (\d+)", page.inner_text("#about"))[1]
        assert f"Class {label} is violet" in page.inner_text("#legend")
        place, count = map(int, re.findall(r"\d+", page.inner_text("#stack")))
        page.click("#stack")
        assert page.inner_text("#stack") == f"{place % count + 1} of {count} here"
        page.select_option("#colour", "density of real frames")
        assert "log₁₀" in page.inner_text("#legend")
        assert len(set(re.findall(r'r="2.2" fill="(.*?)"', kept(page, "#save-plot")))) > 5


@pytest.fixture(scope="module")
def large():
    return fs.survey(fs.Polytope.untf(10, 30), 20, rng=0, max_corners=4)


@pytest.mark.slow
def test_a_large_size_on_a_desktop(opened, large):
    with opened(large) as page:
        page.click("#eigensteps input[aria-label='λ(15;5)']")
        track = page.locator("#sliders input:visible")
        ends = page.locator("#sliders label:visible .end").all_inner_texts()
        for place, end in zip(("0", "1000"), ends, strict=True):
            track.fill(place)
            table = python_of(page)["table"]
            assert table[15, 4] == pytest.approx(float(end), rel=1e-4)
            assert fs.face_dimension(large.polytope, table) < large.polytope.dimension
        for picture in ("#plot", "#heat"):
            expect(page.locator(picture)).to_be_in_viewport(ratio=0.99)
        page.select_option("#colour", "corner class")
        assert "There are no classes" in page.inner_text("#legend")


@pytest.mark.slow
def test_a_refused_entry_says_its_range_after_tab_and_the_next_number_replaces_the_last(opened):
    with opened(fs.survey(PENTAGON, 0, rng=0)) as page:
        box = "#eigensteps input[aria-label='λ(3;3)']"
        page.click(box)
        page.keyboard.type("0.9")
        page.keyboard.press("Tab")
        assert "λ(3;3) can go from 0 to" in page.inner_text("#notice")
        page.click(box)
        page.keyboard.type("1/5\n1/4\n")
        assert page.input_value(box) == "0.25"


# The boxes of a saved plot's texts and corners, as the browser lays them out.
BOXES = """(svg) => {
    const holder = document.body.appendChild(document.createElement("div"));
    holder.innerHTML = svg;
    const boxOf = (node) => (({ x, y, width, height }) => [x, y, x + width, y + height])(node.getBBox());
    const found = {
        size: holder.firstChild.getAttribute("viewBox").split(" ").slice(2).map(Number),
        texts: [...holder.querySelectorAll("text")].map(boxOf),
        counts: [...holder.querySelectorAll("text[font-size='10']")].map(boxOf),
        corners: [...holder.querySelectorAll("circle[stroke='#222']")].map(boxOf),
    };
    holder.remove();
    return found;
}"""

CUT_NUMBERS = (
    """(all) => all.filter((node) => node.scrollWidth > node.clientWidth + 1).map((node) => node.outerHTML)"""
)


def boxes_of(page):
    return {name: np.array(boxes) for name, boxes in page.evaluate(BOXES, kept(page, "#save-plot")).items()}


@pytest.mark.slow
@pytest.mark.parametrize("size", [(1280, 800), (360, 640)], ids=["desktop", "phone"])
@pytest.mark.parametrize(
    "data",
    [
        (["5/3"] * 3, [1] * 5),
        (["2+sqrt(2)", 2, "2-sqrt(2)"], [2, 2, 2]),
        ([5e8, 3e8, 2e8], [4e8, 3e8, 2e8, 1e8]),
    ],
    ids=["fractions", "irrational", "large"],
)
def test_no_number_and_no_legend_is_cut_short(opened, data, size):
    found = fs.survey(fs.Polytope(*data), 5, field="complex", measures=["nonzero_entries"], rng=0)
    with opened(found, size=size) as page:
        for button, colour in (("#centre", "density of real frames"), ("#next", "corner class")):
            page.click(button)
            page.select_option("#colour", colour)
            shown = page.locator("#eigensteps td, #eigensteps input, #sliders span:visible, #name")
            assert shown.evaluate_all(CUT_NUMBERS) == []
            boxes = boxes_of(page)
            assert (boxes["texts"][:, :2] >= 0).all() and (boxes["texts"][:, 2:] <= boxes["size"]).all()


@pytest.mark.slow
def test_in_a_crowded_solid_no_count_covers_a_corner_and_the_class_is_not_the_ring(opened):
    with opened(fs.survey(fs.Polytope.untf(4, 9), 0, measures=["nonzero_entries"], rng=0)) as page:
        page.select_option("#z", index=1)
        page.select_option("#colour", "corner class")
        enter(page, "#numbered", "100")
        boxes = boxes_of(page)
        counts, corners = boxes["counts"][:, None], boxes["corners"]
        shared = np.minimum(counts[..., 2:], corners[:, 2:]) - np.maximum(counts[..., :2], corners[:, :2])
        # A text's box is about two pixels taller than its digits at each end.
        assert len(counts) > 3 and len(corners) > 50 and not (shared > [0, 2]).all(axis=2).any()
        drawn = ElementTree.fromstring(kept(page, "#save-plot"))
        ring_colour = drawn.findall("{*}circle")[-1].get("fill")
        fills = [shape.get("fill") for shape in drawn]
        assert fills.count(ring_colour) == 1 and "#9400d3" in fills


@pytest.mark.slow
def test_the_arrows_reach_every_corner(opened):
    found = fs.survey(fs.Polytope.untf(3, 7), 0, rng=0)
    with opened(found) as page:
        numbers = page.evaluate(
            """(count) => Array.from({ length: count }, () => {
                document.querySelector("#next").click();
                return Number(document.querySelector("#name").textContent.split(" ")[1]);
            })""",
            len(found.vertices) + 1,
        )
        assert numbers == [*range(len(found.vertices)), 0]


@pytest.mark.slow
def test_the_slider_of_an_entry_that_is_in_view_is_in_view(opened, large):
    with opened(large, size=(1280, 720)) as page:
        box = page.locator("#eigensteps input[aria-label='λ(10;10)']")
        page.locator("#table-frame").evaluate("(frame) => { frame.scrollLeft = 400; }")
        place = box.bounding_box()
        page.mouse.click(place["x"] + 20, place["y"] + 10)
        expect(page.locator("#sliders label:visible")).to_contain_text("λ(10;10)")
        expect(page.locator("#sliders label:visible")).to_be_in_viewport(ratio=0.99)


@pytest.mark.slow
def test_on_a_phone_the_notice_leaves_the_plot_free_and_can_be_dismissed(opened):
    with opened(fs.survey(PENTAGON, 0, rng=0), size=(360, 640)) as page:
        enter(page, "#typed", "2, 2")
        page.locator("#plot").evaluate("(plot) => plot.scrollIntoView()")
        notice = page.locator("#notice-box").bounding_box()
        assert notice["y"] + notice["height"] <= page.locator("#plot").bounding_box()["y"]
        page.click("#dismiss")
        assert page.inner_text("#notice") == ""


@pytest.mark.slow
def test_on_a_phone_the_frame_stays_in_sight(opened):
    with opened(fs.survey(fs.Polytope.untf(2, 6), 50, rng=0), size=(360, 640)) as page:
        page.click("#frame-numbers summary")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        for control in ("#plot", "#sliders"):
            page.locator(control).scroll_into_view_if_needed()
            expect(page.locator("#arrows")).to_be_in_viewport(ratio=0.99)
        assert [
            track.get_attribute("aria-valuetext") for track in page.locator("#sliders input:visible").all()
        ] == ["1.5", "1", "0.5"]


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(3, 4), (2, 4)])
def test_a_point_and_a_segment(shape, opened):
    with opened(fs.survey(fs.Polytope.untf(*shape), 3, rng=0)) as page:
        page.click("#random")
        if shape == (2, 4):
            page.press("#plot", "Shift+ArrowLeft")
        assert fs.residual(fs.Polytope.untf(*shape), frame_of(page)) < 1e-12


@pytest.mark.slow
def test_a_large_run_shows_a_subset_of_stored_points_and_says_so(opened, tmp_path):
    with opened(fs.survey(fs.Polytope.untf(2, 130), 1500, field="complex", rng=0, max_corners=50)) as page:
        assert "1,500 samples (a subset of" in page.inner_text("#summary")
        page.select_option("#x", label="λ(15;2)")
        expect(page.locator("#note")).to_contain_text(
            re.compile("stored points only.*true region may be larger")
        )
        assert frame_of(page).shape == (2, 130)
    assert (tmp_path / "page.html").stat().st_size < 10e6


@pytest.mark.slow
def test_a_survey_shows_itself_in_a_notebook(browser, tmp_path):
    notebook = tmp_path / "notebook.html"
    notebook.write_text("<meta charset='utf-8'>" + fs.survey(PENTAGON, 10, rng=0)._repr_html_(), "utf-8")
    page = browser.new_page()
    page.goto(notebook.as_uri())
    inner = page.frame_locator("iframe")
    inner.locator("#next").click()
    expect(inner.locator("#name")).to_have_text("Corner 0 at (0, 1/3)")
    inner.locator("#undo").click()
    expect(inner.locator("#name")).to_contain_text("Point at")


@pytest.mark.slow
def test_the_csv_is_a_real_download(browser, tmp_path):
    if browser.browser_type.name != "chromium":
        pytest.skip("Playwright is not told of Firefox's downloads")
    fs.write_explorer(tmp_path / "page.html", fs.survey(PENTAGON, 0, field="complex", rng=0))
    page = browser.new_page(color_scheme="dark")
    page.goto((tmp_path / "page.html").as_uri())
    with page.expect_download() as download:
        page.click("#download")
    assert fs.residual(PENTAGON, fs.read_frame(download.value.path())) < 1e-14
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(22, 24, 28)"


@pytest.mark.slow
def test_the_panel_and_the_sliders_set_the_angles_that_python_reads(opened):
    with opened(fs.survey(PENTAGON, 10, rng=0)) as page:
        assert not page.is_visible("#other-frame") and not page.is_visible("#angle-sliders")
        box = page.locator("#torus").bounding_box()
        page.mouse.click(box["x"] + box["width"] * 3 / 4, box["y"] + box["height"] * 2 / 3)
        assert_allclose(np.degrees(fs.angles_of(frame_of(page))[[2, 3], [1, 2]]), [90, -60], atol=3)
        page.locator("#angle-sliders input").nth(1).fill("45")
        assert np.degrees(fs.angles_of(frame_of(page))[3, 2]) == pytest.approx(45)
        page.locator("#torus-caption", has_text="from 0.52").wait_for()
        assert page.is_visible("#other-frame")
        page.click("#back-to-identity")
        assert not page.is_visible("#other-frame")
        page.select_option("#colour", "best coherence")
        assert re.search(r"0\.\d+", page.inner_text("#legend"))


@pytest.mark.slow
def test_a_typed_point_says_when_an_earlier_move_left_another_frame(opened):
    with opened(fs.survey(PENTAGON, 10, rng=0)) as page:
        seen = set()
        for key in ("ArrowLeft", "ArrowDown", "ArrowUp", "ArrowRight"):
            for _ in range(12):
                page.press("#plot", f"Shift+{key}")
            enter(page, "#typed", "1/4, 3/5")
            is_other = not np.allclose(frame_of(page), fs.build_frame(PENTAGON.table(["1/4", "3/5"])))
            assert page.is_visible("#other-frame") == is_other
            seen.add(is_other)
        assert True in seen


@pytest.mark.slow
def test_steering_stays_in_a_slice(opened):
    section = fs.Polytope.untf(3, 7).slice({(3, 1): "8/5"})
    with opened(fs.survey(section, 10, field="complex", rng=0)) as page:
        for key in ("ArrowLeft", "ArrowUp", "Shift+ArrowRight"):
            page.press("#plot", key)
            assert section.contains(fs.eigensteps_of(frame_of(page)), tolerance=1e-9)
        page.click("#lowest")
        assert section.contains(fs.eigensteps_of(frame_of(page)), tolerance=1e-9)
