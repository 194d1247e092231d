"""The experiment on several seeds: enough runs for the ledger, and a test of its rules.

The *ledger* has our verdict on each claim, and a *rule* judges a check. A *repeat* is the same
experiment on another seed.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fjsp.analysis.indexes import POINT, with_success
from fjsp.analysis.results import Results, open_followup
from fjsp.replication.claims import Claim, judge
from fjsp.replication.synthetic_papers import write_paper

# All that the rules need of a run, and so all that is stored of a repeat.
COLUMNS = ["instance", "algorithm", "tin", "seed", "run", "makespan", "diversity", "convergence"]


def runs_with_seed(results: Results) -> pd.DataFrame:
    """Return a study's runs with the columns of a stored repeat, which include the seed."""
    return results.runs.assign(seed=results.study.seed)[COLUMNS]


def with_repeats(results: Results, repeats: pd.DataFrame | None = None) -> pd.DataFrame:
    """Return a study's runs and its `repeats` on other seeds, pooled into one table.

    If the study has the literal settings, `repeats` defaults to those stored in the repository. For
    any other study it defaults to none.
    """
    if repeats is None and results.reading == "literal":
        repeats, _ = open_followup("repeats")
    runs = pd.concat([runs_with_seed(results), repeats], ignore_index=True)
    return pooled(with_success(runs, results.targets))


def pooled(runs: pd.DataFrame) -> pd.DataFrame:
    """Renumber the runs of each instance, algorithm and TIN from 1, across all seeds.

    Every seed numbers its runs from 1, but the rules tell runs apart by their number alone.
    """
    return runs.assign(run=runs.groupby(POINT).cumcount() + 1)


def by_seed(runs: pd.DataFrame, claims: Sequence[Claim]) -> pd.DataFrame:
    """Judge every check on all runs, and then on each seed's alone, to see what the seed decides.

    The columns are those of `judge`, and `setting`: "baseline" for all runs, or like "seed=2018".
    """
    tables = [judge(runs, claims).assign(setting="baseline")]
    for seed, seed_runs in runs.groupby("seed"):
        tables.append(judge(pooled(seed_runs), claims).assign(setting=f"seed={seed}"))
    return pd.concat(tables)


def judge_true_papers(runs: pd.DataFrame, claims: Sequence[Claim]) -> pd.DataFrame:
    """Write a paper from each seed's runs, and judge it on those of the other seeds.

    The paper is a made-up list of claims that report what the seed's runs show. It is true, so
    fair rules should pass it. The columns are those of `judge`, and the paper's `seed`.
    """
    tables = []
    for seed, seed_runs in runs.groupby("seed"):
        paper = write_paper(pooled(seed_runs), claims, np.random.default_rng(seed))
        other_seeds_runs = pooled(runs[runs["seed"] != seed])
        tables.append(judge(other_seeds_runs, paper).assign(seed=seed))
    return pd.concat(tables)
