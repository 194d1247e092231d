# Target `text`: the inferred settings with the elite crossed, to see what that changes under them.
# S2, S4 and S5 have no GA, so their stored runs on these seeds hold for it too.
reading: inferred
parameters: {elite_protected: false}
algorithms:
  - {name: "2018", seed: 2018, algorithm: &with_ga [S1, S3, S6, S7]}
  - {name: "2019", seed: 2019, algorithm: *with_ga}
  - {name: "2020", seed: 2020, algorithm: *with_ga}
