"""A user's program, written against commit 7033369. program.txt is what it printed there."""

import contextlib
import io
import json
from dataclasses import replace

import pandas as pd

import fjsp
from fjsp.cli import main


class Climber:
    def __init__(self, run: fjsp.Run):
        self.run, self.populations = run, [run.populate(run.parameters.weeds_min)]

    def step(self):
        run, population = self.run, self.populations[0]
        row = run.rng.integers(len(population))
        found = run.evaluate(run.mutate(population.best().genes, 1 + (run.progress < 0.5)))
        if found.makespan <= population[row].makespan:
            population[row] = fjsp.Individual(found.genes, found.makespan)


def small_ga(run):
    run.parameters = replace(run.parameters, ga_population=20)
    return fjsp.GA(run)


settings = fjsp.Parameters(weeds_max=30, island_size=0.5, migrant_replaces="random", hand_back=True)
own = [
    small_ga,
    fjsp.multipopulation(Climber),
    fjsp.mixed(Climber),
    fjsp.parallel(Climber, fjsp.IWO),
    fjsp.multistage(fjsp.multipopulation(fjsp.IWO), fjsp.parallel(fjsp.GA, Climber)),
]
for algorithm in [*(f"S{n}" for n in range(1, 9)), *own]:
    result = fjsp.solve(fjsp.read("K3"), algorithm, tin=3000, seed=7, parameters=settings)
    steps = [point[:2] for point in result.history[-2:]]
    print(result, result.interrupted, steps, result.to_frame()["start"].sum())

frame = pd.DataFrame({"job": ["a", "a"], "operation": [1, 2], "saw": [2, 1.5], "mill": [1, 3]})
for shop in fjsp.Instance.from_frame(frame), fjsp.Instance.from_lists([[{"saw": 2.5}], [{1: 4}]]):
    print(shop, shop.digest, fjsp.solve(shop, tin=500, workers=2, time_limit=600).makespan)

flags = "--algorithm S5 --tin 900 --time-limit 600 --seed 3 --workers 1 --encoding utf-8 --json"
with contextlib.redirect_stdout(io.StringIO()) as out:
    main(["solve", "K1", *flags.split()])
found = json.loads(out.getvalue())
print(found["makespan"], found["evaluations"], found["seconds"] > 0)
print([found["operations"][-1][key] for key in ("job", "operation", "machine", "start", "end")])
