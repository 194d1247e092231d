# Do you have the paper's real Table 2? Type it in here: docs/workflow.md has the command.
# A setting that you leave out keeps its inferred value. figures/table_2.csv says what each means.
extends: ../paper.yaml
name: table-2
report: paper  # the paper's figures and verdicts, in place of the general analysis
parameters:  # these are the example values of the paper's introduction
  ga_population: 100
  weeds_min: 10
  weeds_max: 100
  seeds_min: 1
  seeds_max: 5

# If an algorithm has values of its own, list all seven in order, like this:
# algorithms: [S1, S2, {name: S3, algorithm: S3, parameters: {ga_population: 40}}, S4, S5, S6, S7]
