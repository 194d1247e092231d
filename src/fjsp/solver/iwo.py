"""Section 3.2: discrete invasive weed optimisation (IWO).

The paper's symbols Pmin and Pmax are the settings `weeds_min` and `weeds_max`, and Dmin and Dmax
are `distance_min` and `distance_max`.
"""

import numpy as np

from fjsp.errors import InputError
from fjsp.solver.budget import Finished
from fjsp.solver.individual import checked_rows
from fjsp.solver.kernels.batches import decode_rows, mutate_rows
from fjsp.solver.kernels.generations import FIRST_TO_LAST, LAST_TO_FIRST, SHUFFLED, iwo_generation
from fjsp.solver.kernels.selection import rank_space
from fjsp.solver.overriding import OPERATORS, checked_genes, overrides, random_genes
from fjsp.solver.parameters import Parameters
from fjsp.solver.population import Population
from fjsp.solver.run import Run

# By the setting `tied_seeds`. The seeds of the weeds that sow first win a tie.
SOWING_ORDERS = {"first": FIRST_TO_LAST, "last": LAST_TO_FIRST, "random": SHUFFLED}


class IWO:
    """The paper's invasive weed optimisation, S2 (section 3.2).

    The individuals are called weeds. In each iteration every weed sows seeds, which are mutated
    copies of it, and a better weed sows more (Eq. 10). The best Pmax of weeds and seeds survive.
    Seeds get fewer mutations as the budget is spent (Eq. 11). The first weeds and every seed count
    toward the TIN.

    Pass the class itself to `solve` or to a structure, which starts it with a run. To change an
    operator, override `initial` or `mutate` in a subclass, as for `GA`.

    Parameters
    ----------
    run : Run
        The run to search in. Of its `parameters`, IWO reads `weeds_min`, `weeds_max`, `seeds_min`,
        `seeds_max`, `seeds_when_equal`, `distance_max`, `distance_min`, `distance_power`,
        `seed_mutation`, `ties` and `tied_seeds`.

    Attributes
    ----------
    populations : tuple of Population
        Its one population, which starts with Pmin random weeds and grows to Pmax.
    run : Run
        As given.

    Examples
    --------
    >>> import fjsp
    >>> run = fjsp.Run(fjsp.read("K1"), seed=1, tin=5000)
    >>> search = fjsp.IWO(run)
    >>> weeds = search.populations[0]
    >>> len(weeds)
    10
    >>> for _ in range(3):
    ...     search.step()
    >>> len(weeds)
    100
    """

    def __init__(self, run: Run) -> None:
        parameters = run.parameters
        self.run = run
        for name in ("select", "cross"):
            if hasattr(self, name) and type(self).step is IWO.step:
                raise InputError(
                    f"{type(self).__name__}.{name} would never be called: IWO has only the "
                    "operators initial and mutate. For a crossover, see fjsp.mixed"
                )
        initial = self.initial if overrides(self, _PAPERS_START) else None
        weeds = run.populate(parameters.weeds_min, parameters.weeds_max, initial)
        self.populations = (weeds,)
        self._has_own_operator = overrides(self, _PAPERS_OPERATORS)
        self._seeds_min = parameters.seeds_min
        self._seeds_max = parameters.seeds_max
        self._seeds_when_equal = _seeds_when_equal(parameters)

        # The kernel's scratch space has room for every weed and the most seeds that it can sow.
        pool_size = weeds.capacity * (1 + parameters.seeds_max)
        gene_count = weeds.storage.genes.shape[1]
        self._pool = np.empty((pool_size, gene_count), np.uint16)
        self._pool_makespans = np.empty(pool_size, np.int64)
        self._rank_space = rank_space(pool_size)

    def distance(self) -> int:
        """Return Dmut, the number of mutations that each seed gets in this iteration.

        By the self-adaptive rule of Eq. 11, it falls from Dmax to Dmin as the budget is spent.
        A subclass may override this method to follow another rule.

        Returns
        -------
        int
            Dmut, rounded to the nearest whole number.
        """
        parameters = self.run.parameters
        share = (1 - self.run.progress) ** parameters.distance_power
        spread = parameters.distance_max - parameters.distance_min
        return int(parameters.distance_min + spread * share + 0.5)

    def initial(self, count: int) -> np.ndarray:
        """Return `count` chromosomes for the first weeds: random ones (Step 2-1)."""
        return random_genes(self.run.shop, self.run.bits, count)

    def mutate(self, genes: np.ndarray) -> np.ndarray:
        """Turn copies of the weeds into seeds, by mutating each row Dmut times (Step 2-4)."""
        seeds = checked_rows(self.run.shop, genes)
        mutate_both_parts = self.run.parameters.seed_mutation == "both"
        mutate_rows(self.run.shop, self.run.bits, seeds, self.distance(), mutate_both_parts)
        return seeds

    def step(self) -> None:
        """Sow and select once, or end the search if the budget has no room for all the seeds."""
        weeds = self.populations[0]
        # An operator may also have been assigned to this one search, at any time.
        if self._has_own_operator or not OPERATORS.isdisjoint(vars(self)):
            seed_count, best_makespan = self._sow_by_methods(weeds)
        else:
            seed_count, best_makespan = self._sow_compiled(weeds)
        if seed_count == 0:  # nothing was sown, as the seeds would exceed the TIN
            raise Finished
        weeds.size = min(weeds.size + seed_count, weeds.capacity)
        self.run.budget.count(weeds, seed_count, best_makespan)

    def _sow_by_methods(self, weeds: Population) -> tuple[int, int]:
        """Do what `iwo_generation` does, with `mutate`. Return the same two numbers."""
        run = self.run
        genes = weeds.genes
        makespans = weeds.makespans

        # Step 2-3: each weed's number of seeds (Eq. 10)
        best = int(makespans.min())
        worst = int(makespans.max())
        seed_counts = np.full(len(weeds), self._seeds_when_equal)
        if best < worst:
            shares = (worst - makespans) / (worst - best)
            spread = self._seeds_max - self._seeds_min
            seed_counts = (self._seeds_min + spread * shares + 0.5).astype(int)
        seed_count = int(seed_counts.sum())
        if not 0 < seed_count <= run.budget.allowance(1):
            return 0, best

        # Step 2-4: the seeds. Among equals, those of the weeds that sow first survive.
        sowers = np.arange(len(weeds))
        if run.parameters.tied_seeds == "last":
            sowers = sowers[::-1]
        elif run.parameters.tied_seeds == "random":
            sowers = run.rng.permutation(sowers)
        copies = genes[np.repeat(sowers, seed_counts[sowers])]
        seeds = checked_genes(run.shop, self.mutate, self.mutate(copies), seed_count)
        seed_makespans = np.empty(seed_count, np.int64)
        decode_rows(run.shop, seeds, seed_makespans)

        # Step 2-6: the best survive
        seeds_win_ties = run.parameters.ties == "seeds"
        genes, makespans = best_of_both(
            genes, makespans, seeds, seed_makespans, seeds_win_ties, weeds.capacity
        )
        weeds.storage.genes[: len(genes)] = genes
        weeds.storage.makespans[: len(genes)] = makespans
        return seed_count, makespans.item(0)

    def _sow_compiled(self, weeds: Population) -> tuple[int, int]:
        run = self.run
        distance = self.distance()
        mutate_both_parts = run.parameters.seed_mutation == "both"
        seeds_win_ties = run.parameters.ties == "seeds"
        return iwo_generation(
            run.shop,
            run.bits,
            weeds.storage.genes,
            weeds.storage.makespans,
            weeds.size,
            self._pool,
            self._pool_makespans,
            self._rank_space,
            self._seeds_min,
            self._seeds_max,
            self._seeds_when_equal,
            distance,
            mutate_both_parts,
            seeds_win_ties,
            SOWING_ORDERS[run.parameters.tied_seeds],
            run.budget.allowance(1),  # what is left of the TIN; with none, this ends the search
        )


_PAPERS_START = {"initial": IWO.initial}
_PAPERS_OPERATORS = {"mutate": IWO.mutate}


def best_of_both(
    genes: np.ndarray,
    makespans: np.ndarray,
    new_genes: np.ndarray,
    new_makespans: np.ndarray,
    new_win_ties: bool,
    count: int,
) -> tuple[np.ndarray, np.ndarray]:
    """Return the genes and makespans of the best `count` of old and new individuals, best first."""
    # The sort keeps equals in order, so whoever wins ties comes first in the pool.
    if new_win_ties:
        pool = np.concatenate([new_genes, genes])
        pool_makespans = np.concatenate([new_makespans, makespans])
    else:
        pool = np.concatenate([genes, new_genes])
        pool_makespans = np.concatenate([makespans, new_makespans])
    survivors = pool_makespans.argsort(kind="stable")[:count]
    return pool[survivors], pool_makespans[survivors]


def _seeds_when_equal(parameters: Parameters) -> int:
    """Return each weed's seeds when all makespans are equal, where Eq. 10 would divide by 0."""
    if parameters.seeds_when_equal == "min":
        return parameters.seeds_min
    if parameters.seeds_when_equal == "max":
        return parameters.seeds_max
    return (parameters.seeds_min + parameters.seeds_max + 1) // 2  # the mean, rounded up
