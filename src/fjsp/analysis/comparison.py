"""Writes the comparison that a paper of one's own needs: a results table, and Friedman's test."""

import pandas as pd

from fjsp.analysis import friedman, results_table
from fjsp.analysis.friedman import FriedmanTest
from fjsp.analysis.results import Output, Results, open_stored


def write(results: Results, output: Output, prefix: str = "") -> tuple[pd.DataFrame, FriedmanTest]:
    """Compare a study's algorithms at each instance's largest budget, and write the outcome.

    The files are `results_table` and `friedman`, each as CSV and LaTeX, and the diagram
    `critical_difference`, as PNG and PDF.

    Parameters
    ----------
    results : Results
        A study's runs at TINs or its timed ones, from `open_results`.
    output : Output
        Where the files go.
    prefix : str
        The start of each file's name and of each LaTeX label, such as "timed_".

    Returns
    -------
    table : DataFrame
        A row per `instance` and `algorithm`, with the budget (`tin` or `time_limit`), the number of
        `runs`, the `best` and `mean` makespan and its `sd`, and the mean `gap` and `seconds`.
        `p_against_best` and `mark` compare the runs with those of the instance's best mean, by the
        Mann-Whitney test with Holm's correction. Timed runs also have `empty`.
        `results_table.at_largest_budget` explains each column.
    test : FriedmanTest
        Friedman's test over the instances, with Nemenyi's test of each pair. Its `sentence` states
        the outcome in Markdown.

    Raises
    ------
    OSError
        If a file cannot be written.
    """
    table = results_table.at_largest_budget(results.runs, _seconds_to_report(results))
    test = friedman.rank_algorithms(table)

    table_name = f"{prefix}results_table"
    output.table(table_name, results.with_settings(table))
    notes = f"{results.study.best_known_sources} {results.settings}".strip()
    output.text(f"{table_name}.tex", results_table.as_latex(table, table_name, notes))

    test_name = f"{prefix}friedman"
    output.table(test_name, results.with_settings(friedman.as_frame(test)))
    output.text(f"{test_name}.tex", friedman.as_latex(test, test_name, results.settings))
    output.figure(f"{prefix}critical_difference", friedman.diagram(test))
    return table, test


def _seconds_to_report(results: Results) -> pd.Series:
    """Return each run's seconds, as measured here or else as stored in the repository.

    The repository holds the runs of the paper's study, and the table made of them. If these runs
    equal those, their stored seconds are used, so that the table is the same on every machine.
    """
    is_the_papers_study = results.study.published
    name_of_equal_runs = results.reading  # such as "inferred", or None if no stored runs are equal
    if is_the_papers_study and name_of_equal_runs:
        return open_stored(name_of_equal_runs).seconds
    return results.seconds
