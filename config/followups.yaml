# The plans of the targets `calibrate`, `sensitivity` and `extensions`.
# Each has seeds of its own, none shared with config/paper.yaml.

calibration_trials:
  seed: 7100
  runs: 20
  screen:  # a thin grid that still has a TIN for every B claim
    K2: [20000, 250000]
    K3: [5000, 15000, 50000, 250000]
    K4: [5000, 20000, 50000, 250000]
    K5: [300000]
  finalists: 6
  repeats: 6
  candidates:  # every combination; population and seed sizes keep the introduction's values
    S1:
      tournament_size: [2, 3, 5]
      crossover_probability: [0.6, 0.9]
      mutation_probability: [0.02, 0.05, 0.1, 0.2, 0.4]
      mutated_positions: [1, 2, 4]
    S2:
      distance_max: [3, 5, 10, 20]
      distance_min: [1, 2, 3, 5]
      distance_power: [1, 3]
      seed_mutation: [both, either]
      ties: [seeds, parents]
