# Target `extensions`: S8 beside S5, and beside two controls without its feedback.
seed: 7500
runs: 40
algorithms:
  - S5
  - S8
  - "fjsp.extensions.controls:constant"
  - "fjsp.extensions.controls:yoked"
  # S8's constants were chosen under these settings.
  - {algorithm: [S5, S8], reading: literal}
instances:
  - {file: K2, tins: [50000, 200000]}
  - {file: K3, tins: [50000, 200000]}
  - {file: K4, tins: [50000, 200000]}
  - {file: K5, tins: [200000, 1000000]}
