"""One run: its random stream, its budget and the best individual so far."""

import hashlib
import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from fjsp.errors import InputError
from fjsp.instance import Instance
from fjsp.solver.kernels.decode import NEVER
from fjsp.solver.kernels.generations import mutate, random_generation
from fjsp.solver.kernels.shop import build_shop
from fjsp.solver.parameters import Parameters
from fjsp.solver.population import Individual, Population, checked

MAX_TIN = 10**15
MAX_IDLE_STEPS = 100_000


class Search(Protocol):
    """All that a structure needs of the algorithm inside it."""

    @property
    def populations(self) -> Sequence[Population]: ...

    def step(self) -> None:
        """One iteration."""


Algorithm = Callable[["Run"], Search]


class Finished(BaseException):
    """Ends a search from within. Not an Exception, so that no algorithm swallows it."""


def stream(seed: int, instance: Instance, algorithm: str, tin: int | None, run: int) -> int:
    """The seed of one run. Nothing else, such as job order or cores, enters it."""
    key = repr((seed, instance.digest, algorithm, tin, run))
    return int.from_bytes(hashlib.sha256(key.encode()).digest()[:16])


class Run:
    """What an algorithm works with. Each individual it evaluates counts toward the TIN.

    Algorithms may read `instance`, `parameters`, `rng`, `evaluations`, `best` and `progress`,
    and call `populate`, `mutate` and `evaluate`. Mutating alone counts nothing.
    """

    def __init__(
        self,
        instance: Instance,
        seed: int,
        tin: int | None = None,
        time_limit: float | None = None,
        parameters: Parameters | None = None,
        workers: int = 1,
        shortcuts: bool = True,
    ) -> None:
        self.instance = instance
        self.parameters = parameters or Parameters()
        self.evaluations = 0
        self.best = Individual(np.zeros(0, np.uint16), NEVER)
        search, kernels, self._measuring = np.random.SeedSequence(seed).spawn(3)
        self.rng = np.random.default_rng(search)
        self._bits = kernels.generate_state(1, np.uint64)
        self._shop = build_shop(instance.jobs, shortcuts)
        self._tin, self._time_limit, self._workers = tin or MAX_TIN, time_limit, workers
        self._stop = False
        self._iteration = self._iterations = self._best_iteration = 0
        self._trace: list[tuple[int, int, float]] = []  # evaluations, best makespan, seconds
        self._scale, self._source = 1.0, list[Population]()
        self._started = time.perf_counter()

    @property
    def progress(self) -> float:
        """The share of the budget that is used: Inow / Imax in Eq. 11."""
        share = self.evaluations / self._tin
        return min(1, max(share, self._seconds / self._time_limit)) if self._time_limit else share

    def populate(self, size: int, capacity: int | None = None) -> Population:
        """Step 1-1: a population of random individuals, with room for `capacity`."""
        if not 1 <= size <= (capacity or size):
            raise InputError(f"cannot make {size} individuals with room for {capacity or size}")
        size, capacity = (max(1, round(n * self._scale)) for n in (size, capacity or size))
        population = Population(self._shop, capacity)
        genes, makespans = population._genes, population._makespans
        for source in self._source:
            top_genes, top_makespans = source._top(size - len(population))
            rows = slice(len(population), len(population) + len(top_makespans))
            genes[rows], makespans[rows], population._size = top_genes, top_makespans, rows.stop
        if len(population) < size:
            rows = slice(len(population), min(size, len(population) + self._allowance(1)))
            outcome = random_generation(self._shop, self._bits, genes[rows], makespans[rows])
            population._size = rows.stop
            self._count(population, *outcome)
        return population

    def mutate(self, genes: ArrayLike, times: int = 1) -> np.ndarray:
        """A copy of `genes` after both mutations of section 4.4, `times` over."""
        mutant = checked(self._shop, genes).genes
        mutate(self._shop, self._bits, mutant, times)
        return mutant

    def evaluate(self, genes: ArrayLike) -> Individual:
        """Decodes one chromosome. When the budget is spent, this call ends the search."""
        self._allowance(1)
        individual = checked(self._shop, genes)
        self._count(individual, 1, individual.makespan)
        return individual

    def _start(self, algorithm: Algorithm) -> Search:
        """Sets an algorithm up, and checks that the kernels can trust its populations."""
        search = algorithm(self)
        populations = getattr(search, "populations", None)
        if not (
            hasattr(search, "step")
            and isinstance(populations, Sequence)
            and all(getattr(p, "_shop", None) is self._shop for p in populations)
        ):
            raise InputError(
                f"{type(search).__name__} is not a search: it needs a step() method, "
                "and `populations`, a list of what run.populate gave"
            )
        return search

    def _search(self, algorithm: Algorithm) -> Sequence[Population]:
        """Runs an algorithm to the end of the budget and gives its final populations."""
        search, idle = None, 0
        with suppress(Finished):
            search = self._start(algorithm)
            while idle < MAX_IDLE_STEPS:
                self._iteration += 1
                search.step()
                idle = self._iteration - self._iterations
            raise InputError("the algorithm's step() evaluates nothing: call run.evaluate in it")
        return search.populations if search else []

    @property
    def _seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def _halted(self) -> bool:
        return self._stop or self._seconds >= (self._time_limit or math.inf)

    def _allowance(self, needed: int) -> int:
        """The individuals that are left; ends the search if they are too few."""
        left = self._tin - self.evaluations
        if left < needed or (self._halted and self.evaluations):
            raise Finished
        return left

    def _count(self, found: Population | Individual, evaluations: int, makespan: int) -> None:
        """Books a batch of individuals, after which the best in `found` has this makespan."""
        self.evaluations += evaluations
        if evaluations:
            self._iterations = self._iteration
        if makespan < self.best.makespan:
            best = found.best() if isinstance(found, Population) else found
            self.best = Individual(best.genes.copy(), makespan)
            self._best_iteration = self._iteration
            self._trace.append((self.evaluations, makespan, self._seconds))

    @contextmanager
    def _founding(self, scale: float = 1, source: Sequence[Population] = ()) -> Iterator[None]:
        """Meanwhile, new populations are scaled, and start from the best of `source`."""
        before = self._scale, self._source
        self._scale, self._source = self._scale * scale, list(source) or self._source
        try:
            yield
        finally:
            self._scale, self._source = before
