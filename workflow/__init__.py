"""The rules that the Snakefile includes, and their helpers."""
