"""The algorithm of notebooks/study/tutorial.ipynb, as a module that a study can name."""

import math

import fjsp


class Annealing:
    """A few chains, each of which accepts a worse neighbour less and less often."""

    def __init__(self, run, heat=0.02):
        self.run = run
        self.chains = run.populate(4)
        self.populations = [self.chains]
        self.heat = heat * self.chains.best().makespan

    def step(self):
        run = self.run
        temperature = self.heat * (1 - run.progress)
        # Structures may change the chains between steps, so they are read afresh each time.
        for i, current in enumerate(self.chains):
            for _ in range(25):
                neighbour = run.evaluate(run.mutate(current.genes))
                loss = neighbour.makespan - current.makespan
                if loss <= -temperature * math.log(1 - run.rng.random()):
                    current = neighbour
            self.chains[i] = current


AnnealingIslands = fjsp.multipopulation(Annealing)
