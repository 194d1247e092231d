"""Which readings of the paper explain its results? docs/inference.md has the method."""
