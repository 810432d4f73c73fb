import importlib

import numpy as np
import pytest
import scipy.optimize
from reference import PACKINGS
from support import ROOT, harmonic, spectra

from framespace.construction import AccuracyWarning, build_frame, coherence, decompose
from framespace.eigensteps import Polytope
from framespace.files import read_frame

pytestmark = pytest.mark.filterwarnings("error::framespace.construction.AccuracyWarning")


def rebuilding_error(frame):
    return np.abs(build_frame(*decompose(frame)) - frame).max()


@pytest.mark.slow
@pytest.mark.parametrize("name", PACKINGS)
def test_published_packings(name):
    path = ROOT.parent / "shared" / "frames" / f"{name}.txt"
    if not path.exists():
        pytest.skip("the Game of Sloanes packings are not beside the checkout")
    frame, (published, tight) = read_frame(path), PACKINGS[name]
    assert round(coherence(frame), 8) == published
    assert rebuilding_error(frame) < 1e-6
    assert (len(set(Polytope.of_frame(frame).spectrum)) == 1) == tight


@pytest.mark.parametrize("shape", [(1, 1), (1, 4), (3, 1), (3, 3), (3, 7), (6, 4), (5, 12)])
@pytest.mark.parametrize("unit", [0, 1j])
@pytest.mark.parametrize("scale", [1, 1e-100, 1e100])
def test_generic_frames(shape, unit, scale):
    frames = scale * np.random.default_rng(0).standard_normal((5, *shape, 2)) @ [1, unit]
    assert rebuilding_error(frames) < 1e-10 * scale
    choices = decompose(frames[0])
    assert np.allclose(choices.table / scale**2, spectra(frames[0] / scale))
    assert choices.rotations.dtype == frames.dtype


def unbiased_bases(p):
    k = np.arange(p)
    return np.hstack([np.eye(p), *(np.exp(2j * np.pi * a * k**2 / p)[:, None] * harmonic(k, p) for a in k)])


def nearly_equiangular(d, rng):
    """The Weyl-Heisenberg orbit of a vector that is optimised towards equal angles."""

    def orbit(point):
        vector = point.view(complex) / np.linalg.norm(point)
        return np.hstack(
            [np.roll(vector, shift)[:, None] * harmonic(range(d), d) * d**0.5 for shift in range(d)]
        )

    def misfit(point):
        frame = orbit(point)
        return np.abs(frame[:, 0].conj() @ frame[:, 1:]) ** 2 - 1 / (d + 1)

    return orbit(scipy.optimize.least_squares(misfit, rng.standard_normal(2 * d), max_nfev=25).x)


STRUCTURED = {
    "harmonic 20 x 40": lambda rng: harmonic(range(20), 40),
    "harmonic 20 x 400": lambda rng: harmonic(range(20), 400),
    "real harmonic 20 x 200": lambda rng: np.vstack(
        [part(harmonic(range(1, 11), 200)) for part in (np.real, np.imag)]
    ),
    "Paley 21 x 43": lambda rng: harmonic(np.unique(np.arange(1, 43) ** 2 % 43), 43),
    "unbiased bases": lambda rng: unbiased_bases(19),
    "random bases": lambda rng: np.hstack(np.linalg.qr(rng.standard_normal((20, 20, 20)))[0]),
    "repeated and zero vectors": lambda rng: np.repeat(
        rng.standard_normal((6, 9)) * ([0, 1, 1] * 3), 3, axis=1
    ),
    "all zero": lambda rng: np.zeros((2, 3)),
    "nearly equiangular 5 x 25": lambda rng: nearly_equiangular(5, rng),
    "nearly equiangular 20 x 400": lambda rng: nearly_equiangular(20, rng),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", STRUCTURED)
@pytest.mark.parametrize("digits", [16, 10, 8])
def test_structured_frames(name, digits):
    assert rebuilding_error(STRUCTURED[name](np.random.default_rng(0)).round(digits)) < 1e-6


def test_a_large_residual_is_never_silent(monkeypatch):
    monkeypatch.setattr(
        importlib.import_module("framespace.construction.decompose"), "ATTEMPTS", [(1e-6, 0.0)]
    )
    with pytest.warns(AccuracyWarning, match="rebuild the frame only to"):
        assert rebuilding_error(harmonic(range(10), 40)) > 1e-6
