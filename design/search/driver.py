"""The search that `best_frame` and `best_packing` share: many starts, in an order that a seed fixes."""

import itertools
import math
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from numbers import Real

import numpy as np

from ...base.aliases import Seed
from ...base.arguments import generator, whole_number
from ...base.running.blas_threads import one_blas_thread
from ...base.running.deadline import until
from ...base.running.progress import stage
from ...base.running.workers import worker_count
from ...construction.decompose import AccuracyWarning
from ...eigensteps.vocabulary import Frames
from ..columns import with_lengths
from .best_frame import BestFrame
from .descents.clipping import clipping_steps, gains_by_clipping
from .descents.descent_choice import descent_for
from .rounds import Outcome, Round
from .standings import Standings
from .strategies.start import Start

FIRST_ROUND = 2
"""The first starts have nothing to learn from, so their round is short."""

ROUND = 8
"""The starts that then share one view of the search. It is fixed, so that the number of workers changes nothing."""

STARTS_PER_WORKER = 4
"""With a time limit alone, a round has at least this many starts for each worker."""

FINISHING = 0.06
"""The share of a time limit that is kept for the last digits."""

GOING_ON_DOUBLINGS = (6, 6)
"""A frame that is already good is descended from this norm. A softer one would undo it."""


@dataclass(frozen=True)
class Budget:
    """How long a search goes on, from the moment that it was asked for."""

    starts: int | None
    seconds: float | None
    workers: int
    entropy: tuple[int, ...]
    began: float
    ends_at_proof: bool

    @property
    def deadline(self) -> float:
        return self.began + (self.seconds or math.inf)


def make_budget(
    starts: int | None, seconds: float | None, workers: int, rng: Seed, default_starts: int
) -> Budget:
    began = time.time()
    if seconds is not None and not (isinstance(seconds, Real) and 0 < float(seconds) < math.inf):
        raise ValueError(f"seconds must be a positive number, not {seconds!r}")
    count = None if seconds else default_starts
    if starts is not None:
        count = whole_number(starts, "starts", 1)
    entropy = tuple(generator(rng).integers(2**63, size=2).tolist())
    return Budget(count, seconds, worker_count(workers), entropy, began, ends_at_proof=starts is None)


class Search:
    """A search from the standings, whose frame stands until a better one is found.

    `overhead` is how long it takes to make a frame exact and to measure it. That time is kept back from any limit.
    """

    def __init__(self, standings: Standings, budget: Budget, overhead: float) -> None:
        self.standings = standings
        self.problem = standings.problem
        self.descent = descent_for(self.problem)
        self.budget = budget
        self.deadline = budget.deadline - overhead
        self.last_start = min(self.deadline, budget.deadline - FINISHING * (budget.seconds or 0))

    def run(self, listener: Callable[[BestFrame], object] | None, given: Frames | None = None) -> BestFrame:
        """The listener is told the best so far: at the outset, after each start, and last of all on Ctrl-C."""
        budget = self.budget
        shown = 0

        def tell() -> None:
            if listener is not None and (result := self.standings.result()) is not None:
                listener(result)

        with stage("searching", budget.starts or math.ceil(budget.seconds or 0)) as advance:
            try:
                tell()
                for _ in self._steps(given):
                    done = self.standings.starts if budget.starts else int(time.time() - budget.began)
                    advance(done - shown)
                    shown = done
                    tell()
                self.finish()
            except KeyboardInterrupt:
                tell()
                raise
        return self._checked(self.standings.result())

    def _checked(self, result: BestFrame | None) -> BestFrame:
        if result is None:
            raise ValueError(
                f"the search found no frame within the limit on the peak power in {self.standings.starts:,} starts. "
                "There may be none: search for longer, or raise the limit"
            )
        if result.is_under_the_bound:
            warnings.warn(f"the {result.measure} is {result.verdict}", AccuracyWarning, stacklevel=4)
        return result

    def finish(self) -> None:
        """Find the last digits of every descent that a shorter search would have, so that a longer one is no worse."""
        for descent in self.standings.leaders:
            if time.time() < self.deadline:
                self.standings.refine(descent, self.deadline)

    def _steps(self, given: Frames | None) -> Iterator[None]:
        """Yields after each start."""
        standings = self.standings
        standings.try_the_bound(self.deadline)
        if standings.is_settled:
            return
        may_clip = given is None and not self.problem.constraint.fixes_the_table
        if may_clip and gains_by_clipping(self.problem) and standings.frame is not None:
            given = self._clipped(standings.frame)
        if not self.budget.ends_at_proof:
            with until(self.last_start):
                self.descent.prepare(self.problem, self.budget.starts or 0)
        if given is not None and time.time() < self.last_start:
            start = Start(vectors=given, doublings=GOING_ON_DOUBLINGS)
            self._take(self._round().run(start, np.random.default_rng(self.budget.entropy)))
            yield
        with ExitStack() as held:
            run_all = self._runner(held)
            for numbers in self._rounds(standings.starts):
                for outcome in run_all(self._round(), numbers):
                    self._take(outcome)
                    yield
                    if self.budget.ends_at_proof and standings.is_settled:
                        return

    def _round(self) -> Round:
        return Round(view=self.standings.view(), entropy=self.budget.entropy, deadline=self.last_start)

    def _take(self, outcome: Outcome) -> None:
        self.standings.take(outcome, self.deadline)
        if isinstance(outcome.stopped_by, KeyboardInterrupt):
            raise outcome.stopped_by

    def _clipped(self, frame: Frames) -> Frames:
        """Improve the first frame by clipping, for as long as that gains and another step fits the time."""
        constraint = self.problem.constraint
        units = constraint.own_rows(frame)
        last = time.time()
        try:
            for units in clipping_steps(self.problem, units):  # noqa: B007, B020  (the last is kept)
                now = time.time()
                if now + (now - last) > self.deadline:
                    self.last_start = now
                    break
                last = now
        finally:
            units = with_lengths(constraint.confined(units.astype(constraint.dtype)), 1)
            self.standings.consider(constraint.retract(units, self.problem.plain_rotation()))
        return units

    def _rounds(self, first: int) -> Iterator[range]:
        count = self.budget.starts or math.inf
        size = ROUND if self.budget.starts else max(ROUND, STARTS_PER_WORKER * self.budget.workers)
        for stop in itertools.count(first + FIRST_ROUND, size):
            if first >= count or time.time() > self.last_start:
                return
            yield range(first, int(min(stop, count)))
            first = stop

    def _runner(self, held: ExitStack) -> Callable[[Round, range], Iterable[Outcome]]:
        """What runs the starts of a round, here or on threads."""
        workers = self.budget.workers
        if workers == 1:
            return lambda task, numbers: (
                task(number) for number in numbers if time.time() <= self.last_start
            )
        pool = ThreadPoolExecutor(workers)
        held.callback(pool.shutdown, wait=False, cancel_futures=True)
        return lambda task, numbers: pool.map(partial(_on_one_thread, task), numbers)


def _on_one_thread(task: Round, number: int) -> Outcome:
    with one_blas_thread():
        return task(number)
