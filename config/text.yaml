# The paper's experiment under the text settings. Its runs are in data/reference/text.csv.
extends: literal.yaml
name: text
reading: text
