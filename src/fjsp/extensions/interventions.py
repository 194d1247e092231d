"""Ways to lower or raise the diversity of a population, after each iteration of an algorithm.

docs/diversity.md has the experiment that uses them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fjsp.solver.population import Population
from fjsp.solver.run import Algorithm, Run


@dataclass(frozen=True)
class Treatment:
    """The interventions that follow each iteration. By default there are none.

    Attributes
    ----------
    mutation : float
        The `strength` of `redraw_machines`.
    window : int
        The `window` of `crowd`, or 0 for no crowding.
    copy : float
        The `strength` of `copy`.
    copy_after, copy_until : int
        Copying begins after the first of these iterations, and ends with the second, if given.
    """

    mutation: float = 0.0
    window: int = 0
    copy: float = 0.0
    copy_after: int = 0
    copy_until: int | None = None

    def copies_in(self, iteration: int) -> bool:
        """Tell whether individuals are copied after this iteration, counted from 1."""
        has_ended = self.copy_until is not None and iteration > self.copy_until
        return self.copy > 0 and iteration > self.copy_after and not has_ended


class Treated:
    """The search of an algorithm with one population, such as the GA, under a treatment."""

    def __init__(self, run: Run, algorithm: Algorithm, treatment: Treatment) -> None:
        self.run = run
        self.search = run.start(algorithm)
        self.treatment = treatment

    @property
    def populations(self) -> Sequence[Population]:
        return self.search.populations

    def step(self) -> None:
        [population] = self.populations
        treatment = self.treatment
        previous_genes = population.genes
        previous_makespans = population.makespans
        self.search.step()

        is_still_growing = len(population) > len(previous_genes)  # as IWO's is at first
        if treatment.window and not is_still_growing:
            crowd(self.run, population, previous_genes, previous_makespans, treatment.window)
        if treatment.mutation:
            redraw_machines(self.run, population, treatment.mutation)
        if treatment.copies_in(self.run.budget.iteration):
            copy(self.run, population, treatment.copy)


def redraw_machines(run: Run, population: Population, strength: float) -> None:
    """Raise diversity by mutation: redraw one machine gene of some individuals.

    `strength` is each individual's chance, but the best is spared. Mutants count toward the TIN.
    """
    genes = population.genes
    makespans = population.makespans
    all_but_best = np.delete(np.arange(len(population)), makespans.argmin())
    rows = _some_of(all_but_best, run, strength)
    if len(rows) == 0:
        return
    machine_counts = np.array([len(options) for options in run.instance.operations])
    operations = run.rng.integers(len(machine_counts), size=len(rows))
    genes[rows, operations] = run.rng.integers(machine_counts[operations])
    makespans[rows] = run.evaluate_many(genes[rows])
    _overwrite(population, genes, makespans)


def crowd(
    run: Run, population: Population, genes: np.ndarray, makespans: np.ndarray, window: int
) -> None:
    """Raise diversity without mutation, by restricted tournament replacement (Harik 1995).

    The population becomes the previous one again, whose `genes` and `makespans` are given. Then
    each individual that the iteration left meets `window` random ones of those, and finds the one
    whose machines are most like its own. It takes that place, unless a better one holds it by then.
    Nothing is evaluated.

    A window of 1 replaces in the same way, but is blind to similarity.
    """
    new_genes = population.genes
    new_makespans = population.makespans
    machine_half = slice(len(run.instance.operations))
    met_rows = run.rng.integers(len(genes), size=(len(new_genes), window))
    # By [new individual, individual that it meets, machine gene].
    differs = genes[met_rows, machine_half] != new_genes[:, np.newaxis, machine_half]
    nearest = differs.sum(axis=2).argmin(axis=1)
    rival_rows = met_rows[np.arange(len(new_genes)), nearest]

    for new_row, rival_row in enumerate(rival_rows.tolist()):
        if new_makespans[new_row] <= makespans[rival_row]:
            genes[rival_row] = new_genes[new_row]
            makespans[rival_row] = new_makespans[new_row]
    _overwrite(population, genes, makespans)


def copy(run: Run, population: Population, strength: float) -> None:
    """Lower diversity: turn some individuals into copies of one that has the same makespan.

    `strength` is each individual's chance. One individual of each makespan is chosen at random as
    the model. No makespan changes, and nothing is evaluated.
    """
    replaced_rows = _some_of(np.arange(len(population)), run, strength)
    if len(replaced_rows) == 0:
        return
    makespans = population.makespans
    # Of the rows with one makespan, the last in this random order stays in the dict.
    shuffled_rows = run.rng.permutation(len(population))
    model_row_of = dict(zip(makespans[shuffled_rows].tolist(), shuffled_rows.tolist(), strict=True))
    model_rows = [model_row_of[makespan] for makespan in makespans[replaced_rows].tolist()]
    genes = population.storage.genes  # the population's own array, and no copy
    genes[replaced_rows] = genes[model_rows]


def _some_of(rows: np.ndarray, run: Run, chance: float) -> np.ndarray:
    return rows[run.rng.random(len(rows)) < chance]


def _overwrite(population: Population, genes: np.ndarray, makespans: np.ndarray) -> None:
    """Do what `Population.replace` does, but without decoding the rows again to check them."""
    population.storage.genes[: len(population)] = genes
    population.storage.makespans[: len(population)] = makespans
