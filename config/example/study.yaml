# A study to copy. Paths are relative to this file, and outputs go to results/example.
name: example
instances:
  - workshop.csv
  - {file: K4, best_known: 7}
algorithms: [S1, S5, "annealing.py:Annealing"]
tins: [2000, 10000]
runs: 10
