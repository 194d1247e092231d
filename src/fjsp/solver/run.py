"""One run, as an algorithm sees it."""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from fjsp.errors import InputError, whole_number
from fjsp.problem.instance import Instance
from fjsp.problem.schedule import Schedule
from fjsp.solver import keys as random_keys
from fjsp.solver.budget import Budget, Finished
from fjsp.solver.kernels.batches import cross_rows, decode_rows, mutate_rows
from fjsp.solver.kernels.generations import random_generation
from fjsp.solver.kernels.shop import build_shop
from fjsp.solver.parameters import Parameters, split_settings
from fjsp.solver.population import (
    Individual,
    Population,
    as_array,
    checked,
    checked_rows,
    verified,
)

MAX_IDLE_STEPS = 100_000


class Search(Protocol):
    """All that a structure needs of the algorithm inside it."""

    @property
    def populations(self) -> Sequence[Population]: ...

    def step(self) -> None:
        """One iteration."""


Algorithm = Callable[["Run"], Search]


@dataclass(frozen=True)
class Configured:
    algorithm: Algorithm
    changes: dict[str, Any]  # to Table 2

    def __call__(self, run: "Run") -> Search:
        return run.start(self)


def with_parameters(algorithm: Algorithm, /, **settings: Any) -> Algorithm:
    """The algorithm with settings that no other member of a structure sees.

    They are names of `Parameters`, or other keyword arguments of the algorithm itself.
    """
    base = algorithm if isinstance(algorithm, Configured) else Configured(algorithm, {})
    changes, own = split_settings(base.algorithm, settings)
    return Configured(partial(base.algorithm, **own), base.changes | changes)


def stream(seed: int, instance: Instance, algorithm: str, limit: float | None, run: int) -> int:
    """The seed of one run. Nothing else, such as job order or cores, enters it."""
    key = repr((seed, instance.digest, algorithm, limit, run))
    return int.from_bytes(hashlib.sha256(key.encode()).digest()[:16])


class Run:
    """What an algorithm works with. Only `populate` and the two `evaluate`s count toward the TIN.

    Each member of a structure has a Run of its own, which shares all but its settings.
    `shop`, `bits` and `budget` are for algorithms with compiled kernels: see docs/development.md.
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
        self.workers = whole_number("workers", workers, 1, 1024)
        search, kernels, self.measuring_seed = np.random.SeedSequence(seed).spawn(3)
        self.rng = np.random.default_rng(search)
        self.bits = kernels.generate_state(1, np.uint64)
        self.shop = build_shop(instance.jobs, shortcuts)
        self.algorithm: Algorithm | None = None
        self.members: list[Run] = []  # shared: all that were started, at any depth
        self.scale, self.source = 1.0, list[Population]()  # as `start` describes them
        self.budget = Budget(tin, time_limit)
        self.span = (0.0, 1.0)  # the part of the budget that `progress` refers to
        self._recent: list[np.ndarray] = []  # shared: the last rows evaluated, and their makespans

    @property
    def evaluations(self) -> int:
        return self.budget.evaluations

    @evaluations.setter
    def evaluations(self, count: int) -> None:
        self.budget.evaluations = count

    @property
    def best(self) -> Individual:
        return self.budget.best

    @property
    def progress(self) -> float:
        """The share of the budget that is used: Inow / Imax in Eq. 11."""
        first, last = self.span
        return min(1, (self.budget.progress - first) / (last - first))

    def populate(self, size: int, capacity: int | None = None) -> Population:
        """Step 1-1: a population of random individuals, with room for `capacity`."""
        if not 1 <= size <= (capacity or size):
            raise InputError(f"cannot make {size} individuals with room for {capacity or size}")
        size, capacity = (max(1, round(n * self.scale)) for n in (size, capacity or size))
        population = Population(self.shop, capacity, self._recent)
        genes, makespans, _ = population.storage
        for source in self.source:
            top_genes, top_makespans = source.top(size - len(population))
            rows = slice(len(population), len(population) + len(top_makespans))
            genes[rows], makespans[rows], population.size = top_genes, top_makespans, rows.stop
        if len(population) < size:
            rows = slice(len(population), min(size, len(population) + self.budget.allowance(1)))
            outcome = random_generation(self.shop, self.bits, genes[rows], makespans[rows])
            population.size = rows.stop
            self.budget.count(population, *outcome)
        return population

    def mutate(self, genes: ArrayLike, times: int = 1) -> np.ndarray:
        """A copy of a chromosome or of each row, with both mutations of 4.4, `times` over."""
        mutants = self._copied(genes)
        mutate_rows(self.shop, self.bits, np.atleast_2d(mutants), times)
        return mutants

    def cross(self, one: ArrayLike, two: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """The children of two chromosomes, or of each pair of rows, as in section 4.3."""
        children = self._copied(one), self._copied(two)
        if children[0].shape != children[1].shape:
            raise InputError(
                f"cannot pair parents of the shapes {np.shape(one)} and {np.shape(two)}"
            )
        cross_rows(self.shop, self.bits, *np.atleast_2d(*children))
        return children

    def _copied(self, genes: ArrayLike) -> np.ndarray:
        return (
            checked(self.shop, genes).genes
            if as_array(genes).ndim == 1
            else checked_rows(self.shop, genes)
        )

    def from_keys(self, keys: ArrayLike) -> np.ndarray:
        """The chromosome that 2N real numbers stand for, or one for each row of them."""
        return random_keys.from_keys(self.shop, keys)

    def to_keys(self, genes: ArrayLike) -> np.ndarray:
        """Keys that `from_keys` turns into this chromosome, or into each row."""
        return random_keys.to_keys(self.shop, self._copied(genes))

    def schedule(self, individual: Individual) -> Schedule:
        """The schedule of an evaluated individual, with its `slots` and `critical_path()`."""
        return Schedule.decode(self.instance, verified(self.shop, individual).genes, self.shop)

    def evaluate_many(self, genes: ArrayLike) -> np.ndarray:
        """Each row's makespan. If only some fit into the TIN, they count and the search ends."""
        rows = checked_rows(self.shop, genes)
        makespans = np.empty(min(len(rows), self.budget.allowance(1)), np.int64)
        decode_rows(self.shop, rows[: len(makespans)], makespans)
        if len(makespans):
            best = Individual(rows[makespans.argmin()], int(makespans.min()))
            self.budget.count(best, len(makespans), best.makespan)
        if len(makespans) < len(rows):
            raise Finished
        self._recent[:] = rows, makespans.copy()
        return makespans

    def evaluate(self, genes: ArrayLike) -> Individual:
        """Decodes one chromosome. When the budget is spent, this call ends the search."""
        self.budget.allowance(1)
        individual = checked(self.shop, genes)
        self.budget.count(individual, 1, individual.makespan)
        return individual

    def start(
        self, algorithm: Algorithm, scale: float = 1, source: Sequence[Population] = ()
    ) -> Search:
        """Sets up a member of a structure.

        The populations that it makes meanwhile are scaled, and start from the best of `source`.
        """
        member = copy(self)
        member.scale, member.source = self.scale * scale, list(source) or self.source
        self.members.append(member)
        return _set_up(member, algorithm)

    def search(self, algorithm: Algorithm) -> Sequence[Population]:
        """Runs an algorithm to the end of the budget and gives its final populations."""
        search, budget = None, self.budget
        with suppress(Finished):
            search = _set_up(self, algorithm)
            while budget.iteration - budget.last_iteration < MAX_IDLE_STEPS:
                budget.iteration += 1
                search.step()
            raise InputError("the algorithm's step() evaluates nothing: call run.evaluate in it")
        return search.populations if search else []


def _set_up(run: Run, algorithm: Algorithm) -> Search:
    """Starts an algorithm, and checks that the kernels can trust its populations."""
    if isinstance(algorithm, Configured):
        run.parameters = replace(run.parameters, **algorithm.changes)
        algorithm = algorithm.algorithm
    run.algorithm = algorithm
    search = algorithm(run)
    run.scale, run.source = 1.0, []
    populations = getattr(search, "populations", None)
    if not (
        hasattr(search, "step")
        and isinstance(populations, Sequence)
        and all(getattr(p, "shop", None) is run.shop for p in populations)
    ):
        raise InputError(
            f"{type(search).__name__} is not a search: it needs a step() method, "
            "and `populations`, a list of what run.populate gave"
        )
    return search
