"""What a run may spend, what it has spent, and the best individual that it has found."""

import math
import os
import time
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from fjsp.errors import InputError, whole_number
from fjsp.solver.individual import Individual
from fjsp.solver.kernels.decode import NEVER
from fjsp.solver.population import Population

MAX_TIN = 10**15  # also the TIN of a run that has none
OTHER_PROCESS = (
    "a run cannot go to another process, where its evaluations would not count toward the TIN; "
    "evaluate a batch with run.evaluate_many instead"
)


class Finished(BaseException):
    """Raised to end a search from within. It is no Exception, so that no algorithm swallows it."""


class Improvement(NamedTuple):
    """A new best makespan, in ticks, and what the run had spent when it found it."""

    evaluations: int
    makespan: int
    seconds: float


class Budget:
    """The limits and the account of a run, shared by all the algorithms of its structure.

    The TIN is the total number of individuals that the run may evaluate, and the time limit is in
    seconds. None means no limit. An algorithm calls `allowance` before it evaluates a batch of
    individuals, and `count` after.
    """

    def __init__(self, tin: int | None, time_limit: float | None) -> None:
        is_duration = isinstance(time_limit, Real) and 0 < time_limit < math.inf
        if time_limit is not None and not is_duration:
            raise InputError(
                f"the time limit must be a number of seconds above 0, not {time_limit!r}"
            )
        self.tin = MAX_TIN if tin is None else whole_number("tin", tin, 1, MAX_TIN)
        self.time_limit = time_limit

        self.evaluations = 0
        # NEVER is beyond any makespan, so the first real individual replaces this one.
        self.best = Individual(np.zeros(0, np.uint16), NEVER)
        self.trace: list[Improvement] = []
        self.iteration = 0  # the one under way
        self.last_iteration = 0  # the last that evaluated an individual
        self.best_iteration = 0  # the last that improved on the best
        self.interrupted = False  # set from outside, to stop at the next batch
        self.bound = 0  # the highest lower bound that the search has given
        self.proven = False  # whether the best meets that bound
        self.started = time.perf_counter()
        self._process = os.getpid()

    def __deepcopy__(self, memo: dict[int, Any]) -> "Budget":
        """Return the budget itself, so that the copy of a search spends from the same one."""
        return self

    @property
    def seconds(self) -> float:
        """The time on the clock since the run began."""
        return time.perf_counter() - self.started

    @property
    def progress(self) -> float:
        """The share of the TIN or of the time limit that is spent, whichever is larger."""
        share_of_tin = self.evaluations / self.tin
        if not self.time_limit:
            return share_of_tin
        return min(1, max(share_of_tin, self.seconds / self.time_limit))

    @property
    def halted(self) -> bool:
        """Whether the run is out of time, or was told to stop."""
        return self.interrupted or self.seconds >= (self.time_limit or math.inf)

    def allowance(self, needed: int) -> int:
        """Return how many individuals are left, or end the search if they are fewer than needed.

        A halted search ends here too. It may first evaluate one batch, so that it has a result.
        """
        if os.getpid() != self._process:  # a forked process gets a copy without pickling
            raise InputError(OTHER_PROCESS)
        left = self.tin - self.evaluations
        if left < needed or (self.halted and self.evaluations > 0):
            raise Finished
        return left

    def count(self, batch: Population | Individual, evaluations: int, makespan: int) -> None:
        """Add this many evaluations to the account, and keep the best individual if it is new.

        `batch` holds what was evaluated. `makespan` is the best in it, which the caller already
        knows, so that the batch is searched only if it improves on the run's best.
        """
        self.evaluations += evaluations
        if evaluations:
            self.last_iteration = self.iteration
        if makespan < self.best.makespan:
            best = batch.best() if isinstance(batch, Population) else batch
            self.best = Individual(best.genes.copy(), makespan)
            self.best_iteration = self.iteration
            self.trace.append(Improvement(self.evaluations, makespan, self.seconds))

    def finish_at(self, bound: float) -> None:
        """Note a lower bound in ticks, and end the search if its best meets it: it is optimal."""
        self.bound = max(self.bound, math.floor(bound))
        if self.best.makespan <= bound:
            self.proven = True
            raise Finished
