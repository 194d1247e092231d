"""From run records to indexes, statistics, figures and verdicts."""
