# What `tune: true` tries. Each of S1 to S8 takes the settings that it uses. Those that the paper
# states, such as three islands, stay as they are.
Table 2:
  ga_population: {low: 10, high: 3000, log: true}
  tournament_size: {low: 2, high: 10, log: true}
  crossover_probability: {low: 0.1, high: 1}
  mutation_probability: {low: 0.02, high: 1, log: true}
  mutated_positions: {low: 1, high: 4}
  weeds_max: {low: 3, high: 1000, log: true}
  seeds_max: {low: 1, high: 10}
  distance_max: {low: 1, high: 12, log: true}
  distance_min: {low: 1, high: 5, log: true}
  seed_mutation: [both, either]
  ties: [seeds, parents]
  migration_interval: {low: 1, high: 1000, log: true}
  migrant_admitted: [always, if_new, if_better]
  children_replace: [always, if_no_worse, if_among_best]
  ga_iterations: {low: 1, high: 100, log: true}
  hand_back: [false, true]
PSO:
  size: {low: 10, high: 500, log: true}
  inertia: {low: 0, high: 1}
  pull: {low: 0.2, high: 4}
  fastest: {low: 0.01, high: 1, log: true}
ABC:
  size: {low: 20, high: 200, log: true}
  limit: {low: 30, high: 10000, log: true}
  changes: {low: 1, high: 30, log: true}
DE:
  size: {low: 20, high: 200, log: true}
  weight: {low: 0.1, high: 1.5}
  share: {low: 0.002, high: 0.9, log: true}
Climber:
  mutations: {low: 1, high: 8, log: true}
  both: [true, false]
