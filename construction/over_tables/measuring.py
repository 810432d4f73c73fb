"""A measure over each of many tables: at the best frame, at the worst, at the identity's, or on average."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ...base.aliases import Floats, Indices, Numbers, Seed
from ...base.arguments import generator
from ...base.limits import LimitError, check_memory
from ...base.numbers.notation import counted
from ...base.numbers.precision import FLOAT_BYTES, epsilon_of, threshold_for
from ...base.running.blas_threads import blas_limit_for
from ...base.running.progress import stage
from ...base.running.workers import run_in_order, worker_count
from ...eigensteps.limits import MAX_SECONDS
from ...eigensteps.vocabulary import Frames
from ..build import build_frame, build_random_frame, float_tables
from ..fields import Field, field_type, haar
from ..measures.names import AnyMeasure, find_measure
from ..measures.record import Measure
from .scores import OPERATION_SECONDS, TRIALS, TRIALS_PER_TURN, CoherenceScore, Score, descent_operations
from .searching import FINALISTS, MAX_LISTED_SIGNS, Effort, lowest_angles, random_angles
from .turns import ROTATION, TIE, Pattern, Turns, patterns_of

Over = Literal["best", "mean", "worst", "identity"]
OVER = ("best", "mean", "worst", "identity")

MEAN_POINTS = 512
"""The frames behind a mean. Random ones give it to a twentieth of the measure's spread, and a lattice does better."""

PROBES, UNCHANGED = 4, 1e-9
"""A measure does not see the basis if so many random rotations and phases change it by less than this share."""

PIECE_SECONDS, PIECE_ENTRIES = 0.2, 2**20
"""A worker takes tables for about this long, or until their frames fill the processor's cache."""

ENTRY_SECONDS, OWN_CALL_SECONDS, SUBSET_SECONDS, PATTERN_SECONDS = 3e-9, 1e-5, 5e-6, 1e-3
"""Measured: turning one entry in NumPy, a user's function, one small decomposition, and setting up one pattern."""


def measure_over(
    tables: ArrayLike,
    measure: AnyMeasure = "coherence",
    *,
    field: Field = "real",
    over: Over = "best",
    rng: Seed = None,
    workers: int = 1,
    max_seconds: float | None = MAX_SECONDS,
) -> Any:
    """One value of a measure for each table, from all the frames that lie over that table.

    Parameters
    ----------
    tables
        One table of eigensteps (N+1, M), a batch (size, N+1, M), or `Vertices`.
    measure
        A name from `MEASURES`, or your own function of one frame or of a batch, for which lower is better.
    field
        "real" or "complex".
    over
        "best" and "worst" give the extreme value that a search finds, which a longer search may beat. "mean" is under
        the natural law given the table, and for a verdict it is how often that holds. "identity" takes the frame whose
        U_1 and V_n are the identity.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    workers
        The number of cores to use, or -1 for all. It does not change the result.
    max_seconds
        Work that would take one core longer than this, by a nominal estimate, is refused. None lifts the limit.

    Returns
    -------
    float or ndarray
        One value, or an array (size,).

    Raises
    ------
    ValueError
        If a table does not interlace.
    LimitError
        If the work is past the limit.

    See Also
    --------
    best_frame : A longer search over one table, with its frame and a verdict.
    angles_of : The coordinates of the complex frames over a table.

    Notes
    -----
    Real frames over an inner table differ only by signs. Up to ten signs are all tried, so that the best, the worst and
    the mean are then right to rounding. Otherwise the search descends by BFGS from the best of many random frames, and
    a mean is over 512 frames. A count has no slope to follow, so its best is only that of the frames tried.

    Examples
    --------
    >>> import framespace as fs
    >>> corners = fs.vertices(fs.Polytope.untf(3, 5))
    >>> fs.measure_over(corners, "coherence", field="complex", rng=0).round(4).tolist()
    [0.6667, 0.6667, 0.6667, 0.4714, 0.4714]
    """
    job = JobOverTables(tables, measure, field, over)
    if over == "mean":
        values = job.means(rng, workers, max_seconds)
    else:
        values = np.asarray(job.measure(job.frames(rng, workers, max_seconds)))
    return values if job.is_batch else values[0].item()


class JobOverTables:
    """The tables, sorted by their ties, and what it takes to search or to average over each."""

    def __init__(self, tables: ArrayLike, measure: AnyMeasure, field: Field, over: str) -> None:
        if over not in OVER:
            raise ValueError(f"over must be one of {', '.join(OVER)}, not {over!r}")
        self.measure = find_measure(measure)
        self.field: Field = field
        self.dtype = field_type(field)
        self.over = over
        given = float_tables(tables)
        self.is_batch = given.ndim == 3
        self.tables = given.reshape(-1, *given.shape[-2:])
        self.N = given.shape[-2] - 1
        self.M = given.shape[-1]
        self.identity_frames = build_frame(tables).reshape(-1, self.M, self.N)
        self.has_kernel = self.measure.name == "coherence" and not self.measure.is_own
        self.patterns: list[Pattern] = []
        self.sees_the_basis = False
        if over != "identity" and len(self.tables) and not self.measure.is_spectral:
            self.sees_the_basis = self._sees_the_basis()
            # No random rotation makes a frame sparser, and a count gives no slope that would lead to one.
            turns_the_basis = self.sees_the_basis and not (self.measure.takes_tolerance and over == "best")
            tie = threshold_for(epsilon_of(tables), TIE)
            self.patterns = patterns_of(self.tables, self.dtype, tie, sees_the_basis=turns_the_basis)

    def _sees_the_basis(self) -> bool:
        if self.has_kernel:
            return False
        rng = np.random.default_rng(0)
        some = np.linspace(0, len(self.tables) - 1, PROBES).astype(int)
        random = build_random_frame(self.tables[some], field=self.field, rng=rng)
        frames = np.concatenate([self.identity_frames[some], random, random, random])
        phases = haar(len(frames) * self.N, 1, 1, self.dtype, rng).reshape(-1, 1, self.N)
        turned = haar(len(frames), self.M, self.M, self.dtype, rng) @ frames * phases
        before, after = (np.asarray(self.measure(batch), float) for batch in (frames, turned))
        size = np.abs(before[np.isfinite(before)]).max(initial=0)
        return not np.allclose(after, before, rtol=0, atol=UNCHANGED * size)

    @property
    def seconds(self) -> float:
        """The nominal time on one core."""
        return sum(PATTERN_SECONDS + len(p.members) * self._seconds_each(p) for p in self.patterns if p.turns)

    @property
    def seconds_for_like_tables(self) -> float:
        """What each further table with the ties of the first would add."""
        return self._seconds_each(self.patterns[0]) if self.patterns and self.patterns[0].turns else 0.0

    def frames(self, rng: Seed, workers: int, max_seconds: float | None) -> Frames:
        """The best, the worst or the identity's frame over each table."""
        sign = 1.0 if (self.measure.direction == "lower") == (self.over == "best") else -1.0
        score = Score(self.measure, sign)
        if self.has_kernel:
            operations = sum(len(p.members) * self._kernel_operations(p) for p in self.patterns)
            score = CoherenceScore(self.measure, sign, operations)

        def search(pattern: Pattern, some: Indices, rng: np.random.Generator) -> Frames:
            turns = self._turns(pattern, some)
            return turns.turned(lowest_angles(turns, score, self._effort(pattern), rng)[:, None])[:, 0]

        return self._filled(self.identity_frames.astype(self.dtype), search, rng, workers, max_seconds)

    def means(self, rng: Seed, workers: int, max_seconds: float | None) -> Floats:
        def mean(pattern: Pattern, some: Indices, rng: np.random.Generator) -> Floats:
            if any(turn.kind == ROTATION for turn in pattern.turns):
                tables = np.repeat(self.tables[some], MEAN_POINTS, axis=0)
                values = self.measure(build_random_frame(tables, field=self.field, rng=rng))
                return np.reshape(values, (len(some), -1)).mean(axis=1)
            turns = self._turns(pattern, some)
            return Score(self.measure, 1).at(turns, _even_angles(turns, rng)[None]).mean(axis=1)

        plain = np.array(self.measure(self.identity_frames), float)
        return self._filled(plain, mean, rng, workers, max_seconds)

    def _turns(self, pattern: Pattern, some: Indices) -> Turns:
        return pattern.on(self.tables[some], self.identity_frames[some], self.dtype)

    def _filled(
        self,
        results: Numbers,
        work: Callable[..., Numbers],
        rng: Seed,
        workers: int,
        max_seconds: float | None,
    ) -> Numbers:
        """Replace the identity's results wherever a table has other frames."""
        # One seed for all the pieces gives neighbouring tables the same random angles, and so a smooth map.
        seed = generator(rng).integers(2**63)
        workers = worker_count(workers)
        self._check_limit(max_seconds)
        pieces = [(p, some) for p in self.patterns if p.turns for some in self._pieces(p)]

        def one(index: int) -> Numbers:
            with blas_limit_for(self.M * self.N):
                return work(*pieces[index], np.random.default_rng(seed))

        with stage(f"the {self.over} over each table", sum(len(some) for _, some in pieces)) as advance:
            for index, found in enumerate(run_in_order(one, range(len(pieces)), workers, None)):
                results[pieces[index][1]] = found
                advance(len(found))
        return results

    def _check_limit(self, max_seconds: float | None) -> None:
        if max_seconds is not None and (seconds := self.seconds) > max_seconds:
            within_reach = int(len(self.tables) * max_seconds / seconds)
            raise LimitError(
                f"the {self.over} over {counted(len(self.tables), 'table')} would take about {seconds:,.0f} s, past "
                f"the limit of {max_seconds:g} s, in which about {within_reach:,} are in reach. Take fewer, or "
                "over='identity', or override it with max_seconds=None"
            )

    def _pieces(self, pattern: Pattern) -> list[Indices]:
        effort = self._effort(pattern)
        turn_count = len(pattern.turns)
        held = effort.points
        if pattern.sign_count or not self.has_kernel:
            # Each start is then scored together with one neighbour for each turn.
            held = max(held, effort.starts * (turn_count + 1))
        entries = held * (self.M * self.N + turn_count)
        check_memory(8 * FLOAT_BYTES * entries, "the frames over one table")
        each = max(self._seconds_each(pattern) / PIECE_SECONDS, entries / PIECE_ENTRIES)
        count = len(pattern.members)
        return np.array_split(pattern.members, min(math.ceil(count * each), count))

    def _effort(self, pattern: Pattern) -> Effort:
        smooth = len(pattern.turns) - pattern.sign_count
        if self.over == "mean":
            is_listed = not smooth and pattern.sign_count <= MAX_LISTED_SIGNS
            return Effort(2**pattern.sign_count if is_listed else MEAN_POINTS, 0)
        effort = Effort.needed(pattern.sign_count, smooth, self.has_kernel)
        return replace(effort, starts=0) if smooth and self.measure.takes_tolerance else effort

    def _kernel_operations(self, pattern: Pattern) -> int:
        count = len(pattern.turns)
        smooth = count - pattern.sign_count
        if not (smooth and self.has_kernel and self.over != "mean"):
            return 0
        components = self.dtype.itemsize // FLOAT_BYTES
        return (self._effort(pattern).starts + 2 * FINALISTS) * descent_operations(
            self.M, self.N, count, smooth, components
        )

    def _seconds_each(self, pattern: Pattern) -> float:
        effort = self._effort(pattern)
        signs = pattern.sign_count
        smooth = len(pattern.turns) - signs
        frames = effort.points
        if signs > MAX_LISTED_SIGNS:
            frames += effort.starts * signs * math.isqrt(signs)
        if smooth and not self.has_kernel:
            frames += effort.starts * (smooth + 1) * (TRIALS + TRIALS_PER_TURN * smooth) // 2
        entries = self.M * self.N * self.dtype.itemsize // FLOAT_BYTES
        each = ENTRY_SECONDS * entries * (len(pattern.turns) + self.N) / 2 + _measuring_seconds(
            self.measure, self.M, self.N
        )
        return frames * each + self._kernel_operations(pattern) * OPERATION_SECONDS


def _measuring_seconds(measure: Measure, M: int, N: int) -> float:
    """What one frame costs beyond its inner products."""
    if measure.is_own:
        return OWN_CALL_SECONDS
    return SUBSET_SECONDS * min(measure.subsets(M, N), 2**63)


def _even_angles(turns: Turns, rng: np.random.Generator) -> Floats:
    """Every pattern of a few signs, or random patterns of many. Phases lie on a lattice with a random shift."""
    if len(turns.signs):
        count = 2 ** len(turns.signs) if len(turns.signs) <= MAX_LISTED_SIGNS else MEAN_POINTS
        return random_angles(turns, count, rng)
    # Roots of distinct primes have no rational relation, so their multiples spread evenly (Weyl, Richtmyer).
    strides = np.sqrt(_primes(len(turns.steps)))
    return 2 * np.pi * (np.arange(MEAN_POINTS)[:, None] * strides + rng.random(len(strides)))


def _primes(count: int) -> list[int]:
    primes = [2]
    candidate = 1
    while len(primes) < count:
        candidate += 2
        if all(candidate % prime for prime in primes):
            primes.append(candidate)
    return primes
