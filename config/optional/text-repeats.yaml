# Target `text`: the same on the next four seeds, which the literal settings have too.
reading: text
algorithms:
  - {name: "2019", seed: 2019, algorithm: &all [S1, S2, S3, S4, S5, S6, S7]}
  - {name: "2020", seed: 2020, algorithm: *all}
  - {name: "2021", seed: 2021, algorithm: *all}
  - {name: "2022", seed: 2022, algorithm: *all}
