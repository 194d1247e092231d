# The paper's experiment under the inferred settings; literal.yaml has the literal ones. Only this config writes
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

# Table 2, reconstructed. figures/table_2.csv lists the values, and src/fjsp/solver/readings.py sets them.
reading: inferred
