"""One run, as an algorithm sees it, and what a run asks of an algorithm.

An *algorithm* is a function or class that takes a `Run` and gives a `Search`. The run then calls
the search's `step` until an evaluation finds the budget spent, and raises `Finished`.

A *structure*, such as `parallel`, is an algorithm that is made of others, its *members*. The
*kernels* are the compiled inner loops. Sections, steps, equations and tables are the paper's.
"""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NoReturn, Protocol

import numpy as np
from numpy.typing import ArrayLike

from fjsp.errors import InputError, whole_number
from fjsp.problem.instance import Instance
from fjsp.problem.schedule import Schedule
from fjsp.solver import keys as random_keys
from fjsp.solver.budget import OTHER_PROCESS, Budget, Finished
from fjsp.solver.individual import (
    Individual,
    as_array,
    checked_chromosome,
    checked_individual,
    checked_rows,
)
from fjsp.solver.kernels.batches import cross_rows, decode_rows, mutate_rows
from fjsp.solver.kernels.generations import random_generation
from fjsp.solver.kernels.shop import build_shop
from fjsp.solver.overriding import OPERATORS, checked_genes
from fjsp.solver.parameters import Parameters, refuse_plain_search, split_settings
from fjsp.solver.population import Population, RecentBatch

MAX_WORKERS = 1024
MAX_IDLE_STEPS = 100_000  # steps in a row that evaluate nothing, before a search counts as stuck
SEED_BYTES = 16


class Search(Protocol):
    """An algorithm under way: all that a run or a structure needs of it.

    An algorithm is a function or class that takes a `Run` and gives an object with `populations`
    and a `step` method. It need not inherit from this class. Its other arguments are its settings,
    which `with_parameters` sets.

    Examples
    --------
    A hill-climber, which works alone and in every structure:

    >>> import fjsp
    >>> class Climber:
    ...     def __init__(self, run):
    ...         self.run = run
    ...         self.populations = [run.populate(1)]
    ...
    ...     def step(self):
    ...         population = self.populations[0]
    ...         neighbour = self.run.evaluate(self.run.mutate(population[0].genes))
    ...         if neighbour.makespan <= population[0].makespan:
    ...             population[0] = neighbour
    >>> fjsp.solve("K1", Climber, tin=500).evaluations
    500
    """

    @property
    def populations(self) -> Sequence[Population]:
        """Its populations, from `Run.populate`. A structure may write to them between steps."""

    def step(self) -> None:
        """Do one iteration. It need not watch the budget: an evaluation beyond it never returns."""


Algorithm = Callable[["Run"], Search]


@dataclass(frozen=True)
class Configured:
    """An algorithm with changes to the run's `Parameters` that hold for it alone."""

    algorithm: Algorithm
    changes: dict[str, Any]

    def __call__(self, run: "Run") -> Search:
        """Start the algorithm on a copy of the run, so that the changes reach no other."""
        return run.start(self)


def with_parameters(algorithm: Algorithm, /, **settings: Any) -> Algorithm:
    """Return an algorithm with settings of its own, which no other member of a structure sees.

    Parameters
    ----------
    algorithm : callable
        Any algorithm, such as `GA`, a structure, or the result of this function.
    **settings
        Names of `Parameters`, or keyword arguments of the algorithm itself. Their values are
        checked when the algorithm starts.

    Returns
    -------
    callable
        An algorithm, for `solve` or for a structure.

    Raises
    ------
    InputError
        If a name is neither a setting of `Parameters` nor an argument of the algorithm, or is both.

    Examples
    --------
    >>> import fjsp
    >>> small_ga = fjsp.with_parameters(fjsp.GA, ga_population=20)
    >>> run = fjsp.Run(fjsp.read("K1"), seed=1, tin=1000)
    >>> [len(population) for population in run.search(fjsp.parallel(small_ga, fjsp.GA))]
    [20, 100]
    """
    earlier = algorithm if isinstance(algorithm, Configured) else Configured(algorithm, {})
    changes, arguments = split_settings(earlier.algorithm, settings)
    return Configured(partial(earlier.algorithm, **arguments), earlier.changes | changes)


def stream(seed: int, instance: Instance, algorithm: str, limit: float | None, run: int) -> int:
    """Return the seed of one run of a study, by hashing all that names the run.

    `limit` is its TIN or time limit, and `run` its number. Nothing else enters the seed, so neither
    the order of the jobs nor the number of cores can change a result.
    """
    key = repr((seed, instance.digest, algorithm, limit, run))
    digest = hashlib.sha256(key.encode()).digest()
    return int.from_bytes(digest[:SEED_BYTES])


class Run:
    """All that an algorithm works with: the instance, the operators, and a budget.

    `solve` makes a run and passes it to the algorithm. Only `populate`, `evaluate` and
    `evaluate_many` count toward the TIN. When the budget is spent, they end the search and do not
    return. Every chromosome that is passed in is checked and copied; `Individual` has its layout.

    Each member of a structure has a Run of its own, which shares all but its settings. A deep copy
    is the run itself, and a run cannot go to another process, so every evaluation is counted.

    Parameters
    ----------
    instance : Instance
        The problem to solve.
    seed : int
        The seed of all random numbers.
    tin : int, optional
        The total number of individuals that may be evaluated. By default there is no limit.
    time_limit : float, optional
        The seconds that the run may take from now on. By default there is no limit.
    parameters : Parameters, optional
        The settings of Table 2, by default the literal ones, `Parameters()`.
    workers : int, default 1
        The threads that an algorithm may use. The paper's algorithms use one.
    shortcuts : bool, default True
        If False, every individual is decoded in full by the general decoder. That is slower, and
        gives the same results.

    Attributes
    ----------
    instance, parameters, workers
        As given.
    rng : numpy.random.Generator
        The only random generator that an algorithm should use, so that its runs can be repeated.

    Raises
    ------
    InputError
        If `tin`, `time_limit` or `workers` is out of range.

    Notes
    -----
    `start`, `search`, `budget`, `span`, `shop` and `bits` are for structures and compiled
    algorithms, and may change between releases: see docs/development.md.

    Examples
    --------
    >>> import fjsp
    >>> run = fjsp.Run(fjsp.read("K1"), seed=1, tin=100)
    >>> parents = run.populate(10).genes
    >>> children, _ = run.cross(parents, parents[::-1])
    >>> makespans = run.evaluate_many(run.mutate(children))
    >>> run.evaluations, run.progress
    (20, 0.2)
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
        self.workers = whole_number("workers", workers, 1, MAX_WORKERS)

        # Python code, the kernels and the measuring of diversity each have a random stream.
        python_seed, kernel_seed, self.measuring_seed = np.random.SeedSequence(seed).spawn(3)
        self.rng = np.random.default_rng(python_seed)
        self.bits = kernel_seed.generate_state(1, np.uint64)  # the kernels' random state

        # `start` makes shallow copies of a run, so the members of a structure share these.
        self.shop = build_shop(instance.jobs, shortcuts)  # the instance as the kernels take it
        self.budget = Budget(tin, time_limit)
        self.members: list[Run] = []  # the runs of all members that were started, at any depth
        self._recent = RecentBatch()  # so that populations need not decode those rows again

        # These may differ from member to member.
        self.parameters = parameters or Parameters()
        self.algorithm: Algorithm | None = None
        # `progress` goes from 0 to 1 between these shares of the budget. A member that runs only in
        # the second half would have (0.5, 1.0).
        self.span = (0.0, 1.0)
        # `start` sets these two for `populate`. They hold only while the algorithm is set up.
        self.scale = 1.0  # a factor on each population's size
        self.source: list[Population] = []  # the populations whose best it starts from

    def __setattr__(self, name: str, value: object) -> None:
        """Refuse a new operator, which the paper's algorithms would never call."""
        if name in OPERATORS:
            raise InputError(
                f"setting run.{name} would not change the paper's algorithms; "
                f"override the method {name} in a subclass of fjsp.GA or fjsp.IWO"
            )
        super().__setattr__(name, value)

    def __copy__(self) -> "Run":
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin

    def __deepcopy__(self, memo: dict[int, Any]) -> "Run":
        """Return the run itself. Some libraries copy what holds it, and would get a new budget."""
        return self

    def __reduce__(self) -> NoReturn:
        raise InputError(OTHER_PROCESS)

    @property
    def evaluations(self) -> int:
        """The individuals that have counted toward the TIN so far."""
        return self.budget.evaluations

    @evaluations.setter
    def evaluations(self, count: int) -> None:
        self.budget.evaluations = count

    @property
    def best(self) -> Individual:
        """The best individual so far, of any member. Before the first, it has no genes."""
        return self.budget.best

    @property
    def progress(self) -> float:
        """The share of the budget that is spent, from 0 to 1. Eq. 11 calls it Inow / Imax."""
        span_start, span_end = self.span
        return min(1, (self.budget.progress - span_start) / (span_end - span_start))

    def populate(
        self,
        size: int,
        capacity: int | None = None,
        initial: Callable[[int], ArrayLike] | None = None,
    ) -> Population:
        """Make a population of new individuals, which count toward the TIN (Step 1-1).

        A structure may scale the population, or fill it from an earlier stage first. Individuals
        from there are not counted again.

        Parameters
        ----------
        size : int
            How many individuals it starts with.
        capacity : int, optional
            How many it has room for, by default `size`.
        initial : callable, optional
            Given a count, it returns so many chromosomes as rows. By default they are random.

        Returns
        -------
        Population
            It is smaller than asked for if the TIN runs out.

        Raises
        ------
        InputError
            If `size` is below 1 or above `capacity`, or `initial` returns bad genes.
        """
        capacity = capacity or size
        if not 1 <= size <= capacity:
            raise InputError(f"cannot make {size} individuals with room for {capacity}")
        size = self._scaled(size)
        population = Population(self.shop, self._scaled(capacity), self._recent)
        for source in self.source:
            _add_best(population, source, size - len(population))
        if len(population) < size:
            self._add_new(population, size - len(population), initial)
        return population

    def _scaled(self, size: int) -> int:
        return max(1, round(size * self.scale))

    def _add_new(
        self, population: Population, count: int, initial: Callable[[int], ArrayLike] | None
    ) -> None:
        """Add this many individuals, random or from `initial`, or as many as the TIN allows."""
        # `allowance(1)` is what is left of the TIN. If nothing is, it ends the search.
        count = min(count, self.budget.allowance(1))
        rows = slice(population.size, population.size + count)
        genes, makespans, _ = population.storage
        if initial is None:
            random_generation(self.shop, self.bits, genes[rows], makespans[rows])
        else:
            genes[rows] = checked_genes(self.shop, initial, initial(count), count)
            decode_rows(self.shop, genes[rows], makespans[rows])
        population.size += count
        self.budget.count(population, count, int(makespans[rows].min()))

    def mutate(self, genes: ArrayLike, times: int = 1) -> np.ndarray:
        """Return a mutated copy of a chromosome, or of each row (section 4.4).

        One mutation gives a random operation a random eligible machine, and swaps two random
        operation genes. Either may happen to change nothing.

        Parameters
        ----------
        genes : array_like of int
            A chromosome, or one in each row.
        times : int, default 1
            The mutations that each chromosome gets.

        Returns
        -------
        numpy.ndarray
            The mutants, in the shape of `genes`. They are not yet evaluated.

        Raises
        ------
        InputError
            If the genes are no chromosomes of the instance.
        """
        mutants = self._checked_copy(genes)
        # The kernel works in place, and `atleast_2d` gives a view, so `mutants` itself changes.
        mutate_rows(self.shop, self.bits, np.atleast_2d(mutants), times, True)  # in both parts
        return mutants

    def cross(self, one: ArrayLike, two: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """Return the children of two chromosomes, or of each pair of rows (section 4.3).

        The machine genes between two random cuts are exchanged. The operation genes are crossed by
        POX: each child keeps a random group of jobs in place, and orders the others as its other
        parent does.

        Parameters
        ----------
        one, two : array_like of int
            The parents: two chromosomes, or two arrays with equally many in their rows.

        Returns
        -------
        tuple of numpy.ndarray
            Two children, or two arrays of them. They are not yet evaluated.

        Raises
        ------
        InputError
            If the parents are no chromosomes of the instance, or differ in shape.
        """
        children_1 = self._checked_copy(one)
        children_2 = self._checked_copy(two)
        if children_1.shape != children_2.shape:
            raise InputError(
                f"cannot pair parents of the shapes {np.shape(one)} and {np.shape(two)}"
            )
        # The kernel turns the copies of the parents into the children, in place.
        cross_rows(self.shop, self.bits, *np.atleast_2d(children_1, children_2))
        return children_1, children_2

    def _checked_copy(self, genes: ArrayLike) -> np.ndarray:
        """Return a copy of a chromosome, or of rows of them, that a kernel can trust."""
        given = as_array(genes)
        if given.ndim == 1:
            return checked_chromosome(self.shop, given).genes
        return checked_rows(self.shop, given)

    def from_keys(self, keys: ArrayLike) -> np.ndarray:
        """Return the chromosome that random keys stand for, so that continuous methods apply.

        Parameters
        ----------
        keys : array_like of float
            With N operations, 2N real numbers, or rows of them. Key i, for i below N, picks
            operation i's machine: the range from 0 to 1 is split evenly among its eligible ones,
            and keys beyond the range count as its ends. Key N + i belongs to operation i's job,
            and sorting these keys gives the order of the job numbers.

        Returns
        -------
        numpy.ndarray
            The genes, in the shape of `keys`.

        Raises
        ------
        InputError
            If the keys have another shape, or are not all finite numbers.

        Examples
        --------
        Two jobs of one operation, each with two eligible machines:

        >>> import fjsp
        >>> instance = fjsp.Instance.from_lists([[{1: 4, 2: 3}], [{1: 2, 2: 5}]])
        >>> fjsp.Run(instance, seed=1).from_keys([0.9, 0.2, 0.7, 0.1]).tolist()
        [1, 0, 1, 0]
        """
        return random_keys.from_keys(self.shop, keys)

    def to_keys(self, genes: ArrayLike) -> np.ndarray:
        """Return random keys that `from_keys` turns into these genes.

        Parameters
        ----------
        genes : array_like of int
            A chromosome, or one in each row.

        Returns
        -------
        numpy.ndarray
            Keys between 0 and 1, in the shape of `genes`.

        Raises
        ------
        InputError
            If the genes are no chromosomes of the instance.
        """
        return random_keys.to_keys(self.shop, self._checked_copy(genes))

    def schedule(self, individual: Individual) -> Schedule:
        """Return the schedule of an evaluated individual. This does not count toward the TIN.

        Parameters
        ----------
        individual : Individual
            One that `evaluate` or a population gave.

        Returns
        -------
        Schedule
            Its `slots[i]` has operation i's `machine`, `start` and `end`, and its `critical_path()`
            lists operations that run back to back up to the makespan.

        Raises
        ------
        InputError
            If this is no individual, or its genes changed since they were evaluated.
        """
        genes = checked_individual(self.shop, individual).genes
        return Schedule.decode(self.instance, genes, self.shop)

    def evaluate_many(self, genes: ArrayLike) -> np.ndarray:
        """Return the makespan of each row, from one compiled call. Each counts toward the TIN.

        If only the first rows fit into the TIN, those are evaluated, and then the search ends.

        Parameters
        ----------
        genes : array_like of int
            A chromosome in each row.

        Returns
        -------
        numpy.ndarray of int
            The makespans, in ticks.

        Raises
        ------
        InputError
            If this is no 2-D array, or a row is no chromosome of the instance.
        """
        rows = checked_rows(self.shop, genes)
        count = min(len(rows), self.budget.allowance(1))  # as many as are left of the TIN
        makespans = np.empty(count, np.int64)
        decode_rows(self.shop, rows[:count], makespans)
        if count > 0:
            best_row = makespans.argmin()
            best = Individual(rows[best_row], makespans.item(best_row))
            self.budget.count(best, count, best.makespan)
        if count < len(rows):
            raise Finished
        self._recent.genes = rows
        self._recent.makespans = makespans.copy()  # the caller may change what it gets
        return makespans

    def evaluate(self, genes: ArrayLike) -> Individual:
        """Decode one chromosome, which counts toward the TIN.

        If the budget is spent, this call ends the search. For many chromosomes, `evaluate_many` is
        much faster.

        Parameters
        ----------
        genes : array_like of int
            A chromosome.

        Returns
        -------
        Individual
            A copy of the genes, with their makespan in ticks.

        Raises
        ------
        InputError
            If the genes are no chromosome of the instance.
        """
        self.budget.allowance(1)  # raises Finished if the budget is spent
        individual = checked_chromosome(self.shop, genes)
        self.budget.count(individual, 1, individual.makespan)
        return individual

    def start(
        self, algorithm: Algorithm, scale: float = 1, source: Sequence[Population] = ()
    ) -> Search:
        """Set up a member of a structure, with a Run of its own that shares this one's budget.

        Parameters
        ----------
        algorithm : callable
            The member.
        scale : float, default 1
            A factor on the size of each population that it makes while it is set up.
        source : sequence of Population, optional
            Populations whose best individuals those start with, ahead of any random ones.

        Returns
        -------
        Search
            The member, ready for its first step.

        Raises
        ------
        InputError
            If the algorithm gives no `Search`, or its settings are out of range.
        """
        member_run = copy(self)
        # In nested structures, the factors multiply and an outer source is passed on.
        member_run.scale = self.scale * scale
        member_run.source = list(source) or self.source
        self.members.append(member_run)
        return _set_up(member_run, algorithm)

    def search(self, algorithm: Algorithm) -> Sequence[Population]:
        """Run an algorithm until the budget is spent. The result is then in `best`.

        Parameters
        ----------
        algorithm : callable
            A function or class that takes this run and gives a `Search`.

        Returns
        -------
        sequence of Population
            Its final populations, or none if the budget ran out while it was set up.

        Raises
        ------
        InputError
            If the algorithm gives no `Search`, its settings are out of range, or its steps
            evaluate nothing.
        """
        budget = self.budget
        search = None
        with suppress(Finished):  # the normal way out of the loop
            search = _set_up(self, algorithm)
            # `last_iteration` is the last that evaluated an individual.
            while budget.iteration - budget.last_iteration < MAX_IDLE_STEPS:
                budget.iteration += 1
                search.step()
            raise InputError("the algorithm's step() evaluates nothing: call run.evaluate in it")
        return search.populations if search else []


def _add_best(population: Population, source: Population, count: int) -> None:
    """Add copies of the best `count` individuals of `source`, or of all if it has fewer."""
    genes, makespans = source.top(count)
    rows = slice(population.size, population.size + len(makespans))
    population.storage.genes[rows] = genes
    population.storage.makespans[rows] = makespans
    population.size = rows.stop


def _set_up(run: Run, algorithm: Algorithm) -> Search:
    """Apply an algorithm's own settings to its run, and start it there."""
    if isinstance(algorithm, Configured):
        run.parameters = replace(run.parameters, **algorithm.changes)
        algorithm = algorithm.algorithm
    refuse_plain_search(algorithm)
    run.algorithm = algorithm
    search = algorithm(run)
    # A population that it makes later, in a step, is neither scaled nor filled from a source.
    run.scale = 1.0
    run.source = []
    if not _is_search_of(run, search):
        raise InputError(
            f"{type(search).__name__} is not a search: it needs a step() method, "
            "and `populations`, a list of what run.populate gave"
        )
    return search


def _is_search_of(run: Run, search: object) -> bool:
    """Tell whether this is a `Search` whose populations all came from this run's `populate`.

    Those have the run's very `shop`. Another's could hold genes that the kernels would misread.
    """
    populations = getattr(search, "populations", None)
    if not hasattr(search, "step") or not isinstance(populations, Sequence):
        return False
    return all(getattr(population, "shop", None) is run.shop for population in populations)
