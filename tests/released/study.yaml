name: released
out: tests/released/stored
instances: [config/example/workshop.csv, {file: K1, best_known: 11}]
algorithms: [S1, S7, S8, "config/example/annealing.py:Annealing"]
tins: [500, 1500]
runs: 2
parameters: {ga_population: 20, weeds_max: 30}
