"""S9: a genetic algorithm whose children are improved by tabu search (after Li and Gao, 2016).

A genetic algorithm that improves every child by local search is called memetic. In each iteration,
`Breeder` makes a brood of children, and `TabuOperator` then improves each of them. They are the
*base* and the *operator* of the paper's mixed structure, which calls the two in turn.

A chromosome of N operations has N *machine genes*, each an index into an operation's eligible
machines. Then come N *operation genes*: job numbers, where a job's k-th appearance stands for its
k-th operation. The *founders* are the first brood, which has no parents.

A run's budget is a time limit or a TIN. `run.progress` is the share of it that is spent.
"""

from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from functools import partial
from typing import NamedTuple

import numpy as np

from fjsp.extensions.kernels.graph import build_graph
from fjsp.extensions.kernels.moves import SEARCH_STATE
from fjsp.extensions.kernels.settings import Settings
from fjsp.extensions.kernels.tabu import tabu_search
from fjsp.problem.bounds import lower_bound
from fjsp.solver.individual import Individual, checked_chromosome
from fjsp.solver.population import Population
from fjsp.solver.run import Run, Search
from fjsp.solver.structures import mixed

BROOD_SIZE = 8  # children an iteration, and so the most workers that can be busy
CUT_RANGE = (0.2, 0.8)  # where crossover cuts a parent's schedule, as shares of its makespan
TIME_WEIGHT_RANGE = (1, 40)  # how much a founder prefers a quick machine to an idle one
MIN_MOVES = 300  # of a tabu search
MAX_MOVES = 200_000
POLL_SECONDS = 0.01  # between looks at the time limit, while tabu searches run


def S9(run: Run) -> Search:
    """Start S9 with its fitted settings."""
    return memetic(run, Settings())


def memetic(run: Run, settings: Settings) -> Search:
    """Start S9 with the given settings."""
    algorithm = mixed(partial(Breeder, settings), TabuOperator(run, settings))
    return algorithm(run)


def start_times(run: Run, individual: Individual) -> np.ndarray:
    """Return the time at which each operation starts in an individual's schedule."""
    checked_chromosome(run.shop, individual.genes)  # decoding leaves the times in the shop
    return run.shop.operations["start"].copy()


def machine_genes(run: Run, individual: Individual) -> np.ndarray:
    return individual.genes[: len(run.shop.operations)]


def balanced_chromosome(run: Run) -> np.ndarray:
    """Return a random chromosome whose machines have about equal loads.

    The jobs choose in random order. Each operation takes the machine with the least sum of its load
    so far and the operation's weighted time there. The order of the operations is random.
    """
    jobs = run.instance.jobs
    time_weight = int(run.rng.integers(*TIME_WEIGHT_RANGE))
    loads = [0] * len(run.instance.machine_labels)
    genes_by_job: list[list[int]] = [[] for _ in jobs]
    for job in run.rng.permutation(len(jobs)):
        for options in jobs[job]:
            costs = [loads[machine] + time_weight * time for machine, time in options]
            gene = costs.index(min(costs))
            genes_by_job[job].append(gene)
            machine, time = options[gene]
            loads[machine] += time
    operation_genes = run.rng.permutation(run.shop.operations["job"])
    return np.concatenate([*genes_by_job, operation_genes])


def cross_in_time(run: Run, mother: Individual, father: Individual) -> np.ndarray:
    """Return a child that follows its mother's schedule up to a random moment, then its father's.

    The operations that the mother has begun by then keep her machines and her order. The others
    come after them, with the father's machines and in his order.
    """
    mother_starts = start_times(run, mother)
    father_starts = start_times(run, father)
    cut = run.rng.uniform(*CUT_RANGE) * mother.makespan
    from_mother = mother_starts < cut
    machines = np.where(from_mother, machine_genes(run, mother), machine_genes(run, father))
    # Adding the mother's makespan puts all of the father's operations after all of hers.
    priorities = np.where(from_mother, mother_starts, mother.makespan + father_starts)
    order = priorities.argsort(kind="stable")
    return np.append(machines, run.shop.operations["job"][order])


def pairwise_distances(run: Run, individuals: list[Individual]) -> np.ndarray:
    """Return the matrix of distances between the individuals' schedules.

    A distance is the share of operations that are on different machines, plus the mean difference
    between their start times. Each start time is taken as a share of its schedule's makespan.
    """
    machines = np.array([machine_genes(run, individual) for individual in individuals])
    starts = np.array(
        [start_times(run, individual) / max(individual.makespan, 1) for individual in individuals]
    )
    # Broadcasting compares all pairs, in an array by [individual, other individual, operation].
    machine_distances = (machines[:, None] != machines).mean(axis=2)
    start_distances = abs(starts[:, None] - starts).mean(axis=2)
    return machine_distances + start_distances


def spaced_rows(distances: np.ndarray, count: int, least_distance: float) -> list[int]:
    """Pick `count` individuals that are good and far apart, and return their rows in `distances`.

    The rows must be sorted from the best individual to the worst. Each pick is the best that is
    more than `least_distance` away from all earlier picks. If there is no such individual, it is
    the one that is farthest from them.
    """
    picked = [0]
    while len(picked) < count:
        to_nearest_pick = distances[picked].min(axis=0)
        to_nearest_pick[picked] = -1  # so that none is picked twice
        far_enough = np.flatnonzero(to_nearest_pick > least_distance)
        row = far_enough[0] if len(far_enough) else to_nearest_pick.argmax()
        picked.append(int(row))
    return picked


class Breeder:
    """The base of S9, which selects parents and crosses them. Its population is the brood.

    The parents are kept a distance apart that shrinks to nothing over the budget, so the search
    ranges widely at first and closes in at the end.
    """

    def __init__(self, settings: Settings, run: Run) -> None:
        self.run = run
        self.settings = settings
        self.brood = run.populate(BROOD_SIZE)
        self.populations = [self.brood]
        self.parents: list[Individual] = []
        self.is_founded = False
        # The scale of the distance between parents. The first selection that has two different
        # schedules to choose from measures it.
        self.first_mean_distance = 0.0

    def step(self) -> None:
        """Replace the brood: by balanced founders the first time, and later by children."""
        run = self.run
        if not self.is_founded:
            for row in range(len(self.brood)):
                self.brood[row] = run.evaluate(balanced_chromosome(run))
            self.is_founded = True
            return

        self.select_parents()
        # In a random ring, each parent has one child with either neighbour.
        ring = [self.parents[row] for row in run.rng.permutation(len(self.brood))]
        for row in range(len(self.brood)):
            child = cross_in_time(run, mother=ring[row - 1], father=ring[row])
            self.brood[row] = run.evaluate(child)

    def select_parents(self) -> None:
        """Choose the next parents from among the brood and the present parents."""
        pool = [*self.brood, *self.parents]  # in this order, so that the children win ties
        pool.sort(key=lambda individual: individual.makespan)
        distances = pairwise_distances(self.run, pool)
        if not self.first_mean_distance:
            self.first_mean_distance = distances.mean()
        first_least_distance = self.settings.spacing * self.first_mean_distance
        least_distance = first_least_distance * (1 - self.run.progress)
        rows = spaced_rows(distances, len(self.brood), least_distance)
        self.parents = [pool[row] for row in rows]


class StartedSearch(NamedTuple):
    """A tabu search that was handed to a thread."""

    genes: np.ndarray  # which the search overwrites with the best that it finds
    moves_made: Future[int]


class TabuOperator:
    """The operator of S9, which improves every individual of a population by tabu search.

    Each move that is made counts as one individual. Moves that are only estimated do not count.

    The searches run in `run.workers` threads. Each search has a random stream to itself, and
    results are counted in the population's order. So under a TIN, the number of workers changes
    only the time.
    """

    def __init__(self, run: Run, settings: Settings) -> None:
        self.settings = settings
        self.lower_bound = lower_bound(run.instance)

    def __call__(self, run: Run, population: Population) -> None:
        """Replace each individual by the result of its search. End the run at the lower bound."""
        run.budget.finish_at(self.lower_bound)  # raises `Finished` if the best has reached it
        max_moves = self.moves_per_search(run, len(population))
        stop_flag = np.zeros(1, np.int64)  # an array, so that running kernels see it change
        with ThreadPoolExecutor(run.workers) as threads:
            try:
                searches = [
                    self.start_search(threads, run, individual, max_moves, stop_flag)
                    for individual in population
                ]
                for row, search in enumerate(searches):
                    while not wait([search.moves_made], POLL_SECONDS).done:
                        if run.budget.halted:  # out of time, or interrupted
                            stop_flag[0] = 1
                    improved = checked_chromosome(run.shop, search.genes)
                    population[row] = improved
                    evaluations = search.moves_made.result() + 1  # decoding the result is one more
                    run.budget.count(improved, evaluations, improved.makespan)
                    run.budget.finish_at(self.lower_bound)
            finally:
                # If the run ends early, the pool still waits for its threads. So stop them.
                stop_flag[0] = 1

    def moves_per_search(self, run: Run, search_count: int) -> int:
        """Return the length of the next searches: an equal share of the budget, within limits."""
        # This is the TIN, or under a time limit the individuals to expect at the speed so far.
        whole_budget = run.evaluations / run.progress
        equal_share = round(whole_budget / self.settings.searches)
        wanted = min(max(MIN_MOVES, equal_share), MAX_MOVES)
        # A search needs at least two individuals: one move, and the decoding of its result.
        # `allowance` ends the run if fewer are left.
        individuals_left = run.budget.allowance(2 * search_count)
        affordable = individuals_left // search_count - 1  # less the one for decoding
        return min(wanted, affordable)

    def start_search(
        self,
        threads: Executor,
        run: Run,
        individual: Individual,
        max_moves: int,
        stop_flag: np.ndarray,
    ) -> StartedSearch:
        """Start a tabu search on a copy of an individual, with a graph and a seed to itself."""
        shop = run.shop
        genes = individual.genes.copy()
        chosen_options = shop.operations["first"] + machine_genes(run, individual)
        times = shop.options["time"][chosen_options]
        # Sort by start, and then by time. An operation that takes no time must come before another
        # that starts with it, since that one may be waiting for it.
        start_order = np.lexsort((times, start_times(run, individual))).astype(np.uint16)
        random_state = run.rng.integers(2**64, size=1, dtype=np.uint64)
        moves_made = threads.submit(
            tabu_search,
            shop,
            build_graph(shop),
            self.settings,
            random_state,
            np.zeros(1, SEARCH_STATE),
            genes,
            start_order,
            max_moves,
            self.lower_bound,
            stop_flag,
        )
        return StartedSearch(genes, moves_made)
