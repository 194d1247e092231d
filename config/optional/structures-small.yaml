# Target `structures`: S1 to S7 and a hill-climber, each tuned many times at a small TIN.
# docs/structures.md has the design and the rules, which were fixed before the first run.
extends: ../brandimarte.yaml  # for the address of mk01 to mk10
reading: inferred  # the start of each tuning, and the settings that are not tuned
tins: [50000]
runs: 1  # of each winner on each instance
tuning: {instances: [data/shops/tuning], runs: 600, repeats: 20}

# The ranges are those of config/ranges.yaml, except where the paper's text forbids a value.
# Each entry has seeds of its own, so that its tunings are independent of all others.
algorithms:
  - name: S1 tuned
    algorithm: S1
    seed: 31100
    tune: &ga
      ga_population: {low: 10, high: 3000, log: true}
      tournament_size: {low: 2, high: 10, log: true}
      crossover_probability: {low: 0.1, high: 1}
      mutation_probability: {low: 0.02, high: 1, log: true}
      mutated_positions: {low: 1, high: 4}
  - name: S2 tuned
    algorithm: &by_the_text "fjsp.extensions.by_the_text:by_the_text"
    parameters: {paper_algorithm: S2}
    seed: 31200
    tune: &iwo
      weeds_max: {low: 3, high: 1000, log: true}
      <<: &seeds
        seeds_max: {low: 2, high: 10}  # above seeds_min, which is 1
        distance_min: {low: 1, high: 5, log: true}
        distance_fall: {low: 1, high: 11, log: true}  # distance_max less distance_min
        seed_mutation: [both, either]
        ties: [seeds, parents]
  - name: S3 tuned
    algorithm: S3
    seed: 31300
    tune:
      <<:
        - *ga
        - &migration
          migration_interval: {low: 1, high: 1000, log: true}
          migrant_admitted: [always, if_new, if_better]
  - name: S4 tuned
    algorithm: *by_the_text
    parameters: {paper_algorithm: S4}
    seed: 31400
    tune: {<<: [*iwo, *migration]}
  - name: S5 tuned
    algorithm: *by_the_text
    parameters: {paper_algorithm: S5}
    seed: 31500
    tune:
      <<: *iwo
      crossover_probability: {low: 0.1, high: 1}
      children_replace: [always, if_no_worse, if_among_best]
  - &s6
    name: S6 tuned
    algorithm: *by_the_text
    parameters: {paper_algorithm: S6}
    seed: 31600
    tune: {<<: [*ga, *iwo, *migration]}
  - {<<: *s6, name: S6 tuned again, seed: 31650}  # its tunings scatter most, so it has twice as many
  - name: S7 tuned
    algorithm: *by_the_text
    parameters: {paper_algorithm: S7}
    seed: 31700
    tune:
      <<: [*ga, *seeds]
      extra_weeds: {low: 1, high: 1000, log: true}  # weeds_max less ga_population
      ga_iterations: {low: 1, high: 100, log: true}
      hand_back: [false, true]
  - name: Climber tuned
    algorithm: Climber
    seed: 31800
    tune:
      mutations: {low: 1, high: 8, log: true}
      both: [true, false]

instances:  # the tunings see none of these
  - data/shops/judging
  - {file: K2, best_known: 14}
  - {file: K3, best_known: 11}
  - {file: K4, best_known: 7}
  - {file: K5, best_known: 11}
  - {file: mk01.txt, best_known: 40, sha256: 449ada8093e03a84bf2255fa2a1673ccbc80cce7b82e855c5216533a330751ff}
  - {file: mk02.txt, best_known: 26, sha256: 866c83e42be3ec3a96c6c4123e355f0b45e16d54da19a1bb21cf100cf6121bf3}
  - {file: mk03.txt, best_known: 204, sha256: 0eb4b563ac5d635c0229769184ab8959f24cc78c725a1277a1e6a2d7bc7f4228}
  - {file: mk04.txt, best_known: 60, sha256: 8b44291b94e6244fd8283dce4dbf7a4dbbd2b9950aa2a9d198f660e4d1131705}
  - {file: mk05.txt, best_known: 172, sha256: e2cf5573f4a9fcec4140e1f90b719787fdf2f78c9c5dc14b3b9bd7d970c7cf90}
  - {file: mk06.txt, best_known: 57, sha256: 3630268312e16f17209d5122b50a332d2804dde237b3c882e6a8faff958f1945}
  - {file: mk07.txt, best_known: 139, sha256: 88e317e0adc1ff9dc9553bae3687eb09de931973bce6d2257f722185c2fd11de}
  - {file: mk08.txt, best_known: 523, sha256: 8672e4efda1195ae6aafd265e767d0561e5ea7a6c9dd04093d697dff07a54e0b}
  - {file: mk09.txt, best_known: 307, sha256: ce0de54601d0ede7004b5bbb84974652773b051b9b6d1db1b6e6a31aad0d8876}
  - {file: mk10.txt, best_known: 193, sha256: 9602d49ab54bb8167723c364fcf88e81dfaaa602a01e823b166b3bc749092c9b}
