"""Sections 3.3 to 3.6: the structures. Each takes algorithms and gives an algorithm.

The fifth structure, discrete, is the integer encoding that they all share.

An *algorithm* takes a `Run` and gives a `Search`, an object with `populations` and a `step` method.
The paper has two basic ones: the genetic algorithm (GA), and invasive weed optimisation (IWO),
whose individuals are called weeds. It names these and their five combinations S1 to S7.

A population's *elite* is its best individual.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from fjsp.errors import InputError
from fjsp.solver.mixing import Cross, crossover
from fjsp.solver.population import Population
from fjsp.solver.run import Algorithm, Run, Search

Operator = Callable[[Run, Population], None]


def multipopulation(base: Algorithm) -> Algorithm:
    """Run several populations of one algorithm, which exchange their elites (section 3.3).

    The settings `islands` and `island_size` give their number and size. They exchange elites as
    the members of `parallel` do. S3 is `multipopulation(GA)`, and S4 `multipopulation(IWO)`.

    Parameters
    ----------
    base : callable
        The algorithm of every population.

    Returns
    -------
    callable
        An algorithm, for `solve` or for another structure.

    Examples
    --------
    >>> import fjsp
    >>> run = fjsp.Run(fjsp.read("K1"), seed=1, tin=1000)
    >>> [len(island) for island in run.search(fjsp.multipopulation(fjsp.GA))]
    [100, 100, 100]
    """

    def start(run: Run) -> Search:
        return _Parallel([base] * run.parameters.islands, run.parameters.island_size, run)

    return start


def parallel(*members: Algorithm) -> Algorithm:
    """Run different algorithms side by side, which exchange their elites (section 3.5).

    In an iteration, each member takes one step in turn. After every `migration_interval`
    iterations, a copy of each population's best individual goes to all the others. The settings
    `migrant_admitted` and `migrant_replaces` say when it gets in, and in whose place. Migrants do
    not count toward the TIN. S6 is `parallel(GA, IWO)`.

    Parameters
    ----------
    *members : callable
        The algorithms. They share one budget.

    Returns
    -------
    callable
        An algorithm, for `solve` or for another structure.

    Examples
    --------
    >>> import fjsp
    >>> fjsp.solve("K1", fjsp.parallel(fjsp.GA, fjsp.IWO), tin=5000).makespan
    11
    """
    scale = 1  # every population keeps its full size
    return partial(_Parallel, members, scale)


def mixed(base: Algorithm, operator: Operator = crossover, cross: Cross | None = None) -> Algorithm:
    """Run one algorithm, with an operator of another after each iteration (section 3.4).

    The operator is applied to each population that has reached its capacity. S5 is `mixed(IWO)`.

    Parameters
    ----------
    base : callable
        The algorithm.
    operator : callable, optional
        A function of a `Run` and a `Population`, which changes the population in place. The default
        is the GA's crossover, under the settings `crossover_probability` and `children_replace`.
    cross : callable, optional
        A crossover of your own for that default operator. `cross(run, one, two)` gets two arrays of
        parents, with a row for each pair, and returns two arrays of children.

    Returns
    -------
    callable
        An algorithm, for `solve` or for another structure.

    Examples
    --------
    >>> import fjsp
    >>> def renew_last(run, population):
    ...     population[-1] = run.populate(1)[0]
    >>> run = fjsp.Run(fjsp.read("K1"), seed=1)
    >>> search = fjsp.mixed(fjsp.GA, renew_last)(run)
    >>> search.step()
    >>> run.evaluations  # the first population, one generation, and the operator's individual
    201
    """
    if cross is not None:
        if operator is not crossover:
            raise InputError("mixed takes either an `operator` or a `cross`, and not both")
        operator = partial(crossover, cross=cross)
    return partial(_Mixed, base, operator)


def multistage(first: Algorithm, second: Algorithm) -> Algorithm:
    """Run two algorithms in turns, the first handing its best to the second (section 3.6).

    A round has `iwo_iterations` of the first, and then `ga_iterations` of the second. In the first
    round, the second starts from the best individuals of the first. In later ones, these replace
    its worst `handover_share`. With `hand_back`, the second also hands its best to the first.
    S7 is `multistage(IWO, GA)`.

    Parameters
    ----------
    first : callable
        The algorithm that explores. While its populations are still growing, its iterations do not
        count toward `iwo_iterations`.
    second : callable
        The algorithm that goes on from there. Its iterations and its final populations are those
        of the whole.

    Returns
    -------
    callable
        An algorithm, for `solve` or for another structure.

    Examples
    --------
    Structures can be nested:

    >>> import fjsp
    >>> algorithm = fjsp.multistage(fjsp.multipopulation(fjsp.IWO), fjsp.GA)
    >>> fjsp.solve("K1", algorithm, tin=10_000).makespan
    11
    """
    return partial(_Multistage, first, second)


class _Parallel:
    """The search of `parallel` and `multipopulation`. `scale` multiplies each population's size."""

    def __init__(self, members: Sequence[Algorithm], scale: float, run: Run) -> None:
        self.run = run
        self.members = [run.start(member, scale) for member in members]
        self.steps = 0

    @property
    def populations(self) -> list[Population]:
        return [population for member in self.members for population in member.populations]

    def step(self) -> None:
        for member in self.members:
            member.step()
        self.steps += 1
        if self.steps % self.run.parameters.migration_interval == 0:
            migrate(self.run, self.populations)


class _Mixed:
    """The search of `mixed`."""

    def __init__(self, base: Algorithm, operator: Operator, run: Run) -> None:
        self.run = run
        self.base = run.start(base)
        self.operator = operator

    @property
    def populations(self) -> Sequence[Population]:
        return self.base.populations

    def step(self) -> None:
        self.base.step()
        for population in self.populations:
            if population.full:  # Step 5-5
                self.operator(self.run, population)


class _Multistage:
    """The search of `multistage`.

    An iteration is one of the second stage, and the final population is that stage's (Step 7-9).
    """

    def __init__(self, first: Algorithm, second: Algorithm, run: Run) -> None:
        self.run = run
        self.first = run.start(first)
        self.second_algorithm = second
        self.second: Search | None = None  # until the first stage has something to hand over
        self.steps = 0

    @property
    def populations(self) -> Sequence[Population]:
        return (self.second or self.first).populations

    def step(self) -> None:
        parameters = self.run.parameters
        if self.second is None:
            self.run_first_stage()
            # Step 7-8: the second stage starts from the best individuals of the first.
            self.second = self.run.start(self.second_algorithm, source=self.first.populations)
        elif self.steps % parameters.ga_iterations == 0:  # a round is over (Step 7-14)
            if parameters.hand_back:
                hand_over(self.second, self.first, parameters.handover_share)
            self.run_first_stage()
            hand_over(self.first, self.second, parameters.handover_share)
        self.second.step()
        self.steps += 1

    def run_first_stage(self) -> None:
        """Step the first algorithm until `iwo_iterations` of its steps have counted.

        A step does not count if the populations are still growing toward their capacity (Step 7-5).
        """
        iterations = 0
        while iterations < self.run.parameters.iwo_iterations:
            size_before = sum(map(len, self.first.populations))
            self.first.step()
            populations = self.first.populations
            all_full = all(population.full for population in populations)
            # Some algorithms never fill their populations. A step without growth counts too, or
            # this loop would spend the whole budget on them.
            if all_full or sum(map(len, populations)) == size_before:
                iterations += 1


def migrate(run: Run, populations: Sequence[Population]) -> None:
    """Offer a copy of each population's elite to every other.

    The setting `migrant_admitted` says which get in, and `migrant_replaces` in whose place.
    """
    elites = [population.best() for population in populations]
    genes = np.array([elite.genes for elite in elites])
    makespans = np.array([elite.makespan for elite in elites])
    for host, population in enumerate(populations):
        # `welcome` says for each elite whether this population takes it.
        if run.parameters.migrant_admitted == "if_better":
            welcome = makespans < makespans[host]
        elif run.parameters.migrant_admitted == "if_new":
            welcome = ~population.holds(genes, makespans)
        else:
            welcome = np.ones(len(elites), bool)
        welcome[host] = False  # its own

        if run.parameters.migrant_replaces == "worst":
            population.admit(genes, makespans, welcome)
        else:
            random_rows = run.rng.permutation(len(population))
            for row, guest in zip(random_rows, np.flatnonzero(welcome), strict=False):
                population.storage.genes[row], population.storage.makespans[row] = elites[guest]


def hand_over(giver: Search, taker: Search, share: float) -> None:
    """Replace the worst `share` of each of the taker's populations by the giver's best.

    If the giver has several populations, each gives an equal part.
    """
    for target in taker.populations:
        count = round(share * len(target) / len(giver.populations))
        for source in giver.populations:
            genes, makespans = source.top(count)
            all_welcome = np.ones(len(genes), bool)
            target.admit(genes, makespans, all_welcome)
