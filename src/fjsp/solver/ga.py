"""Section 3.1: the discrete genetic algorithm, and its crossover as an operator of its own."""

import numpy as np

from fjsp.solver.kernels.generations import crossover_generation, ga_generation
from fjsp.solver.population import Population
from fjsp.solver.run import Run


class GA:
    """Tournament with an elite, crossover, mutation. A generation counts Pga individuals."""

    def __init__(self, run: Run) -> None:
        p = run.parameters
        population = run.populate(p.ga_population)
        self.populations = [population]
        self._run = run
        genes, makespans = population._genes, population._makespans[: len(population)]
        self._arguments = (
            *(run._shop, run._bits, genes, makespans, genes.copy(), makespans.copy()),
            *(p.tournament_size, float(p.crossover_probability)),
            *(float(p.mutation_probability), p.mutated_positions),
        )

    def step(self) -> None:
        population = self.populations[0]
        self._run._allowance(len(population))
        self._run._count(population, *ga_generation(*self._arguments))


def crossover(run: Run, population: Population) -> None:
    """Step 5-7. Only the children count toward the TIN."""
    run._allowance(len(population))
    outcome = crossover_generation(
        run._shop,
        run._bits,
        population._genes,
        population._makespans[: len(population)],
        np.empty((2, population._genes.shape[1]), np.uint16),
        population._space,
        float(run.parameters.crossover_probability),
        run.parameters.children_replace == "always",
    )
    run._count(population, *outcome)
