# Target `structures`: the same at a large TIN, for which each algorithm is tuned anew.
extends: structures-small.yaml
reading: inferred  # or it would be the main study's
tins: [300000]
