"""Refined and exact packings, against closed forms, and against the manual's own script."""

import functools
import json
import re
import runpy

import flint
import mpmath
import numpy as np
import pytest
import sympy
from support import ROOT, harmonic

import framespace as fs
from framespace.structure.exact import proof

S = sympy.Symbol("s")
HESSE = np.hstack([np.roll([[0], [1], [-1]], k, axis=0) * harmonic([0, 1, 2], 3) for k in range(3)])


@functools.cache
def packing(M, N, field="complex"):
    return fs.best_packing(M, N, field=field, starts=100, rng=0).frame


def checked_by_the_manual(certificate, folder):
    script = re.search(
        r"```python\n(import json.*?)```", (ROOT / "docs" / "theorem.md").read_text("utf-8"), re.DOTALL
    )
    names = {}
    exec(script[1], names)
    (folder / "proof.json").write_text(json.dumps({"certificate": certificate}))
    earlier = flint.ctx.prec
    try:
        return names["check"](folder / "proof.json")
    finally:
        flint.ctx.prec = earlier


def check_digits(frame, expected, digits=120):
    refined = fs.refine_packing(frame, digits)
    with mpmath.workdps(digits + 20):
        vectors = mpmath.matrix(refined.frame.tolist())
        gram = vectors.H * vectors
        N = gram.rows
        errors = [refined.coherence - expected(), *(gram[i, i] - 1 for i in range(N))]
        errors.append(max(abs(gram[i, j]) for i in range(N) for j in range(i)) - expected())
        assert max(map(abs, errors)) < mpmath.mpf(10) ** -digits
    units = frame / np.linalg.norm(frame, axis=0)
    held = np.setdiff1d(range(N), refined.rattlers)
    np.testing.assert_allclose(refined.frame.astype(complex)[:, held], units[:, held], atol=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "expected"),
    [
        ((3, 5), lambda: (mpmath.sqrt(13) - 1) / 6),
        ((3, 6), lambda: 1 / mpmath.sqrt(5)),
        ((4, 8), lambda: 1 / mpmath.sqrt(7)),
        ((4, 6), lambda: mpmath.sqrt(mpmath.mpf(3) / 28)),
        ((2, 7, "real"), lambda: mpmath.cos(mpmath.pi / 7)),
        ((4, 3), lambda: 0),
    ],
)
@pytest.mark.parametrize("decimals", [15, 6])
def test_the_digits(size, expected, decimals):
    check_digits(packing(*size).round(decimals), expected)


@pytest.mark.parametrize("noise", [0, 1e-9])
def test_the_digits_where_families_cross(noise):
    rng = np.random.default_rng(0)
    check_digits(HESSE + noise * rng.standard_normal((3, 9)), lambda: mpmath.mpf(1) / 2)
    check_digits(
        packing(3, 6, "real") + 1j * (noise or 1e-17) * rng.standard_normal((3, 6)),
        lambda: 1 / mpmath.sqrt(5),
    )


def test_a_frame_that_is_not_stationary_is_refused():
    for function in (fs.refine_packing, fs.exact_packing):
        with pytest.raises(ValueError, match=r"not near a stationary packing.*best_packing\(3, 7, frame"):
            function(fs.random_untf(3, 7, rng=0))
    with pytest.raises(ValueError, match="vector 3 is zero"):
        fs.refine_packing(np.eye(2, 3))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "polynomial"),
    [
        ((2, 7), 3 * S**3 - 9 * S**2 + 6 * S - 1),
        ((2, 8), 7 * S**2 - 6 * S + 1),
        ((2, 10), 28 * S**3 - 50 * S**2 + 27 * S - 4),
        ((3, 5), 9 * S**2 - 7 * S + 1),
        ((4, 6), 28 * S - 3),
        ((6, 8), 121 * S**2 - 26 * S + 1),
        ((3, 6), 5 * S - 1),
        ((3, 9), 4 * S - 1),
        ((3, 7, "real"), 3 * S - 1),
        ((3, 2), S),
    ],
    ids=str,
)
def test_proofs(size, polynomial, tmp_path):
    frame = packing(*size)
    found = fs.exact_packing(frame, seconds=600)
    assert found.polynomial.as_expr() == polynomial
    assert float(found.coherence) == pytest.approx(fs.coherence(frame), abs=1e-9)
    assert checked_by_the_manual(found.certificate, tmp_path)[0] == min(size[:2])
    values = {entry: complex(entry.evalf(30)) for entry in set(found.gram)}
    gram = np.array([[values[entry] for entry in row] for row in found.gram.tolist()])
    assert np.abs(np.abs(gram) - np.abs(frame.conj().T @ frame)).max() == pytest.approx(
        found.distance, abs=1e-12
    )
    assert found.parameters or found.distance < 1e-5
    assert np.linalg.matrix_rank(gram, tol=1e-9) == min(size[:2])


def test_a_packing_with_a_vector_that_rattles(tmp_path):
    frame = packing(3, 10, "real")
    assert len(fs.describe_frame(frame).rattlers) == 1
    found = fs.exact_packing(frame, seconds=600)
    assert checked_by_the_manual(found.certificate, tmp_path)[0] == 3


def test_the_script_refuses_a_wrong_proof(tmp_path):
    certificate = fs.exact_packing(packing(3, 5)).certificate
    conjugated = json.loads(json.dumps(certificate["gram"]))
    i, j = next((i, j) for i in range(5) for j in range(i) if conjugated[i][j] != conjugated[j][i])
    conjugated[i][j], conjugated[j][i] = conjugated[j][i], conjugated[i][j]
    for change in ({"gram": conjugated}, {"squared_coherence": ["1/5"]}, {"root_between": ["5", "6"]}):
        with pytest.raises(AssertionError):
            checked_by_the_manual(certificate | change, tmp_path)


def test_entries_that_are_wrongly_recognised_are_not_proven(monkeypatch):
    def slightly_wrong(values, digits):
        field, elements = true_field(values, digits)
        return field, [*elements[:-1], elements[-1] + flint.fmpq(1, 10**40)]

    true_field = proof.field_holding
    monkeypatch.setattr(proof, "field_holding", slightly_wrong)
    monkeypatch.setattr("framespace.structure.exact.recognising.MAX_DIGITS", 100)
    found = fs.exact_packing(packing(3, 5))
    assert found.gram is None
    assert "recognised, and not proven" in str(found)


def test_too_few_digits_give_no_polynomial_at_all(monkeypatch):
    """The polynomial of this packing has degree 15."""
    monkeypatch.setattr("framespace.structure.exact.recognising.MAX_DIGITS", 200)
    found = fs.exact_packing(packing(5, 7))
    assert found.polynomial is None
    assert "No polynomial" in str(found)


def test_the_published_proof(tmp_path):
    published = json.loads((ROOT / "docs" / "packings" / "6x48_proof.json").read_text())
    assert checked_by_the_manual(published["certificate"], tmp_path) == (6, flint.fmpq(7, 36))


@pytest.mark.parametrize("out", ["b.csv", "3x5_mine.txt", "b.json"])
def test_the_command_saves_every_digit(out, command, tmp_path):
    np.save("a.npy", packing(3, 5))
    facts = command.json(f"refine a.npy --digits 1200 --out {out}")
    with mpmath.workdps(1300):
        assert abs(mpmath.mpf(facts["coherence"]) - (mpmath.sqrt(13) - 1) / 6) < mpmath.mpf(10) ** -1200
    assert re.search(r"\d{1200}", (tmp_path / out).read_text())
    np.testing.assert_allclose(fs.read_frame(out), packing(3, 5), atol=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("size", [(3, 5), (2, 7)])
def test_the_command_writes_sympy_and_latex(size, command):
    np.save("a.npy", packing(*size))
    assert "That is proven" in command.text("refine a.npy --exact --out exact.py")
    names = runpy.run_path("exact.py")
    assert float(names["coherence"]) == pytest.approx(fs.coherence(packing(*size)))
    assert abs(complex(names["gram"][0, 1])) == pytest.approx(abs(np.vdot(*packing(*size).T[:2])), abs=1e-6)
    assert r"\begin{array}" in command.text("refine a.npy --latex")
