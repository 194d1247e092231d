# Target `extensions`: by the clock, on the paper's instances.
instances: [K1, K2, K3, K4, K5]
time_limits: [1]
runs: 20
seed: 7700
workers: 2
algorithms: [S5, S8, S9, CP-SAT]
