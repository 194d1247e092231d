"""S9: the mixed structure, with tabu search as the operator (after Li and Gao, 2016)."""

from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from functools import partial

import numpy as np

from fjsp.extensions.kernels.graph import build_graph
from fjsp.extensions.kernels.moves import CHOICE
from fjsp.extensions.kernels.settings import Settings
from fjsp.extensions.kernels.tabu import tabu_search
from fjsp.problem.bounds import lower_bound
from fjsp.solver.population import Individual, Population, checked
from fjsp.solver.run import Run, Search
from fjsp.solver.structures import mixed

BROOD = 8  # children an iteration, and so the most workers that can be busy
SHORTEST, LONGEST = 300, 200_000  # moves in a tabu search


def S9(run: Run) -> Search:
    return memetic(run, Settings())


def memetic(run: Run, settings: Settings) -> Search:
    return mixed(partial(Breeder, settings), Tabu(run, settings))(run)


def starts(run: Run, individual: Individual) -> np.ndarray:
    checked(run.shop, individual.genes)  # leaves them in the shop
    return run.shop.operations["start"].copy()


class Breeder:
    """Crosses parents, which are kept a distance apart that shrinks to nothing with the budget."""

    def __init__(self, settings: Settings, run: Run) -> None:
        self.run, self.settings = run, settings
        self.populations = [run.populate(BROOD)]
        self.parents: list[Individual] = []
        self.founded = False
        self.spread = 0.0

    def step(self) -> None:
        run, brood = self.run, self.populations[0]
        if not self.founded:
            for row in range(len(brood)):
                brood[row] = run.evaluate(self.balanced())
            self.founded = True
            return
        self.select([*brood, *self.parents])  # in this order, so that the children win ties
        ring = [self.parents[row] for row in run.rng.permutation(len(brood))]
        for row in range(len(brood)):
            brood[row] = run.evaluate(self.spliced(ring[row - 1], ring[row]))

    def spliced(self, one: Individual, two: Individual) -> np.ndarray:
        """What one parent has begun by a random moment, and then the rest as in the other."""
        run = self.run
        first, second = starts(run, one), starts(run, two)
        early = first < run.rng.uniform(0.2, 0.8) * one.makespan
        machines = np.where(early, one.genes[: len(early)], two.genes[: len(early)])
        order = np.where(early, first, one.makespan + second).argsort(kind="stable")
        return np.append(machines, run.shop.operations["job"][order])

    def balanced(self) -> np.ndarray:
        """Jobs in random order; each operation takes a machine that is quick and not yet loaded."""
        run, jobs = self.run, self.run.instance.jobs
        load, haste = [0] * len(run.instance.machine_labels), int(run.rng.integers(1, 40))
        genes: list[list[int]] = [[] for _ in jobs]
        for job in run.rng.permutation(len(jobs)):
            for options in jobs[job]:
                costs = [load[machine] + haste * time for machine, time in options]
                genes[job].append(costs.index(min(costs)))
                machine, time = options[genes[job][-1]]
                load[machine] += time
        return np.concatenate([*genes, run.rng.permutation(run.shop.operations["job"])])

    def select(self, pool: list[Individual]) -> None:
        """Again and again, the best that is far enough from those kept, or else the farthest."""
        pool.sort(key=lambda individual: individual.makespan)
        places = np.array([starts(self.run, one) / max(one.makespan, 1) for one in pool])
        machines = np.array([one.genes[: places.shape[1]] for one in pool])
        apart = (machines[:, None] != machines).mean(2) + abs(places[:, None] - places).mean(2)
        self.spread = self.spread or apart.mean()
        least = self.settings.spacing * self.spread * (1 - self.run.progress)
        kept = [0]
        while len(kept) < len(self.populations[0]):
            nearest = apart[kept].min(0)
            nearest[kept] = -1
            kept.append(int(np.argmax(nearest > least if nearest.max() > least else nearest)))
        self.parents = [pool[row] for row in kept]


class Tabu:
    """Improves every individual. Each move counts as one individual; its estimates do not.

    Each search has its own random stream, so under a TIN the workers change only the time.
    """

    def __init__(self, run: Run, settings: Settings) -> None:
        self.bound, self.settings = lower_bound(run.instance), settings

    def __call__(self, run: Run, population: Population) -> None:
        run.budget.finish_at(self.bound)
        size, budget = len(population), run.evaluations / run.progress
        wanted = min(max(SHORTEST, round(budget / self.settings.searches)), LONGEST)
        # Decoding a search's result is one more individual.
        moves = min(wanted, run.budget.allowance(2 * size) // size - 1)
        stop = np.zeros(1, np.int64)
        with ThreadPoolExecutor(run.workers) as pool:
            try:
                searches = [self.start(pool, run, one, moves, stop) for one in population]
                for row, (genes, search) in enumerate(searches):
                    while not wait([search], 0.01).done:
                        stop |= run.budget.halted
                    population[row] = found = checked(run.shop, genes)
                    run.budget.count(found, search.result() + 1, found.makespan)
                    run.budget.finish_at(self.bound)
            finally:
                stop[0] = 1

    def start(
        self, pool: Executor, run: Run, individual: Individual, moves: int, stop: np.ndarray
    ) -> tuple[np.ndarray, Future[int]]:
        """The genes that the search will overwrite, and the search."""
        shop, genes = run.shop, individual.genes.copy()
        times = shop.options["time"][shop.operations["first"] + genes[: len(shop.operations)]]
        order = np.lexsort((times, starts(run, individual))).astype(np.uint16)
        bits = run.rng.integers(2**64, size=1, dtype=np.uint64)
        state = (shop, build_graph(shop), self.settings, bits, np.zeros(1, CHOICE))
        return genes, pool.submit(tabu_search, *state, genes, order, moves, self.bound, stop)
