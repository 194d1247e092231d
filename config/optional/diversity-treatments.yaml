# Target `diversity`: does more diversity improve the GA, and not IWO? See docs/diversity.md.
seed: 42000
tin: 200000
runs: 2  # of each algorithm, reading and treatment, on each instance
algorithms: [S1, S2]
readings: [text, inferred]  # the measures of diversity on K2 to K5 are taken under these too
instances: [data/shops/judging/*.fjs]  # files, or patterns, in the project
treatments:  # the keys of each are those of `Treatment` in src/fjsp/extensions/interventions.py
  none: {}
  mutation: {mutation: 0.3}
  mutation and copying: {mutation: 0.3, copy: 0.3}
  crowding: {window: 20}
  crowding and copying: {window: 20, copy: 0.3}
  blind replacement: {window: 1}
  early copying: {copy: 0.3, copy_until: 40}
  late copying: {copy: 0.3, copy_after: 40}
