"""S8: the mixed structure, with a mutation strength that follows the population's diversity.

The paper's last paragraph proposes such an algorithm. The design and its constants are ours.
"""

from fjsp.solver.iwo import IWO
from fjsp.solver.measures import hamming
from fjsp.solver.run import Run
from fjsp.solver.structures import mixed

FIRST_TARGET = 0.6  # the diversity wanted at the start; it falls to 0 with the budget
GAIN = 4  # extra mutations per seed when no diversity is left
PERIOD = 10  # iterations between measurements


class SteeredIWO(IWO):
    """Eq. 11 gives way to feedback: the further diversity is below its target, the higher Dmut."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._steps, self._distance = 0, 1

    def distance(self) -> int:
        run, weeds = self._run, self.populations[0]
        if self._steps % PERIOD == 0:
            # Machine genes only: operation genes drift freely, and stay diverse in a stuck search.
            rows = run.rng.permutation(len(weeds))[: run.parameters.diversity_sample]
            diversity = hamming(weeds.genes[rows, : len(run.instance.operations)])
            target = FIRST_TARGET * (1 - run.progress)
            shortfall = 1 - diversity / target if diversity < target else 0
            self._distance = 1 + round(GAIN * shortfall)
        self._steps += 1
        return self._distance


S8 = mixed(SteeredIWO)
