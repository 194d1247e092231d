"""S8: the paper's S5, with a mutation strength that follows the population's diversity.

S5 is invasive weed optimisation (*IWO*) with a crossover after each iteration. In IWO, each
individual is a *weed*, and sows mutated copies of itself, its *seeds*. The paper's Eq. 11 lowers
the number of mutations per seed, *Dmut*, by a fixed schedule.

The paper's last paragraph proposes an algorithm like S8. The design and its constants are ours.
"""

from fjsp.solver.iwo import IWO
from fjsp.solver.measures import hamming
from fjsp.solver.run import Run
from fjsp.solver.structures import mixed

FIRST_TARGET = 0.6  # the diversity wanted at the start; it falls to 0 with the budget
GAIN = 4  # extra mutations per seed when no diversity is left
MEASURING_INTERVAL = 10  # iterations


class SteeredIWO(IWO):
    """IWO with feedback in place of Eq. 11: seeds mutate more while diversity is below a target."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.iterations = 0
        self.mutations_per_seed = 1

    def distance(self) -> int:
        """Return Dmut, the mutations per seed. IWO asks for it once in each iteration."""
        if self.iterations % MEASURING_INTERVAL == 0:
            diversity = self.machine_diversity()
            target = FIRST_TARGET * (1 - self.run.progress)
            # This goes from 0, at or above the target, to 1 when no diversity is left.
            shortfall = 1 - diversity / target if diversity < target else 0
            self.mutations_per_seed = 1 + round(GAIN * shortfall)
        self.iterations += 1
        return self.mutations_per_seed

    def machine_diversity(self) -> float:
        """Return the diversity (Eq. 18) of the machine genes in a random sample of the weeds.

        That is the share of operations for which two weeds choose different machines, on average.
        The genes for the order are left out: they stay diverse even in a search that is stuck.
        """
        run = self.run
        weeds = self.populations[0]
        sample = run.rng.permutation(len(weeds))[: run.parameters.diversity_sample]
        machine_genes = weeds.genes[sample, : len(run.instance.operations)]
        return hamming(machine_genes)


S8 = mixed(SteeredIWO)
