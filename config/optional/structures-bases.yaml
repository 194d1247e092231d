# Target `structures`: the structures on other bases. These run in NumPy, at several times the cost,
# so they get fewer runs. PSO runs alone only, to see whether any setting makes it work.
extends: ../brandimarte.yaml  # for the address of mk01 to mk10
reading: inferred
seed: 8300
tins: [50000]
runs: 3
tuning: {instances: [K2, K4, mk01, mk04], runs: 200, repeats: 3}
algorithms:
  - {name: PSO alone, algorithm: PSO, tune: true}
  - name: ABC alone
    algorithm: &combine "fjsp.extensions.combinations:combine"
    parameters: {base: ABC, structure: alone}
    tune: &abc
      size: {low: 20, high: 200, log: true}
      limit: {low: 30, high: 10000, log: true}
      changes: {low: 1, high: 30, log: true}
  - name: ABC multipopulation
    algorithm: *combine
    parameters: {base: ABC, structure: multipopulation}
    tune:
      <<:
        - *abc
        - &migration
          migration_interval: {low: 1, high: 1000, log: true}
  - name: ABC mixed
    algorithm: *combine
    parameters: {base: ABC, structure: mixed}
    tune:
      <<:
        - *abc
        - &mixed
          crossover_probability: {low: 0.1, high: 1}
          children_replace: [always, if_no_worse, if_among_best]
  - name: ABC parallel
    algorithm: *combine
    parameters: {base: ABC, structure: parallel}
    tune:
      <<:
        - *abc
        - *migration
        - &ga
          ga_population: {low: 10, high: 3000, log: true}
          mutation_probability: {low: 0.02, high: 1, log: true}
  - name: ABC multistage
    algorithm: *combine
    parameters: {base: ABC, structure: multistage}
    tune:
      <<:
        - *abc
        - *ga
        - &stages
          ga_iterations: {low: 1, high: 100, log: true}
          hand_back: [false, true]
  - name: DE alone
    algorithm: *combine
    parameters: {base: DE, structure: alone}
    tune: &de
      size: {low: 20, high: 200, log: true}
      weight: {low: 0.1, high: 1.5}
      share: {low: 0.002, high: 0.9, log: true}
  - name: DE multipopulation
    algorithm: *combine
    parameters: {base: DE, structure: multipopulation}
    tune: {<<: [*de, *migration]}
  - name: DE mixed
    algorithm: *combine
    parameters: {base: DE, structure: mixed}
    tune: {<<: [*de, *mixed]}
  - name: DE parallel
    algorithm: *combine
    parameters: {base: DE, structure: parallel}
    tune: {<<: [*de, *migration, *ga]}
  - name: DE multistage
    algorithm: *combine
    parameters: {base: DE, structure: multistage}
    tune: {<<: [*de, *ga, *stages]}
instances:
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
