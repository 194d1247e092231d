"""Section 3.2: discrete invasive weed optimisation."""

import numpy as np

from fjsp.solver.budget import Finished
from fjsp.solver.kernels.generations import FIRST, LAST, RANDOM, iwo_generation
from fjsp.solver.kernels.selection import rank_space
from fjsp.solver.run import Run

TURNS = {"first": FIRST, "last": LAST, "random": RANDOM}


class IWO:
    """Better weeds sow more seeds, and the best Pmax survive. Only seeds count toward the TIN."""

    def __init__(self, run: Run) -> None:
        p = run.parameters
        weeds = run.populate(p.weeds_min, p.weeds_max)
        self.populations = (weeds,)
        self._run = run
        rows = weeds.capacity * (p.seeds_max + 1)
        equal = {"min": p.seeds_min, "mean": (p.seeds_min + p.seeds_max + 1) // 2}
        self._sowing = (
            np.empty((rows, weeds.storage.genes.shape[1]), np.uint16),
            np.empty(rows, np.int64),
            rank_space(rows),
            p.seeds_min,
            p.seeds_max,
            equal.get(p.seeds_when_equal, p.seeds_max),
        )

    def distance(self) -> int:
        """Dmut, the mutations per seed: the self-adaptive mutation rule of Eq. 11."""
        p = self._run.parameters
        ahead = (1 - self._run.progress) ** p.distance_power
        return int(p.distance_min + (p.distance_max - p.distance_min) * ahead + 0.5)

    def step(self) -> None:
        run, weeds, p = self._run, self.populations[0], self._run.parameters
        seeds, best = iwo_generation(
            run.shop,
            run.bits,
            weeds.storage.genes,
            weeds.storage.makespans,
            weeds.size,
            *self._sowing,
            self.distance(),
            p.seed_mutation == "both",
            p.ties == "seeds",
            TURNS[p.tied_seeds],
            run.budget.allowance(1),
        )
        if not seeds:
            raise Finished
        weeds.size = min(weeds.size + seeds, weeds.capacity)
        run.budget.count(weeds, seeds, best)
