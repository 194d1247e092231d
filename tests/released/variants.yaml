name: released variants
out: tests/released/stored-variants
instances: [config/example/workshop.csv, {file: K2, best_known: 14}]
reading: fitted
algorithms:
  - {algorithm: S1, sweep: {ga_population: [20, 40]}}
  - {name: literal S5, algorithm: S5, reading: literal, seed: 9}
  - S4
  - PSO
  - ABC
  - DE
  - {algorithm: "config/example/annealing.py:Annealing", parameters: {heat: 0.05}}
  - CP-SAT
tins: [1500]
time_limits: [0.05]
runs: 2
run_notebooks: false
