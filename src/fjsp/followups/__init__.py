"""Experiments that run searches and judge them in one go. Each has a Snakemake target."""
