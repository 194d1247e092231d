# Target `calibrate`: which settings explain the paper's results? docs/inference.md has the method.
seed: 7100

# Sets of settings simulated in each wave. Each runs S1 to S7 once, on one instance at one TIN.
waves: [3072, 1536, 2048]
# Further waves: [so many of the best sets so far, rows for each]. The inferred settings are one of them.
trials: [[4, 320], [4, 320], [4, 320]]
# So many waves are taken from data/inference/simulations.csv. With 0, all are simulated afresh.
stored_waves: 5
instances:  # how often each is drawn, and the range of its TINs
  K2: {weight: 2, tins: [5000, 500000]}
  K3: {weight: 2, tins: [5000, 500000]}
  K4: {weight: 2, tins: [5000, 500000]}
  K5: {weight: 1, tins: [100000, 1000000]}

# All that the text leaves open. Beforehand, every combination that it allows is equally likely.
# `allowed` in space.py forbids the others, such as a mutation rule that does nothing.
space:
  ga_population: [30, 50, 75, 100, 150, 200, 300, 400, 500]
  tournament_size: [2, 3, 4, 6]
  crossover_probability: [0.5, 0.6, 0.7, 0.8, 0.9, 1.0]
  mutation_probability: [0.001, 0.003, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.4]
  mutated_positions: [1, 2, 3, 5, 8]
  mutation_scope: [individual, gene]
  weeds_min: [5, 10, 20, 40]
  weeds_max: [50, 75, 100, 150, 200, 300, 400, 500]
  seeds_min: [1, 2, 3]
  seeds_max: [2, 3, 5, 7, 10]
  seeds_when_equal: [min, mean, max]
  distance_max: [2, 3, 5, 7, 10, 15, 20, 30]
  distance_min: [1, 2, 3, 4, 5, 7]
  distance_power: [1.0, 2.0, 3.0]
  seed_mutation: [both, either]
  ties: [seeds, parents]
  tied_seeds: [first, last, random]
  island_size: [0.33, 0.5, 1.0]
  migration_interval: [1, 2, 5, 10, 20, 50, 100, 200]
  migrant_replaces: [worst, random]
  migrant_admitted: [always, if_new, if_better]
  children_replace: [always, if_no_worse, if_among_best]
  ga_iterations: [1, 2, 3, 5, 10, 20, 50, 100]
  hand_back: [false, true]
  diversity_scope: [pooled, each, first, last]

# Target `sensitivity`, which scores the stored simulations.
particles: 512  # sets in the sample that fits a paper; half as many for the made-up papers
judged: 25  # of those, how many get an emulated experiment and verdicts
shuffled: 19  # papers with the algorithms' labels shuffled
drawn: 10  # papers from emulated runs under random settings
literal: [2018, 2019, 2020, 2021, 2022]  # papers from real runs under the literal settings, on these seeds

# Target `held_out`: real runs on each instance, under the settings that were chosen without it, and
# under the inferred settings on all these seeds but the figures'.
held_out: [2018, 2019, 2020, 2021, 2022]  # seeds, none of which the search uses
