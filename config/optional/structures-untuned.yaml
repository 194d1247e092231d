# Target `structures`: S1 to S7 without tuning, on the same instances and at the same TINs.
extends: structures-small.yaml
seed: 31000
tins: [50000, 300000]
runs: 5
tuning: null
run_notebooks: false
algorithms:
  - {algorithm: [S1, S2, S3, S4, S5, S6, S7], reading: literal}
  - {algorithm: [S1, S2, S3, S4, S5, S6, S7], reading: inferred}
