# Target `structures`: our strongest algorithm, to give the random shops a best known makespan.
instances: [data/shops/judging]
seed: 31900
tins: [500000]
runs: 1
algorithms: [S9]
