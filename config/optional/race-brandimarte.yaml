# Target `extensions`: by the clock, on mk01 to mk10.
extends: ../brandimarte.yaml
tins: null
time_limits: [10]
runs: 3
seed: 7700
workers: 2
algorithms: [S5, S8, S9, CP-SAT]
