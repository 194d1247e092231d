# Target `sensitivity`: the claims about structures under other settings of what the text leaves open.
seed: 7300
runs: 20
instances:
  - {file: K2, tins: [20000, 60000, 200000]}
  - {file: K3, tins: [20000, 60000, 200000]}
  - {file: K4, tins: [20000, 60000, 200000]}
  - {file: K5, tins: [50000, 200000]}
algorithms:
  - algorithm: &all [S1, S2, S3, S4, S5, S6, S7]
  # One change at a time.
  - {algorithm: *all, sweep: {migration_interval: [10, 50, 200]}}
  - {algorithm: *all, sweep: {island_size: [0.33]}}
  - {algorithm: *all, sweep: {migrant_replaces: [random]}}
  - {algorithm: *all, sweep: {diversity_scope: [each]}}
  - {algorithm: *all, sweep: {children_replace: [if_no_worse]}}
  - {algorithm: *all, sweep: {ga_iterations: [3, 30, 100]}}
  - {algorithm: *all, sweep: {hand_back: [true]}}
  - {algorithm: *all, sweep: {ties: [parents]}}
  - {algorithm: *all, sweep: {seeds_when_equal: [min, max]}}
  - {algorithm: *all, sweep: {seed_mutation: [either]}}
  - {algorithm: *all, sweep: {distance_min: [1, 3]}}
  - {algorithm: *all, sweep: {distance_max: [5, 20]}}
  - {algorithm: *all, sweep: {distance_power: [1]}}
  - {algorithm: *all, sweep: {weeds_max: [50]}}
  - {algorithm: *all, sweep: {seeds_max: [3]}}
  - {algorithm: *all, sweep: {ga_population: [50]}}
  - {algorithm: *all, sweep: {tournament_size: [3, 5]}}
  - {algorithm: *all, sweep: {crossover_probability: [0.6]}}
  - {algorithm: *all, sweep: {mutation_probability: [0.02, 0.4]}}
  - {algorithm: *all, sweep: {mutated_positions: [3]}}
  # All of the above at once, each drawn evenly from its values and the baseline's.
  - {name: random 1, algorithm: *all, parameters: {migration_interval: 10, ga_iterations: 3, weeds_max: 50, seeds_max: 3, mutation_probability: 0.02}}
  - {name: random 2, algorithm: *all, parameters: {migration_interval: 200, island_size: 0.33, diversity_scope: each, children_replace: if_no_worse, ga_iterations: 30, ties: parents, distance_max: 5, seeds_max: 3, tournament_size: 5, crossover_probability: 0.6, mutation_probability: 0.4, mutated_positions: 3}}
  - {name: random 3, algorithm: *all, parameters: {island_size: 0.33, children_replace: if_no_worse, hand_back: true, seeds_when_equal: max, distance_min: 3, distance_max: 20, weeds_max: 50, ga_population: 50, tournament_size: 3, crossover_probability: 0.6}}
  - {name: random 4, algorithm: *all, parameters: {migration_interval: 50, island_size: 0.33, migrant_replaces: random, diversity_scope: each, ga_iterations: 30, hand_back: true, ties: parents, distance_min: 3, distance_max: 5, distance_power: 1, ga_population: 50, tournament_size: 3, mutation_probability: 0.4, mutated_positions: 3}}
  - {name: random 5, algorithm: *all, parameters: {migration_interval: 200, island_size: 0.33, migrant_replaces: random, diversity_scope: each, ga_iterations: 3, hand_back: true, ties: parents, seeds_when_equal: min, seed_mutation: either, distance_max: 20, distance_power: 1, weeds_max: 50, seeds_max: 3, ga_population: 50, tournament_size: 3, mutation_probability: 0.02}}
  - {name: random 6, algorithm: *all, parameters: {migration_interval: 200, diversity_scope: each, ga_iterations: 30, hand_back: true, seeds_when_equal: max, distance_min: 3, distance_max: 20, distance_power: 1, ga_population: 50, crossover_probability: 0.6, mutation_probability: 0.02, mutated_positions: 3}}
  - {name: random 7, algorithm: *all, parameters: {island_size: 0.33, migrant_replaces: random, children_replace: if_no_worse, ga_iterations: 100, seeds_when_equal: min, seed_mutation: either, distance_min: 3, distance_max: 20, ga_population: 50, mutation_probability: 0.4}}
  - {name: random 8, algorithm: *all, parameters: {migrant_replaces: random, ga_iterations: 100, hand_back: true, ties: parents, seeds_when_equal: max, distance_min: 1, distance_max: 5, distance_power: 1, weeds_max: 50, seeds_max: 3, ga_population: 50, tournament_size: 3}}
  - {name: random 9, algorithm: *all, parameters: {migrant_replaces: random, diversity_scope: each, ga_iterations: 3, hand_back: true, ties: parents, seeds_when_equal: min, distance_max: 5, tournament_size: 5, mutation_probability: 0.4, mutated_positions: 3}}
  - {name: random 10, algorithm: *all, parameters: {diversity_scope: each, children_replace: if_no_worse, hand_back: true, ties: parents, seed_mutation: either, distance_max: 20, distance_power: 1, weeds_max: 50, seeds_max: 3, ga_population: 50, crossover_probability: 0.6, mutation_probability: 0.02, mutated_positions: 3}}
  - {name: random 11, algorithm: *all, parameters: {migrant_replaces: random, diversity_scope: each, hand_back: true, ties: parents, seed_mutation: either, distance_min: 3, ga_population: 50, crossover_probability: 0.6, mutation_probability: 0.02}}
  - {name: random 12, algorithm: *all, parameters: {island_size: 0.33, migrant_replaces: random, ga_iterations: 3, hand_back: true, ties: parents, seeds_when_equal: min, distance_min: 3, distance_max: 20, ga_population: 50, tournament_size: 3, crossover_probability: 0.6, mutation_probability: 0.02, mutated_positions: 3}}
  # Chosen after seeing which claims fail, to find out why.
  - {name: "no migration", algorithm: *all, parameters: {migration_interval: 1000000000}}
  - {name: "small islands, rare migration", algorithm: *all, parameters: {island_size: 0.33, migration_interval: 200}}
  - {name: "strong selection, rare migration", algorithm: *all, parameters: {tournament_size: 5, migration_interval: 200}}
  - {name: "gentle IWO", algorithm: *all, parameters: {distance_min: 1, distance_max: 5}}
