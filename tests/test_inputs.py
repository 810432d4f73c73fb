"""The containers and number types in which users hold their data, at every public function."""

import inspect

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy
from support import PENTAGON, UNEQUAL, public_callables

import framespace as fs
from framespace.eigensteps import Polytope

SPECTRUM, FRAME = [5, 3, 2], np.array([[1, 0, 0.6], [0, 1, 0.8]])


@pytest.mark.parametrize(
    "spectrum",
    [
        pd.DataFrame({7: SPECTRUM}),
        pd.DataFrame([SPECTRUM]),
        pd.Series(SPECTRUM, index=[9, 8, 7]),
        pd.Series(SPECTRUM, dtype="Float64"),
        np.array(SPECTRUM)[:, None],
        [[5], [3], [2]],
        scipy.sparse.csr_matrix([SPECTRUM]),
        np.array(SPECTRUM, dtype=complex),
        np.array(SPECTRUM) + 1e-17j,
        sympy.Matrix(SPECTRUM),
    ],
    ids=lambda value: type(value).__name__,
)
def test_lists(spectrum):
    assert Polytope(spectrum, [4, 3, 2, 1]) == UNEQUAL


@pytest.mark.parametrize(
    ("spectrum", "message"),
    [
        (pd.DataFrame(np.ones((3, 2))), "3 rows and 2 columns"),
        ([5, 5 + 1e-6j], "not a real number"),
        (np.ma.array([5, 5, 9], mask=[0, 0, 1]), "masked"),
        ([sympy.Symbol("x")], "not a real number"),
        ([sympy.oo], "finite"),
        (pd.Series([5, None]), "nan"),
    ],
)
def test_bad_lists(spectrum, message):
    with pytest.raises(ValueError, match=message):
        Polytope(spectrum, [4, 3, 2, 1])


def test_sympy_numbers():
    polytope = Polytope([2 + sympy.sqrt(2), 2 - sympy.sqrt(2)], [sympy.Integer(1)] * 4)
    assert polytope.spectrum == (2 + sympy.sqrt(2), 2 - sympy.sqrt(2))


@pytest.mark.parametrize(
    "container", [pd.DataFrame, scipy.sparse.csc_array, scipy.sparse.coo_matrix, sympy.Matrix]
)
def test_frames_and_tables(container):
    assert fs.coherence(container(FRAME)) == pytest.approx(0.8)
    assert Polytope.of_frame(container(FRAME)).spectrum == (2, 1)
    assert np.allclose(fs.build_frame(container(np.array([[0, 0], [4, 0], [4, 1.0]]))), [[2, 0], [0, 1]])


def test_a_tuple_for_size():
    frames = fs.random_untf(3, 5, (2, 4), rng=0)
    assert np.array_equal(frames, fs.random_untf(3, 5, 8, rng=0).reshape(2, 4, 3, 5))
    assert fs.coherence(frames)[1, 2] == fs.coherence(frames[1, 2])
    assert fs.sample_eigensteps(PENTAGON, (2, 0)).shape == (2, 0, 6, 3)
    assert fs.lp_vertices(PENTAGON, (1, 2)).shape == (1, 2, 6, 3)
    assert fs.random_correlation([2.5, 0.3, 0.2], (2, 2)).shape == (2, 2, 3, 3)
    assert fs.random_hermitian([1, -1], [0, 0], ()).shape == (2, 2)


KINDS = {"polytope", "result", "catalogue", "survey", "inequalities", "vertices"}
CASES = [
    (name, argument)
    for name, item in public_callables()
    if inspect.isfunction(item)
    for argument in KINDS.intersection(inspect.signature(item).parameters)
]


@pytest.mark.parametrize(("name", "argument"), CASES)
def test_an_array_in_place_of_an_object_is_named(name, argument, tmp_path):
    function = getattr(fs, name)
    needed = [key for key, p in inspect.signature(function).parameters.items() if p.default is p.empty]
    given = {key: {"path": tmp_path / "a.npz", "size": 1}.get(key, FRAME) for key in [*needed, argument]}
    with pytest.raises(ValueError, match=f"{argument} must be a {argument.title()}, from .*, not ndarray"):
        function(**given)


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize(
    "function",
    [
        fs.plot_eigensteps,
        fs.show_table,
        fs.build_frame,
        fs.build_random_frame,
        fs.explain,
        fs.family_dimension,
        PENTAGON.contains,
        PENTAGON.point,
        lambda table: fs.repair(PENTAGON, table),
        lambda table: fs.face_dimension(PENTAGON, table),
        lambda table: fs.plot_region(PENTAGON, samples=table),
    ],
)
def test_a_frame_is_not_taken_for_a_table(function, field):
    with pytest.raises(ValueError, match="eigensteps_of"):
        function(fs.harmonic_frame(3, 5, field=field))


def test_a_table_outside_the_polytope_is_shown_with_a_warning():
    with pytest.warns(UserWarning, match="no frame has these eigensteps"):
        assert "λ(n;1)" in fs.show_table(PENTAGON.table([1, 1]))
