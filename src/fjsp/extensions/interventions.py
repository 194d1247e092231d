"""Ways to lower or raise the diversity of an algorithm's populations, and change nothing else.

*Diversity* is how much the individuals of a population differ. Each intervention follows every
iteration, and its `strength` is the chance that it touches an individual. A *TIN* is the total
number of individuals that a run may evaluate. docs/structures.md has the experiment that uses them.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from fjsp.solver.population import Population
from fjsp.solver.run import Algorithm, Run


def copy(run: Run, population: Population, strength: float) -> None:
    """Lower diversity: turn some individuals into copies of one that has the same makespan.

    One individual of each makespan is chosen at random as the model. No makespan changes, and
    nothing is evaluated.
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


def renew(run: Run, population: Population, strength: float) -> None:
    """Raise diversity: replace some duplicates by mutants of them, which count toward the TIN."""
    rows = _some_of(_duplicate_rows(population), run, strength)
    if len(rows) == 0:
        return
    mutants = run.mutate(population.storage.genes[rows])
    population.storage.makespans[rows] = run.evaluate_many(mutants)
    population.storage.genes[rows] = mutants


def discard(run: Run, population: Population, strength: float) -> None:
    """Evaluate the mutants that `renew` would make, but keep the duplicates: its control."""
    rows = _some_of(_duplicate_rows(population), run, strength)
    if len(rows) > 0:
        run.evaluate_many(run.mutate(population.storage.genes[rows]))


Intervention = Callable[[Run, Population, float], None]
INTERVENTIONS: dict[str, Intervention] = {"copy": copy, "renew": renew, "discard": discard}


def _some_of(rows: np.ndarray, run: Run, chance: float) -> np.ndarray:
    return rows[run.rng.random(len(rows)) < chance]


def _duplicate_rows(population: Population) -> np.ndarray:
    """Return the rows whose genes equal those of an earlier row."""
    seen = set()
    duplicates = []
    for row, genes in enumerate(population.genes):
        key = genes.tobytes()
        if key in seen:
            duplicates.append(row)
        seen.add(key)
    return np.array(duplicates, int)


def intervened(algorithm: Algorithm, intervention: str, strength: float) -> Algorithm:
    """Return an algorithm with one of the `INTERVENTIONS` after each of its iterations."""
    return partial(_Intervened, algorithm, INTERVENTIONS[intervention], strength)


class _Intervened:
    """The search of `intervened`."""

    def __init__(
        self, algorithm: Algorithm, intervene: Intervention, strength: float, run: Run
    ) -> None:
        self.run = run
        self.search = run.start(algorithm)
        self.intervene = intervene
        self.strength = strength

    @property
    def populations(self) -> Sequence[Population]:
        return self.search.populations

    def step(self) -> None:
        self.search.step()
        for population in self.populations:
            self.intervene(self.run, population, self.strength)
