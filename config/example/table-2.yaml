# Do you have the paper's real Tables 2 and 3? Type them in here: docs/workflow.md has the command.
extends: config/paper.yaml  # the project's, wherever you copy this file
name: table-2
report: paper  # the paper's figures and verdicts, in place of the general analysis

# Table 2. A setting that you leave out keeps its inferred value. figures/table_2.csv says what each means.
parameters:  # these are the example values of the paper's introduction
  ga_population: 100
  weeds_min: 10
  weeds_max: 100
  seeds_min: 1
  seeds_max: 5

# If an algorithm has values of its own, list all seven in order, like this:
# algorithms: [S1, S2, {name: S3, algorithm: S3, parameters: {ga_population: 40}}, S4, S5, S6, S7]

# Table 3. These are our TINs. An instance without a list of its own takes the first list.
tins: [5000, 10000, 15000, 20000, 30000, 45000, 50000, 100000, 150000, 200000, 250000, 350000, 450000, 500000]
instances:
  - {file: K1, tins: [1000, 2000, 5000, 10000, 15000, 20000, 30000]}
  - K2
  - K3
  - K4
  - {file: K5, tins: [10000, 20000, 50000, 100000, 200000, 300000, 500000, 750000, 1000000]}
