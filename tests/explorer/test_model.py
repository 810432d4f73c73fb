"""The page's mathematics, run in Node and compared with the library."""

import json
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import PENTAGON, THIN, UNEQUAL, agrees

import framespace as fs
from framespace.explorer.content import page_data
from framespace.files.writing import to_json

RANDOM = {"type": "random"}
CROSS = {"type": "cross"}
COMPLEX = {"type": "field", "isComplex": True}
NEARBY = 1e-8
"""A frame this share of the way from the boundary is within `CONTINUOUS` of its limit."""
CONTINUOUS = 2e-3


def in_node(found, job, given, mark=None):
    if not shutil.which("node"):
        pytest.skip("Node is not installed")
    request = to_json({"data": page_data(found, mark), "job": job, "given": given})
    run = subprocess.run(
        ["node", Path(__file__).with_name("probe.js")], input=request, capture_output=True, encoding="utf-8"
    )
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def matrix(columns):
    parts = np.array(columns)
    return (parts[..., 0, :] + 1j * parts[..., 1, :]).mT


def act(found, *actions, mark=None):
    return [
        SimpleNamespace(**seen | {"frame": matrix(seen["frame"]), "reopened": matrix(seen["reopened"])})
        for seen in in_node(found, "act", actions, mark)
    ]


def steer(polytope, table):
    return {"type": "steer", "point": [float(table[n, m - 1]) for n, m in polytope.layout.free_entries()]}


def typed(text):
    return {"type": "type", "text": text}


def pick(kind, index):
    return {"type": "pick", "kind": kind, "index": index}


def middles_of_facets(polytope):
    corners = np.asarray(fs.vertices(polytope), float)
    for side in fs.facets(polytope):
        slacks = corners[:, side.upper[0], side.upper[1] - 1] - corners[:, side.lower[0], side.lower[1] - 1]
        yield corners[slacks < 1e-12].mean(axis=0)


@pytest.mark.slow
@pytest.mark.parametrize(
    "polytope",
    [
        PENTAGON,
        fs.Polytope.untf(2, 6),
        fs.Polytope.untf(6, 16),
        THIN,
        fs.Polytope([6, 5, 4, 3, 2, 1, 0], [5, 2, 5, 0, 2, 5, 2]),
        fs.Polytope([4, 3, 2], [1] * 4, initial_spectrum=[3, 1, 1]),
    ],
    ids=lambda polytope: f"{polytope.M}x{polytope.N}",
)
def test_the_script_builds_pythons_frames(polytope):
    found = fs.survey(polytope, 5, rng=0, max_dimension=10, max_corners=20)
    moves = [
        steer(polytope, found.samples.tables[0]),
        steer(polytope, found.corners.tables[1]),
        pick("corner", 3),
    ]
    actions = [*moves, RANDOM, *moves, RANDOM, COMPLEX, RANDOM, *moves]
    for place, seen in enumerate(act(found, *actions)):
        names = {}
        exec(seen.python, names)
        assert_allclose(seen.frame, names["frame"], atol=1e-10)
        assert_array_equal(seen.reopened, seen.frame)
        assert polytope.contains(names["table"])
        assert fs.residual(polytope, seen.frame) < 1e-12
        assert (np.abs(seen.frame.imag).max() > 1e-3) == (place > actions.index(COMPLEX))


@pytest.mark.parametrize("on_facet", ["1/2, 1/2", "1/6, 5/6", "0 1/2", "(1/3, 1)"])
def test_a_typed_point_has_the_frame_that_build_gives(on_facet):
    first, second = act(fs.survey(PENTAGON, 0, rng=0), typed(on_facet), typed("1/4, 3/5"))
    assert_allclose(
        first.frame, fs.build_frame(PENTAGON.table(on_facet.strip("()").replace(",", "").split())), atol=1e-14
    )
    assert_allclose(second.frame, fs.build_frame(PENTAGON.table(["1/4", "3/5"])), atol=1e-14)
    assert second.sheet == "Sheet 1 of 64"
    if first.sheet not in (None, second.sheet):
        assert first.sheet in first.notice


@pytest.mark.slow
def test_whole_points_and_slices(command):
    polytope = fs.Polytope.untf(3, 7)
    command.text("vertices --untf 3 7 --out corners.csv")
    row = Path("corners.csv").read_text().splitlines()[8]
    corners = fs.vertices(polytope)
    other_axes = {"type": "axis", "place": 0, "axes": [0, 4, None]}
    texts = [",".join(map(str, corners.points[40])), row, row.split(",")[4]]
    _, *pasted = act(fs.survey(polytope, 0, rng=0), other_axes, *map(typed, texts))
    assert_allclose([seen.table for seen in pasted], np.asarray(corners, float)[[40, 7, 7]], atol=1e-15)
    in_polytope, outside, foreign = act(
        fs.survey(polytope, 0, rng=0), typed("0.5, 1.4"), typed("2, 1.4"), typed("1 " * 24)
    )
    assert "outside this slice" in in_polytope.notice
    assert "outside the polytope" in outside.notice
    assert "does not have this page's spectrum" in foreign.notice


def test_numbers_as_they_are_typed():
    texts = ["(1/4, 3 / 5)", "[−1e-2; .5]", "2 - sqrt(2) (1+√5)/2", "(1+2)/3, (2)"]
    values = [[0.25, 0.6], [-0.01, 0.5], [2 - 2**0.5, (1 + 5**0.5) / 2], [1, 2]]
    assert_allclose(in_node(fs.survey(PENTAGON, 0, rng=0), "readLists", texts), values)
    for seen in act(fs.survey(PENTAGON, 0, rng=0), typed("1/0, 1"), typed("a, b"), typed("1e, 2")):
        assert "is not a number" in seen.notice


@pytest.mark.slow
@pytest.mark.parametrize("field", [[], [COMPLEX]], ids=["real", "complex"])
@pytest.mark.parametrize(
    "polytope", [PENTAGON, UNEQUAL, fs.Polytope.untf(2, 6), fs.Polytope.untf(3, 7)], ids=str
)
def test_the_frame_is_continuous_onto_every_corner_and_facet_and_back(polytope, field):
    corners = np.asarray(fs.vertices(polytope), float)
    middle = corners.mean(axis=0)
    ends = [*middles_of_facets(polytope), *corners]
    tables = [
        table
        for end in ends
        for table in (middle, end + NEARBY * (middle - end), end, end + NEARBY * (middle - end))
    ]
    seen = act(fs.survey(polytope, 0, rng=0), *field, RANDOM, *(steer(polytope, table) for table in tables))[
        -len(tables) :
    ]
    frames = np.array([one.frame for one in seen]).reshape(len(ends), 4, -1)
    assert np.abs(frames[:, 2:] - frames[:, 1:2]).max() < CONTINUOUS
    on_the_way_to_facets = seen[: 4 * len(fs.facets(polytope))]
    assert len({one.sheet for one in on_the_way_to_facets}) == 1


def test_a_jump_at_a_corner_is_told():
    """Over this corner lies a circle of frames, and each direction leads to its own point of it."""
    path = [["1/2", "2/3"], ["2/3", "2/3"], ["1/2", "1/2"]]
    _, on_corner, beyond = act(
        fs.survey(PENTAGON, 0, rng=0), *(steer(PENTAGON, PENTAGON.table(point)) for point in path)
    )
    assert "jump" not in on_corner.notice
    assert "had to jump" in beyond.notice


@pytest.mark.slow
@pytest.mark.parametrize(
    "polytope", [PENTAGON, fs.Polytope.untf(2, 4), UNEQUAL, fs.Polytope.untf(3, 7)], ids=str
)
def test_crossing_each_facet_is_continuous_and_changes_the_sheet(polytope):
    middle = np.asarray(fs.vertices(polytope), float).mean(axis=0)
    actions = [RANDOM]
    for facet in middles_of_facets(polytope):
        actions += [steer(polytope, middle), steer(polytope, facet), CROSS, CROSS]
        actions += [steer(polytope, facet + NEARBY * (middle - facet)), steer(polytope, middle)]
    seen = act(fs.survey(polytope, 0, rng=0), *actions)[1:]
    for before, on_facet, crossed, crossed_again, beside, after in zip(*[iter(seen)] * 6, strict=True):
        assert before.sheet.endswith(f" of {fs.count_sheets(polytope):,}")
        assert before.sheet != crossed.sheet == crossed_again.sheet == after.sheet
        assert_allclose(beside.frame, on_facet.frame, atol=CONTINUOUS)
        assert np.abs(after.frame.T @ after.frame - before.frame.T @ before.frame).max() > 0.01


def test_the_sheets_of_a_large_size_have_short_names():
    polytope = fs.Polytope.untf(6, 16)
    one_sign = {"type": "turn", "name": "phases", "row": 8, "m": 2, "degrees": 180}
    flipped, at_random = act(fs.survey(polytope, 0, rng=0, max_dimension=0, max_corners=1), one_sign, RANDOM)
    assert flipped.sheet == "Sheet with 1 sign reversed, at λ(8;3)"
    assert len(at_random.sheet) < 50


@pytest.mark.slow
@pytest.mark.parametrize("field", ["real", "complex"])
def test_a_sample_opens_on_a_page_with_another_seed(field):
    polytope = fs.Polytope.untf(4, 9)
    here, there = (fs.survey(polytope, 5, field=field, rng=seed, max_corners=3) for seed in (0, 1))
    sample, corner = act(here, pick("sample", 3), pick("corner", 1))
    assert_array_equal(sample.frame, here.samples.frames[3])
    opened = act(there, *({"type": "open", "address": seen.address} for seen in (sample, corner)))
    assert_allclose([seen.frame for seen in opened], [sample.frame, corner.frame], atol=1e-11)


@pytest.mark.slow
def test_past_the_limit_for_steering_such_a_link_is_refused():
    here, there = (fs.survey(fs.Polytope.untf(2, 130), 3, rng=seed, max_corners=1) for seed in (0, 1))
    (sample,) = act(here, pick("sample", 1))
    assert "does not suit" in act(there, {"type": "open", "address": sample.address})[0].notice


@pytest.mark.slow
@pytest.mark.parametrize(
    "address", ["#point=1*2", "#corner=9", "#axes=0*0", "#phases=1_30", "#colour=constructor", "#unknown=1"]
)
def test_an_address_that_does_not_suit(address):
    assert (
        "does not suit" in act(fs.survey(PENTAGON, 0, rng=0), {"type": "open", "address": address})[0].notice
    )


@pytest.mark.slow
@pytest.mark.parametrize(("field", "least_known"), [("real", 3**-0.5), ("complex", 0.5443311)])
def test_least_and_greatest_go_to_a_corner_and_its_frame(field, least_known):
    found = fs.survey(fs.Polytope.untf(3, 7), 0, field=field, rng=0)
    *_, least, greatest = act(found, RANDOM, {"type": "rank", "sign": 1}, {"type": "rank", "sign": -1})
    assert_allclose(fs.coherence([least.frame, greatest.frame]), [least_known, 1], atol=1e-6)


def test_a_count_ranks_the_identity_frames_and_says_so():
    found = fs.survey(fs.Polytope.untf(3, 7), 0, measures="nonzero_entries", rng=0)
    *_, least = act(found, RANDOM, {"type": "rank", "sign": 1})
    assert (np.abs(least.frame) > 1e-9).sum() == 12 and "identity frames" in least.notice


@pytest.mark.parametrize("field", ["real", "complex"])
def test_the_page_computes_the_librarys_measures(field):
    spectral = {"lower_frame_bound", "upper_frame_bound", "mean_squared_error"}
    names = [*sorted(set(fs.MEASURES) - spectral), "erasure_condition_2", "frame_potential_1.5"]
    found = fs.survey(fs.Polytope([4, 3, 2], [2, 2, 1, 1, 2, 1]), 5, field=field, measures=names, rng=0)
    for seen in act(found, pick("sample", 0), pick("corner", 0), pick("corner", 2)):
        for name, value in fs.measure(seen.frame, names).items():
            assert float(seen.measures[name]) == pytest.approx(float(value)), name


def test_the_density():
    found = fs.survey(fs.Polytope.untf(3, 7), 4, rng=0)
    logs = np.array([float(seen.density) for seen in act(found, *(pick("sample", i) for i in range(4)))])
    wanted = np.log10(fs.eigenstep_density(found.polytope, found.samples.tables, field="real"))
    assert_allclose(np.diff(logs), np.diff(wanted))


@pytest.mark.slow
@pytest.mark.parametrize(("is_complex", "fourth_moment"), [(False, 1 / 5), (True, 1 / 6)])
def test_random_choices_make_the_first_basis_haar(is_complex, fourth_moment):
    bases = matrix(
        in_node(fs.survey(PENTAGON, 0, rng=0), "firstBases", {"count": 4000, "isComplex": is_complex})
    )
    for entry in bases.reshape(-1, 9).T:
        assert agrees(entry.real, 0)
        assert agrees(np.abs(entry) ** 4, fourth_moment)
        assert not agrees(np.abs(entry) ** 4, 11 / 30 - fourth_moment)


def test_a_solid_has_its_edges():
    polytope = fs.Polytope.untf(2, 6)
    corners = np.asarray(fs.vertices(polytope).points, float)
    assert in_node(fs.survey(polytope, 0, rng=0), "countEdges", corners) == len(fs.edges(polytope))
