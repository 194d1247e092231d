"""Measures by how much the final population's best is worse than the run's best (Step 1-6).

It runs S1 to S7 under the reading `text`, on the seed of the figures.
"""

from itertools import product

import pandas as pd

import fjsp
from fjsp.solver.algorithms import ALGORITHMS
from fjsp.solver.run import stream

INSTANCES = ["K2", "K3", "K4", "K5"]
TINS = [50_000, 200_000]
RUNS = 20
SEED = 2018


def main() -> None:
    parameters = fjsp.Parameters.named("text")
    instances = map(fjsp.read, INSTANCES)
    rows = []
    for instance, name, tin, number in product(instances, ALGORITHMS, TINS, range(1, RUNS + 1)):
        run = fjsp.Run(instance, stream(SEED, instance, name, tin, number), tin, None, parameters)
        final_populations = run.search(ALGORITHMS[name])
        final_best = min(population.best().makespan for population in final_populations)
        row = {"algorithm": name, "instance": instance.name, "tin": tin}
        rows.append(row | {"of_run": run.best.makespan, "of_final_population": final_best})

    runs = pd.DataFrame(rows)
    of_run = runs.pivot_table("of_run", "algorithm", ["tin", "instance"])
    of_final = runs.pivot_table("of_final_population", "algorithm", ["tin", "instance"])
    print(f"The mean makespan of {RUNS} runs would rise by:\n{(of_final - of_run).round(2)}")
    for label, means in {"the run": of_run, "the final population": of_final}.items():
        print(f"Mean ranks by the best of {label}:", means.rank().mean(axis=1).round(1).to_dict())


if __name__ == "__main__":
    main()
