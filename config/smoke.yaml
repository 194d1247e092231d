# The paper's workflow on a tiny budget, to try the machinery. Its verdicts mean nothing.
name: smoke
report: paper
seed: 2018
runs: 3
algorithms: [S1, S2, S3, S4, S5, S6, S7]
tins: [10000, 20000]
instances:
  - {file: K1, best_known: 11}
  - {file: K2, best_known: 14}
  - {file: K3, best_known: 11}
  - {file: K4, best_known: 7}
  - {file: K5, best_known: 11}
