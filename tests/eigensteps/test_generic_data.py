"""The short cut for measured spectra must give the very fractions that the full reading gives."""

import numpy as np
import pytest

from framespace.eigensteps.data import given_values as reading


@pytest.mark.slow
def test_the_short_cut_changes_nothing(monkeypatch):
    rng = np.random.default_rng(0)
    cases = []
    for _ in range(300):
        lengths = rng.integers(1, rng.integers(2, 4), rng.integers(2, 12)).tolist()
        spectrum = rng.dirichlet(np.full(rng.integers(1, len(lengths) + 1), rng.choice([0.05, 1, 1e20])))
        spectrum = spectrum * sum(lengths) * (1 + rng.choice([0, 0, 1e-14, 1e-11]))
        cases.append((spectrum.round(rng.choice([2, 20, 20])), lengths))
    answers = []
    short_cut = reading.generic_data
    monkeypatch.setattr(
        reading, "generic_data", lambda *given: answers.append(short_cut(*given)) or answers[-1]
    )
    quick = [reading.read_data(*case) for case in cases]
    assert 30 < sum(map(bool, answers)) < 270
    monkeypatch.setattr(reading, "generic_data", lambda *_: None)
    assert quick == [reading.read_data(*case) for case in cases]
