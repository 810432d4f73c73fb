"""Calls that once gave a wrong number, false words or a crash."""

import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from support import COMMAND, PENTAGON, ROOT

import framespace as fs
from framespace import Polytope

pytestmark = pytest.mark.filterwarnings("error")

ROOT_TWO = Polytope(["2+sqrt(2)", "2-sqrt(2)"], [1] * 4)
COMPLETION = Polytope([9, 5, 1], [4, 4], initial_spectrum=[5, 2, 0])


@pytest.mark.parametrize("polytope", [PENTAGON, COMPLETION], ids=["pentagon", "completion"])
@pytest.mark.parametrize(
    "tables_of",
    [
        fs.vertices,
        fs.top_kill,
        fs.center,
        lambda p: list(fs.vertices(p)),
        lambda p: fs.sample_eigensteps(p, 3, rng=0),
        lambda p: fs.sample_eigensteps(p, (2, 3), rng=0),
        lambda p: fs.sample_eigensteps(p, 3, rng=0)[1],
        lambda p: fs.lp_vertices(p, 3, rng=0),
        lambda p: fs.weighted_eigensteps(p, 9, field="complex", rng=0).tables,
        lambda p: fs.survey(p, 3, rng=0).samples.tables,
        lambda p: next(fs.iter_samples(p, 3, keep="eigensteps", rng=0))["eigensteps"],
    ],
)
def test_tables_are_not_taken_for_frames(tables_of, polytope):
    tables = tables_of(polytope)
    for function in (fs.coherence, fs.frame_bounds, fs.describe_frame, fs.eigensteps_of, fs.nearest_frame):
        with pytest.raises(ValueError, match="build_frame"):
            function(tables)


def test_a_plain_copy_of_the_corners_is_known_by_its_values():
    with pytest.raises(ValueError, match="build_frame"):
        fs.coherence(np.asarray(fs.vertices(PENTAGON), float))
    assert fs.coherence(fs.build_frame(fs.vertices(PENTAGON))) == pytest.approx([2 / 3] * 5)


def test_irrational_numbers_leave_the_library_as_sympy_numbers():
    root = sympy.sqrt(2)
    shares = [value / sum(ROOT_TWO.spectrum) for value in ROOT_TWO.spectrum]
    assert shares == [(2 + root) / 4, (2 - root) / 4]
    assert Polytope([value**2 for value in ROOT_TWO.spectrum], [3] * 4).dimension == 2
    table = fs.top_kill(ROOT_TWO)
    values = [
        *(value for values in ROOT_TWO.data for value in values),
        *(end for ends in fs.entry_ranges(ROOT_TWO).values() for end in ends),
        *(row.bound for row in fs.facets(ROOT_TWO)),
        *fs.optimal_spectrum(["sqrt(2)", 0], [1, 1]),
        *fs.GelfandTsetlin(["sqrt(2)", 0]).top_row,
        *ROOT_TWO.read_tables(table).flat,
        *ROOT_TWO.point(table),
        *fs.vertices(ROOT_TWO).points.flat,
    ]
    assert all(isinstance(value, sympy.Expr) for value in values)


@pytest.mark.slow
def test_threads_refine_at_their_own_precision():
    frame = fs.best_packing(3, 5, field="complex", starts=4, rng=0).frame
    with mpmath.workdps(120):
        truth = (mpmath.sqrt(13) - 1) / 6
    digits = [100, 20] * 30
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda count: fs.refine_packing(frame, count).coherence, digits))
    with mpmath.workdps(120):
        assert all(
            abs(value - truth) < mpmath.mpf(10) ** -count for value, count in zip(found, digits, strict=True)
        )


def test_a_very_short_vector_has_a_direction_everywhere():
    frame = [[1, 0, 1e-7], [0, 1, 0]]
    found = fs.describe_frame(frame)
    assert found.coherence == fs.coherence(frame) == 1
    assert "meets" not in repr(found)


def test_what_holds_for_the_span_is_said(command):
    text = " ".join(command.text(f"inspect {ROOT}/tests/files/inputs/etf_in_a_hyperplane.csv").split())
    assert "(ETF) for its span, which has dimension 3" in text and "0.33333333" in text
    assert "It is not tight. It is equiangular." in repr(fs.describe_frame([[1, 0.6], [0, 0.8]]))
    assert "tight only for its span" in repr(
        fs.describe_frame(np.pad(fs.harmonic_frame(2, 5), ((0, 1), (0, 0))))
    )


def test_a_tolerance_is_advised_only_where_rounding_is_likely():
    for spectrum, lengths, is_advised in (
        ([0.5, 0.3, 0.2], [0.6, 0.2, 0.2], False),
        ([1.67] * 3, [1] * 5, True),
    ):
        with pytest.raises(fs.InfeasibleError) as caught:
            Polytope(spectrum, lengths)
        assert ("tolerance" in str(caught.value)) == is_advised


@pytest.mark.slow
def test_formulas_that_cancel(command):
    tiny = "(sqrt(10^40+1)-10^20)"
    assert command._run(f"inspect --spectrum 2+{tiny},2-{tiny} --squared-lengths 1,1,1,1")[::2] == (0, "")
    assert (
        command._run("inspect --spectrum 2+sqrt(10^40+1)-10^20,2-sqrt(10^40+1)+10^20 --lengths 1,1,1,1")[2]
        == ""
    )
    tiny = "(sqrt(2)-1)^40*(sqrt(2)-1)^40"
    command.text(f"vertices --spectrum 2+{tiny},2-{tiny} --squared-lengths 1,1,1,1 --exact")
    with mpmath.workdps(100):
        gap = 2 * (mpmath.sqrt(2) - 1) ** 80
        for corner in fs.vertices(Polytope([f"2+{tiny}", f"2-{tiny}"], [1] * 4)):
            frame = mpmath.matrix(fs.build_exact_frame(corner).evalf(100, maxn=2000).tolist())
            low, high = mpmath.eigsy(frame * frame.T, eigvals_only=True)
            assert abs(high - low - gap) < gap * 1e-30


@pytest.mark.parametrize(
    "formula",
    ["sqrt(3+" * 10 + "2" + ")" * 10, "((sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7)+sqrt(11)+sqrt(13))/20)^24"],
)
def test_a_formula_past_the_limits_is_refused(formula):
    with pytest.raises(fs.LimitError, match=r"the limit of.*decimals"):
        Polytope([f"20+{formula}", f"20-{formula}"], [10] * 4)


@pytest.mark.slow
@pytest.mark.parametrize("field", ["real", "complex"])
def test_starts_on_a_smooth_function_of_the_user_agree(field):
    def potential(frame):
        return float((np.abs(frame.conj().T @ frame) ** 4).sum())

    def gradient(frame):
        gram = frame.conj().T @ frame
        return 8 * frame @ (np.abs(gram) ** 2 * gram)

    # Descents creep toward this minimum, so rounding decides whether any one of them converges in time.
    best = fs.best_frame(PENTAGON, potential, gradient=gradient, field=field, starts=12, rng=0)
    assert best.agreed >= 3


@pytest.mark.parametrize("weights", [[1, 1, 1e-10, 1e-10], [1, 1, 1e-5, 1e-5, 1e-10, 1e-10]])
def test_subspaces_of_very_different_weights(weights):
    bases = fs.fusion_frame(4, [2] * len(weights), weights=weights, rng=0)
    operator = sum(weight * basis @ basis.T for weight, basis in zip(weights, bases, strict=True))
    np.testing.assert_allclose(operator, sum(weights) / 2 * np.eye(4), atol=1e-12, rtol=0)


def test_a_symmetric_frame_needs_no_search_of_every_level(monkeypatch):
    from framespace.construction.matching import Matcher

    calls = []
    matched = Matcher._matched
    monkeypatch.setattr(Matcher, "_matched", lambda *arguments: calls.append(0) or matched(*arguments))
    assert fs.symmetry_group(np.eye(60)).order == sympy.factorial(60)
    assert len(calls) < 3 * 60


@pytest.mark.slow
def test_with_the_compiler_switched_off():
    words = "sample --untf 4 10 --samples 3000 --keep coherence --seed 0".split()
    outputs = [
        subprocess.run(
            [*COMMAND, *words], env=os.environ | {"NUMBA_DISABLE_JIT": setting}, capture_output=True
        )
        for setting in "10"
    ]
    assert outputs[0].returncode == 0 and outputs[0].stdout == outputs[1].stdout


@pytest.mark.slow
def test_a_picture_that_cannot_be_written(tmp_path):
    resource = pytest.importorskip("resource")
    run = subprocess.run(
        [*COMMAND, "plot", "--untf", "3", "5", "--out", "a.pdf"],
        cwd=tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
    )
    assert "a.pdf: File too large" in run.stderr and not list(tmp_path.iterdir())


def test_rounded_data_have_no_exact_frame():
    rounded = Polytope([np.pi, 4 - np.pi], [1] * 4)
    for table in (fs.top_kill(rounded), fs.vertices(rounded)[0], fs.top_kill(rounded).copy()):
        assert isinstance(table[1, 0], Fraction)
        with pytest.raises(ValueError, match="rounded"):
            fs.build_exact_frame(table)
