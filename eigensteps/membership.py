"""Whether tables have given data and interlace."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, chain, islice

import numpy as np

from ..base.aliases import Booleans
from ..base.numbers.algebraic.conversion import exact_form, has_irrationals, stand_ins_for
from .vocabulary import Tables

TABLE_TOLERANCE = 1e-12
"""How far a table of doubles may miss the polytope by default. It is the construction's accuracy."""


def have_data(tables: Tables, data: Sequence[Sequence[Fraction]], tolerance: float) -> Booleans:
    """One answer for each table, given the spectrum, lengths and initial spectrum. Exact tables are tested exactly."""
    if tables.dtype == object and has_irrationals([*tables.flat, data[0][0]]):
        tables, data = _in_one_span(tables, data)
    spectrum, squared_lengths, initial_spectrum = data
    final = np.array(spectrum, dtype=tables.dtype)
    initial = np.array(initial_spectrum, dtype=tables.dtype)
    traces = np.array([*accumulate(squared_lengths, initial=sum(initial_spectrum))], dtype=tables.dtype)
    allowance = 0 if tables.dtype == object else tolerance
    slack = allowance * final[0]
    earlier, later = tables[..., :-1, :], tables[..., 1:, :]
    return (
        (abs(tables[..., 0, :] - initial) <= slack).all(axis=-1)
        & (abs(tables[..., -1, :] - final) <= slack).all(axis=-1)
        & (abs(tables.sum(axis=-1) - traces) <= allowance * traces[-1]).all(axis=-1)
        & (earlier <= later + slack).all(axis=(-2, -1))
        & (later[..., 1:] <= earlier[..., :-1] + slack).all(axis=(-2, -1))
    )


def _in_one_span(tables: Tables, data: Sequence[Sequence[Fraction]]) -> tuple[Tables, list[list[Fraction]]]:
    """New stand-ins for the tables and the data together, as those of two spans cannot be compared."""
    values = [exact_form(value, "a value") for value in chain(tables.flat, *data)]
    stand_ins = iter(stand_ins_for(values, headroom=2 * sum(map(len, data))) or ())
    entries = np.array(list(islice(stand_ins, tables.size)), dtype=object)
    return entries.reshape(tables.shape), [list(islice(stand_ins, len(items))) for items in data]
