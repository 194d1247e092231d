"""The tables of our own experiments, for the notebooks in notebooks/beyond."""
