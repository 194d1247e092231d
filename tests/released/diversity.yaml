# The design of our first experiment on diversity, whose runs are data/released/diversity_runs.csv.
seed: 32000
tin: 300000  # the tuned settings are those that won at this TIN
algorithms: [S1, S2, S5]
samples: 10  # so many runs under the inferred settings, and one under each of so many winners
strengths:  # by intervention; each algorithm also runs without any
  copy: [0.01, 0.03, 0.1, 0.3]
  renew: [0.1, 0.3, 1]
  discard: [0.1, 0.3, 1]
instances:  # files, or patterns, in the project
  - data/shops/diversity/*.fjs
  - data/instances/K[2-5].fjs
target_tin: 500000  # of one run of S9 on each, for a best known makespan
