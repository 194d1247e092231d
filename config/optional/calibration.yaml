# Target `calibrate`: screens every combination on a thin grid that has a TIN for each B claim.
# The six best of S1 and of S2 then run the paper's grid on the next seed, and the winners
# this grid again on six more. Population and seed sizes keep the introduction's values.
seed: 7100
runs: 20
instances:
  - {file: K2, tins: [20000, 250000]}
  - {file: K3, tins: [5000, 15000, 50000, 250000]}
  - {file: K4, tins: [5000, 20000, 50000, 250000]}
  - {file: K5, tins: [300000]}
algorithms:
  - algorithm: S1
    sweep:
      tournament_size: [2, 3, 5]
      crossover_probability: [0.6, 0.9]
      mutation_probability: [0.02, 0.05, 0.1, 0.2, 0.4]
      mutated_positions: [1, 2, 4]
  - algorithm: S2
    sweep:
      distance_max: [3, 5, 10, 20]
      distance_min: [1, 2, 3, 5]
      distance_power: [1, 3]
      seed_mutation: [both, either]
      ties: [seeds, parents]
