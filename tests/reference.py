"""Answers found without framespace."""

from typing import NamedTuple


class Case(NamedTuple):
    spectrum: list
    squared_lengths: list
    dimension: int
    facets: int
    vertices: int
    volume: str
    integer_points: int


# From cddlib in exact arithmetic, Normaliz (volume) and direct counts. The last two cases have near ties,
# for which cddlib in floats returns 3 of 13 and 2 of 6 vertices.
POLYTOPES = [
    Case([4], ["1"] * 4, 0, 0, 1, "1", 1),
    Case(["1"] * 3, ["1"] * 3, 0, 0, 1, "1", 1),
    Case(["4/3"] * 3, ["1"] * 4, 0, 0, 1, "1", 0),
    Case(["2"] * 2, ["1"] * 4, 1, 2, 2, "1", 2),
    Case(["5/2"] * 2, ["1"] * 5, 2, 5, 5, "5/8", 0),
    Case(["5/3"] * 3, ["1"] * 5, 2, 5, 5, "5/18", 0),
    Case(["3"] * 2, ["1"] * 6, 3, 8, 6, "1/2", 5),
    Case(["7/2"] * 2, ["1"] * 7, 4, 11, 21, "77/192", 0),
    Case(["2"] * 3, ["1"] * 6, 4, 10, 7, "1/12", 5),
    Case(["7/3"] * 3, ["1"] * 7, 6, 15, 81, "413/17496", 0),
    Case(["7/4"] * 4, ["1"] * 7, 6, 15, 81, "413/98304", 0),
    Case(["8/3"] * 3, ["1"] * 8, 8, 20, 333, "11539/1574640", 0),
    Case(["2"] * 4, ["1"] * 8, 9, 22, 76, "1/3240", 14),
    Case([3, 2, 1], ["2"] * 3, 1, 2, 2, "1", 2),
    Case(["7/4", "3/4", "1/2"], ["1"] * 3, 1, 2, 2, "1/4", 0),
    Case([2, 2, 1], ["1"] * 5, 4, 10, 7, "1/12", 5),
    Case([4, 3, 2, 1], [4, 2, 2, 2], 1, 2, 2, "1", 2),
    Case([4, 3, 2, 1], [2, 2, 4, 2], 1, 2, 2, "1", 2),
    Case([4, 3, 2, 1], ["5/2"] * 4, 3, 10, 10, "1/2", 0),
    Case([5, 3, 2], [4, 3, 2, 1], 3, 4, 4, "1/6", 4),
    Case([5, 3, 2], [1, 3, 4, 2], 3, 4, 4, "1/6", 4),
    Case([6, 5, 4, 3, 2, 1], [5, 2, 5, 2, 5, 2], 2, 4, 4, "1", 4),
    Case([2, 1, 0, 0], ["3/2"] * 2, 0, 0, 1, "1", 0),
    Case([3, 2], [2, 0, 1, 1, 1], 2, 3, 3, "1/2", 3),
    Case(["0"] * 2, ["0"] * 3, 0, 0, 1, "1", 1),
    Case(
        [3, "2000000001/1000000000", 2, 1],
        ["8000000001/4000000000"] * 4,
        3,
        9,
        13,
        "3999999995000000001/8000000000000000000000000000",
        0,
    ),
    Case(
        [4, 3, 2, 1],
        ["39999999999/10000000000", "20000000001/10000000000", 2, 2],
        3,
        5,
        6,
        "14999999999/3000000000000000000000000000000",
        0,
    ),
]

# cddlib, Normaliz and lrs agree on these.
UNTF_VERTICES = {
    (3, 9): 292,
    (3, 10): 4458,
    (3, 11): 17466,
    (3, 12): 23111,
    (4, 9): 3612,
    (4, 10): 11466,
    (5, 10): 4508,
    (2, 15): 5720,
    (2, 16): 8489,
}

# E x, E y, E x², E y², E xy on the pentagon.
PENTAGON_MOMENTS = [13 / 45, 28 / 45, 29 / 270, 37 / 90, 101 / 540]

# E|⟨f_i, f_j⟩|⁴ under the natural law, by integration.
FOURTH_MOMENTS = {
    ("complex", 2): 253 / 1200,
    ("complex", 3): 253 / 6075,
    ("real", 2): 0.240702,
    ("real", 3): 0.047546,
}

# Coherences published with the Game of Sloanes (Jasper, King and Mixon), and whether the frame is tight.
PACKINGS = {
    "2x4_etf": (0.57735027, True),
    "2x5_AUTO": (0.70710678, False),
    "3x5_dgm": (0.43425855, False),
    "3x6_etf": (0.44721360, True),
    "3x9_etf": (0.5, True),
    "4x16_etf": (0.44721360, True),
    "6x8_B-C": (0.22400924, False),
    "7x28_etf": (0.33333333, True),
}
