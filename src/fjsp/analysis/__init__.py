"""Tools for any study: indexes, statistics, plots and LaTeX. See docs/reference.md."""
