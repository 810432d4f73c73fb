"""Small operations on the columns of a frame."""

import math
from typing import Any

import numpy as np

from ..base.aliases import Floats
from ..base.numbers.precision import TINIEST
from ..eigensteps.vocabulary import Frames

PARTNERS_TRIED = 8
"""The best of this many random inner products is about twice the typical one."""


def inner_products(frame: Frames, other: Frames) -> Floats:
    """The real part of the inner product of each column with the same column of another frame."""
    return np.einsum("mn,mn->n", frame.conj(), other).real


def with_lengths(frame: Frames, squared_lengths: Any) -> Frames:
    """The same directions with the given squared lengths."""
    return frame * (np.sqrt(squared_lengths) / np.sqrt(np.maximum(inner_products(frame, frame), TINIEST)))


def evened_out(frame: Frames) -> Frames:
    """A frame with the same operator whose vectors have equal lengths, by Bendel and Mickey's plane rotations.

    Each rotation gives the vector in hand the mean squared length, and passes its excess on to one that errs the other
    way. Partners with a large inner product need only a small angle.
    """
    vectors = frame.T.copy()
    excesses = inner_products(frame, frame)
    excesses -= excesses.mean()
    waiting = np.ones(len(vectors), dtype=bool)
    for i in np.argsort(-np.abs(excesses))[:-1].tolist():
        waiting[i] = False
        partners = np.flatnonzero(waiting & (excesses * excesses[i] < 0))[:PARTNERS_TRIED]
        if not len(partners):
            continue
        products = np.real(vectors[partners] @ vectors[i].conj())
        best = int(np.abs(products).argmax())
        j = partners[best]
        # The tangent t of the angle solves excess_j·t² − 2·product·t + excess_i = 0.
        root = math.sqrt(products[best] ** 2 - excesses[i] * excesses[j])
        tangent = excesses[i] / (products[best] + math.copysign(root, products[best]))
        cosine = 1 / math.hypot(1, tangent)
        rotated = cosine * (vectors[i] - tangent * vectors[j])
        vectors[j] = cosine * (vectors[j] + tangent * vectors[i])
        vectors[i] = rotated
        excesses[j] += excesses[i]
    return vectors.T
