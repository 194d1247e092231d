"""Sections 3.3 to 3.6: the structures. Each takes algorithms and gives an algorithm.

The fifth structure, discrete, is the integer encoding that they all share.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from fjsp.solver.ga import crossover
from fjsp.solver.population import Population
from fjsp.solver.run import Algorithm, Run, Search

Operator = Callable[[Run, Population], None]


def multipopulation(base: Algorithm) -> Algorithm:
    """Several populations of one algorithm, which exchange their elites."""

    def start(run: Run) -> Search:
        return _Parallel([base] * run.parameters.islands, run.parameters.island_size, run)

    return start


def parallel(*members: Algorithm) -> Algorithm:
    """Different algorithms side by side, which exchange their elites."""
    return partial(_Parallel, members, 1)


def mixed(base: Algorithm, operator: Operator = crossover) -> Algorithm:
    """One algorithm, with an operator of another (the GA's crossover) after each iteration."""
    return partial(_Mixed, base, operator)


def multistage(first: Algorithm, second: Algorithm) -> Algorithm:
    """Two algorithms in turns: the first hands its best individuals to the second."""
    return partial(_Multistage, first, second)


class _Parallel:
    def __init__(self, members: Sequence[Algorithm], scale: float, run: Run) -> None:
        self.run, self.steps = run, 0
        self.members = [run.start(member, scale) for member in members]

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
    def __init__(self, base: Algorithm, operator: Operator, run: Run) -> None:
        self.run, self.base, self.operator = run, run.start(base), operator

    @property
    def populations(self) -> Sequence[Population]:
        return self.base.populations

    def step(self) -> None:
        self.base.step()
        for population in self.populations:
            if population.full:  # Step 5-5
                self.operator(self.run, population)


class _Multistage:
    """An iteration is one of the second stage, and the final population is its own (Step 7-9)."""

    def __init__(self, first: Algorithm, second: Algorithm, run: Run) -> None:
        self.run, self.first, self.start_second = run, run.start(first), second
        self.second: Search | None = None
        self.steps = 0

    @property
    def populations(self) -> Sequence[Population]:
        return (self.second or self.first).populations

    def step(self) -> None:
        p = self.run.parameters
        if self.second is None:
            self.first_stage()
            # Step 7-8
            self.second = self.run.start(self.start_second, source=self.first.populations)
        elif self.steps % p.ga_iterations == 0:
            if p.hand_back:
                hand_over(self.second, self.first, p.handover_share)
            self.first_stage()
            hand_over(self.first, self.second, p.handover_share)
        self.second.step()
        self.steps += 1

    def first_stage(self) -> None:
        done = 0
        while done < self.run.parameters.iwo_iterations:
            before = sum(map(len, self.first.populations))
            self.first.step()
            populations = self.first.populations
            # Step 7-5: an iteration that leaves the weeds still growing does not count.
            done += all(p.full for p in populations) or sum(map(len, populations)) == before


def migrate(run: Run, populations: Sequence[Population]) -> None:
    """Places a copy of each population's elite into every other."""
    elites = [population.best() for population in populations]
    genes = np.array([elite.genes for elite in elites])
    makespans = np.array([elite.makespan for elite in elites])
    for own, population in enumerate(populations):
        welcome = np.ones(len(elites), bool)
        if run.parameters.migrant_admitted == "if_better":
            welcome = makespans < makespans[own]
        elif run.parameters.migrant_admitted == "if_new":
            welcome = ~population.holds(genes, makespans)
        welcome[own] = False
        if run.parameters.migrant_replaces == "worst":
            population.admit(genes, makespans, welcome)
        else:
            rows = run.rng.permutation(len(population))
            for row, guest in zip(rows, welcome.nonzero()[0], strict=False):
                population.storage.genes[row], population.storage.makespans[row] = elites[guest]


def hand_over(giver: Search, taker: Search, share: float) -> None:
    """The giver's best replace this share of the taker, its worst."""
    for target in taker.populations:
        count = round(share * len(target) / len(giver.populations))
        for source in giver.populations:
            genes, makespans = source.top(count)
            target.admit(genes, makespans, np.ones(len(genes), bool))
