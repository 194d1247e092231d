# Target `sensitivity`: the chief suspects again, on the main experiment's own grid and seed.
algorithms:
  - {algorithm: [S3, S4, S6], parameters: {migration_interval: 10}}
  - {algorithm: [S2, S4, S5, S6, S7], parameters: {distance_min: 1}}
  - {algorithm: S5, parameters: {children_replace: if_no_worse}}
