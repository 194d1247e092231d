"""S9: the mixed structure, with tabu search as the operator (after Li and Gao, 2016)."""

from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from fjsp.extensions.bounds import lower_bound
from fjsp.extensions.kernels.graph import build_graph
from fjsp.extensions.kernels.tabu import CHOICE, tabu_search
from fjsp.solver.ga import crossover
from fjsp.solver.population import Individual, Population, checked
from fjsp.solver.run import Finished, Run, Search
from fjsp.solver.structures import mixed

BROOD = 8  # children an iteration, and so the most workers that can be busy
ELDERS = 8
SEARCHES = 200  # tabu searches that the budget is spread over
SHORTEST, LONGEST = 300, 200_000  # moves in one of them
SPACING = 0.5
KNOBS = np.array([2,4,2,1,0,1,0,0])


def S9(run: Run) -> Search:
    return mixed(Breeder, Tabu(run))(run)


class Breeder:
    """Crosses elders, which are kept a distance apart that shrinks to nothing with the budget."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.populations = [run.populate(BROOD)]
        self.elders: list[Individual] = []
        self.founded = False
        self.spread = 0.0

    def step(self) -> None:
        run, brood = self.run, self.populations[0]
        if self.founded:
            self.select([*brood, *self.elders])  # so that the young win ties
        self.founded = True
        if len(self.elders) < ELDERS:
            for row in range(len(brood)):
                brood[row] = run.evaluate(self.balanced())
        else:
            for row, pick in enumerate(run.rng.permutation(len(self.elders))[: len(brood)]):
                brood[row] = self.elders[pick]
            crossover(run, brood, surely=True)

    def balanced(self) -> np.ndarray:
        """Jobs in random order; each operation takes a machine that is quick and not yet loaded."""
        run, jobs = self.run, self.run.instance.jobs
        run._allowance(1)
        load, haste = [0] * len(run.instance.machine_labels), int(run.rng.integers(1, 20))
        genes: list[list[int]] = [[] for _ in jobs]
        for job in run.rng.permutation(len(jobs)):
            for options in jobs[job]:
                costs = [load[machine] + haste * time for machine, time in options]
                genes[job].append(costs.index(min(costs)))
                machine, time = options[genes[job][-1]]
                load[machine] += time
        return np.concatenate([*genes, run.rng.permutation(run._shop.operations["job"])])

    def select(self, pool: list[Individual]) -> None:
        pool.sort(key=lambda individual: individual.makespan)
        genes = np.array([individual.genes for individual in pool])
        machines, sequence = np.hsplit(genes, 2)
        places = sequence.argsort(kind="stable") / sequence.shape[1]
        apart = (machines[:, None] != machines).mean(2) + abs(places[:, None] - places).mean(2)
        self.spread = self.spread or apart.mean()
        least = SPACING * self.spread * (1 - self.run.progress)
        kept = [0]
        while len(kept) < min(ELDERS, len(pool)):
            nearest = apart[kept].min(0)
            nearest[kept] = -1
            kept.append(int(np.argmax(nearest > least if nearest.max() > least else nearest)))
        self.elders = [pool[row] for row in kept]


class Tabu:
    """Improves every individual. Each move counts as one individual; its estimates do not.

    Each search has its own random stream, so under a TIN the workers change only the time.
    """

    def __init__(self, run: Run) -> None:
        self.bound = lower_bound(run.instance)

    def __call__(self, run: Run, population: Population) -> None:
        self.stop_at_bound(run)
        size = len(population)
        budget = run.evaluations / run.progress
        moves = min(max(SHORTEST, int(budget / SEARCHES)), LONGEST, run._allowance(2 * size) // size - 1)
        seeds = run.rng.integers(2**64, size=(size, 1), dtype=np.uint64)
        stops = np.zeros((size, 1), np.int64)
        with ThreadPoolExecutor(run._workers) as pool:
            futures = [
                pool.submit(self.search, run, population[row], seeds[row], moves, stops[row])
                if False else pool.submit(self.search, run, self.start(run, population[row]), seeds[row], moves, stops[row])
                for row in range(size)
            ]
            try:
                for row, future in enumerate(futures):
                    while not wait([future], 0.01).done:
                        stops |= run._halted
                    genes, made = future.result()
                    population[row] = found = checked(run._shop, genes)
                    run._count(found, made + 1, found.makespan)
                    self.stop_at_bound(run)
                    stops |= run._halted
            finally:
                stops[:] = 1

    def stop_at_bound(self, run: Run) -> None:
        if run.best.makespan <= self.bound:
            raise Finished

    def start(self, run, individual):
        genes = checked(run._shop, individual.genes).genes
        operations = run._shop.operations
        start = operations["start"]
        time = run._shop.options["time"][operations["first"] + genes[: len(start)]]
        return genes, np.lexsort((time, start)).astype(np.uint16)

    def search(self, run, start, seed, moves, stop):
        genes, order = start
        made = tabu_search(run._shop, build_graph(run._shop), seed.copy(), np.zeros(1, CHOICE), genes, order, moves, self.bound, stop, KNOBS)
        return genes, made
