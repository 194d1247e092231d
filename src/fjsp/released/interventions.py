"""The interventions of our first experiment on diversity, which a user's config may still run.

Each follows every iteration, and its `strength` is the chance that it touches an individual.
`renew` raises no diversity, since a converged population has hardly any duplicates.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from fjsp.extensions.interventions import copy
from fjsp.solver.population import Population
from fjsp.solver.run import Algorithm, Run


def renew(run: Run, population: Population, strength: float) -> None:
    """Replace some duplicates by mutants of them, which count toward the TIN."""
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
