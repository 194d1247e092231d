# The paper's experiment under the inferred reading; literal.yaml has the other. Only this config writes
# over the committed figures and notebooks. config/schema.yaml lists the keys.
name: paper
report: paper
seed: 2018
runs: 20
algorithms: [S1, S2, S3, S4, S5, S6, S7]

# Table 3, reconstructed.
tins: [5000, 10000, 15000, 20000, 30000, 45000, 50000, 100000, 150000, 200000, 250000, 350000, 450000, 500000]
instances:
  - {file: K1, best_known: 11, tins: [1000, 2000, 5000, 10000, 15000, 20000, 30000]}
  - {file: K2, best_known: 14}
  - {file: K3, best_known: 11}
  - {file: K4, best_known: 7}
  - {file: K5, best_known: 11, tins: [10000, 20000, 50000, 100000, 200000, 300000, 500000, 750000, 1000000]}

# Table 2, reconstructed. figures/table_2.csv says what each means.
reading: inferred
parameters:
  # Stated in the paper.
  islands: 3
  iwo_iterations: 3
  handover_share: 0.3333333333333333
  diversity_sample: 20
  # Fitted to the paper's results by the target `calibrate`: see docs/inference.md.
  ga_population: 150
  tournament_size: 2
  crossover_probability: 1.0
  mutation_probability: 0.03
  mutated_positions: 3
  mutation_scope: individual
  weeds_min: 40
  weeds_max: 400
  seeds_min: 1
  seeds_max: 7
  seeds_when_equal: mean
  distance_max: 10
  distance_min: 5
  distance_power: 2.0
  seed_mutation: both
  ties: parents
  tied_seeds: first
  island_size: 1.0
  migration_interval: 20
  migrant_replaces: worst
  migrant_admitted: always
  children_replace: if_no_worse
  ga_iterations: 3
  hand_back: false
  diversity_scope: pooled
