"""Tools that analyse any study: indexes, statistics, plots and LaTeX.

Start with `results.open_results`. It gives a study's runs as a DataFrame with a row per run, which
is what most functions here take. docs/reference.md lists the names that notebooks may rely on.

Runs in, files out
    results           opens a study's runs, and writes tables and figures

Numbers from a table of runs
    indexes           the paper's four indexes, and a summary of them
    statistics        rankings, success rates, pairwise tests and correlations
    runlengths        how many individuals it takes to reach a makespan
    race              summaries of runs that had a time limit

The methods behind those, on plain arrays
    bootstrap         redrawn runs, and the intervals that they give
    rank_tests        Mann-Whitney, Friedman, Holm's correction, and Vargha and Delaney's A
    rank_correlation  Kendall's tau, Spearman's rho, and a permutation test of rho

Tables for a paper of one's own
    comparison        writes the next two as CSV and LaTeX
    results_table     each algorithm's makespans on each instance, marked by significance
    friedman          mean ranks over the instances, and the critical-difference diagram
    tuned             the settings that won a study's tunings
    latex             lays out a table, and escapes its text

Pictures and sentences
    plots             the standard figures
    style             panels, axes and legends, for a figure of one's own
    appearance        each algorithm's name, colour, marker and line
    colour_vision     how far apart two colours look, also to colour-blind readers
    text              sentences and tables in Markdown
    readable          a DataFrame with words for tiny p-values and missing values

docs/glossary.md defines the terms.
"""
