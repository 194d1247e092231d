# Target `repeats`: the literal settings on the next four seeds, for their verdicts and to test the rules.
# With a config of your own, it repeats that config's experiment.
algorithms:
  - {name: "2019", seed: 2019, algorithm: &all [S1, S2, S3, S4, S5, S6, S7]}
  - {name: "2020", seed: 2020, algorithm: *all}
  - {name: "2021", seed: 2021, algorithm: *all}
  - {name: "2022", seed: 2022, algorithm: *all}
