"""What a search has found so far: the best frame, the leading descents, and the current one that starts hop from."""

import math
from contextlib import suppress

from ...base.running.deadline import OutOfTimeError, until
from ...construction.measures.inner_products import coherence
from ...construction.measures.record import Bound
from ...eigensteps.vocabulary import Frames
from .best_frame import BestFrame, gap_to_bound, meets_bound
from .descents.contacts import onto_the_bound
from .descents.descent import Descent
from .problem import Problem
from .rounds import Outcome
from .strategies.start import Symmetric, View

AGREEMENT = 2e-3
"""A start agrees with the best if their scores are within this share. Of the value, that is 0.1%."""

ACCEPTED_LOSS = 1e-3
"""A start that was not given up becomes the current one, unless its score is worse by more than this share."""

WORTHWHILE_GAIN = 1e-4
"""The current descent has made progress if its score falls by this share."""

SAME_MINIMUM = 2e-7
"""Descents whose scores are within this share are taken to have found the same minimum."""

PATIENCE = 200
"""After this many starts that bring the current descent no gain, the search begins afresh. It was tuned on records."""

SUBSPACE_PATIENCE = 1500
"""The same for subspaces, tuned on their records."""

ROTATIONS_KEPT = 20
"""The rotations whose orbits are hopped from. From 5 to 30 did about as well."""

LEADERS = 4
"""A descent that is among this many of the best may turn out to be the best, once its last digits are known."""

OUT_OF_REACH = 5e-3
"""Refining gains under a tenth of this share, so a former leader that is so far behind cannot win."""

NEAR_THE_BOUND = 1e-3
"""A frame whose value is within this share of the bound is refined at once, as it may end the search."""

AT_THE_BOUND = 1e-6
"""One that is then within this share is put onto the bound by solving equations."""

ONLY_FRAME, ALL_TRIED = "only frame's", "exhaustive search's"
"""The names of the two bounds that a search proves by itself."""


class Standings:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.frame: Frames | None = None
        self.value = math.inf  # of the varying part of the measure
        # The name of the proof, if every frame has been tried or all have one value.
        self.proof: str | None = None
        self.is_on_the_bound = False  # whether the last digits have been found
        self.starts = 0
        self.independent_starts = 0
        self.near_best: list[float] = []  # the scores of the independent starts that agree with the best
        # All that were ever among the best few and may still win, the best first.
        self.leaders: list[Descent] = []
        self.current: Descent | None = None
        self.starts_without_gain = 0
        self.patience = PATIENCE if problem.constraint.group_size == 1 else SUBSPACE_PATIENCE
        self.larger: Descent | None = None
        self.symmetric: tuple[Symmetric, ...] = ()

    @property
    def is_settled(self) -> bool:
        """Whether no better frame can exist."""
        if self.frame is None:
            return False
        return self.proof is not None or meets_bound(self.value, self.problem.bound)

    def view(self) -> View:
        best = self.leaders[0] if self.leaders else None
        return View(
            problem=self.problem,
            current=self.current,
            best=best,
            larger=self.larger,
            symmetric=self.symmetric,
        )

    def result(self) -> BestFrame | None:
        if self.frame is None:
            return None
        bound = self.problem.bound
        constant = self.problem.objective.constant
        is_proven = meets_bound(self.value, bound)
        if self.proof and not is_proven:
            bound = Bound(self.value, self.proof)
        return BestFrame(
            frame=self.frame,
            measure=self.problem.name,
            value=constant + self.value,
            bound=None if bound is None else constant + bound.value,
            bound_name=None if bound is None else bound.name,
            optimal=is_proven or self.proof is not None,
            starts=self.starts,
            agreed=len(self.near_best),
            independent=self.independent_starts,
            gap=None if bound is None else gap_to_bound(self.value, bound),
        )

    def consider(self, frame: Frames | None) -> None:
        """Keep a frame if it is the best so far. Of one with too many vectors, the first N count."""
        if frame is None:
            return
        frame = frame[:, : self.problem.shape[1]]
        value = self.problem.objective.varying(frame)
        if self.frame is None or (value < self.value and not self.is_on_the_bound):
            self.value = value
            self.frame = frame

    def take(self, outcome: Outcome, deadline: float) -> None:
        descent = outcome.descent
        if outcome.stopped_by is not None:
            self.consider(descent.frame())
            return
        self.starts += 1
        self.independent_starts += outcome.is_independent
        self.starts_without_gain += 1
        if not descent.was_given_up and math.isfinite(descent.score) and self._rank(descent, deadline):
            if descent.vectors.shape == self.problem.shape:
                self._hop(descent)
            elif self.larger is None or self._is_below(descent.score, self.larger.score, -SAME_MINIMUM):
                self.larger = descent
            if outcome.is_independent and descent.has_converged:
                self.near_best.append(descent.score)
            best = self.leaders[0].score
            self.near_best = [score for score in self.near_best if self._is_below(score, best, AGREEMENT)]
        if outcome.cycle is not None and math.isfinite(descent.score):
            self._keep_symmetric(Symmetric(outcome.cycle, descent))
        if self.starts_without_gain > self.patience:
            self.current = None

    def _keep_symmetric(self, new: Symmetric) -> None:
        """Estimates at different norms cannot be compared, so a descent that was given up later ranks higher."""
        ranked = sorted(
            [*self.symmetric, new], key=lambda kept: (-kept.descent.doublings, kept.descent.score)
        )
        best_of_each: dict[int, Symmetric] = {}
        for kept in ranked:
            best_of_each.setdefault(kept.cycle.number, kept)
        self.symmetric = tuple(best_of_each.values())[:ROTATIONS_KEPT]

    def _is_below(self, score: float, other: float, margin: float) -> bool:
        return score <= other + margin * self.problem.reach(other)

    def _hop(self, descent: Descent) -> None:
        if self.current is None or self._is_below(descent.score, self.current.score, -WORTHWHILE_GAIN):
            self.starts_without_gain = 0
        if self.current is None or self._is_below(descent.score, self.current.score, ACCEPTED_LOSS):
            self.current = descent

    def _rank(self, descent: Descent, deadline: float) -> bool:
        """Give a descent its place. Returns False if it is seen to have ended away from the constraint."""
        score = descent.score
        ahead = [other for other in self.leaders if self._is_below(other.score, score, SAME_MINIMUM)]
        is_known = bool(ahead) and self._is_below(score, ahead[-1].score, SAME_MINIMUM)
        if is_known or len(ahead) >= LEADERS:
            return True
        if (frame := descent.frame()) is None:
            return False
        self.consider(frame)
        self.leaders.insert(len(ahead), descent)
        best = self.leaders[0].score
        self.leaders = [
            leader
            for leader in self.leaders
            if self._is_below(leader.score, best, OUT_OF_REACH) or not leader.has_converged
        ]
        if not ahead and self._may_meet_the_bound(descent):
            self.refine(descent, deadline)
        return True

    def _may_meet_the_bound(self, descent: Descent) -> bool:
        """The estimate of a coherence comes from below, so it must be at the bound already."""
        bound = self.problem.bound
        if bound is not None and bound.value and self.problem.objective.is_coherence:
            return self._is_below(descent.score, bound.value**2, AT_THE_BOUND)
        return self._is_within(NEAR_THE_BOUND)

    def _is_within(self, share: float) -> bool:
        bound = self.problem.bound
        if bound is None:
            return False
        return self.value - bound.value <= share * (self.problem.reach(bound.value) or 1)

    def refine(self, descent: Descent, deadline: float) -> None:
        if self.is_on_the_bound or self.proof:
            return
        try:
            with until(deadline), suppress(OutOfTimeError):
                descent.refine()
        finally:
            self.consider(descent.frame())
        self.try_the_bound(deadline)

    def try_the_bound(self, deadline: float) -> None:
        """If the best frame is very near the bound, find its last digits. Its coherence is then at a bound too."""
        if self.frame is None or self.is_on_the_bound or not self._is_within(AT_THE_BOUND):
            return
        least = self.problem.least_coherence
        if least is None or coherence(self.problem.constraint.lines(self.frame)) > least + NEAR_THE_BOUND:
            return
        with until(deadline), suppress(OutOfTimeError):
            frame = onto_the_bound(self.frame, self.problem.constraint, least)
            if frame is not None and meets_bound(
                value := self.problem.objective.varying(frame), self.problem.bound
            ):
                self.frame = frame
                self.value = value
                self.is_on_the_bound = True
