# The plans of the targets `calibrate`, `sensitivity` and `extensions`.
# Each `seed` here differs from that of config/paper.yaml.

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

sensitivity_settings:
  seed: 7300
  runs: 20
  claims: [C6, C7, C8, C9, C10, C11, C12, C13, C14]
  grid:
    K2: [20000, 60000, 200000]
    K3: [20000, 60000, 200000]
    K4: [20000, 60000, 200000]
    K5: [50000, 200000]
  vary:  # each value alone, with the others as in config/paper.yaml
    migration_interval: [10, 50, 200]
    island_size: [0.33]
    migrant_replaces: [random]
    diversity_scope: [each]
    children_replace: [if_no_worse]
    ga_iterations: [3, 30, 100]
    hand_back: [true]
    ties: [parents]
    seeds_when_equal: [min, max]
    seed_mutation: [either]
    distance_min: [1, 3]
    distance_max: [5, 20]
    distance_power: [1]
    weeds_max: [50]
    seeds_max: [3]
    ga_population: [50]
    tournament_size: [3, 5]
    crossover_probability: [0.6]
    mutation_probability: [0.02, 0.4]
    mutated_positions: [3]
  joint: 12  # settings that draw all of the above at once
  probes:  # chosen after seeing which claims fail, to find out why
    no migration: {migration_interval: 1000000000}
    small islands, rare migration: {island_size: 0.33, migration_interval: 200}
    strong selection, rare migration: {tournament_size: 5, migration_interval: 200}
    gentle IWO: {distance_min: 1, distance_max: 5}

sensitivity_probes:  # the chief suspects again, on the main experiment's own grid and seeds
  migration_interval=10: {migration_interval: 10}
  distance_min=1: {distance_min: 1}
  children_replace=if_no_worse: {children_replace: if_no_worse}

extensions_runs:
  seed: 7500
  runs: 40
  algorithms: [S5, S8, "fjsp.followups.ablation:constant", "fjsp.followups.ablation:yoked"]
  grid:
    K2: [50000, 200000]
    K3: [50000, 200000]
    K4: [50000, 200000]
    K5: [200000, 1000000]

extensions_race:
  seed: 7700
  workers: 2
  algorithms: [S5, S8, S9, CP-SAT]
  kacem: {seconds: 1, runs: 20}
  harder: {seconds: 10, runs: 5, config: config/brandimarte.yaml}
