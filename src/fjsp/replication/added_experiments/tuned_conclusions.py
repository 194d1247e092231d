"""Whether the paper's seven conclusions hold once every algorithm is tuned.

Start with `checks` or `verdicts`, which take the runs of data/beyond/structures_judged.csv.

The rules `place`, `above` and `goes_with_diversity` were fixed before the first run. The notebook
prints their docstrings, so these are worded for its readers, and spell out the constants they use.

A *sample* is one tuning with all the runs of its winner.

S1 is a genetic algorithm (GA) and S2 is invasive weed optimisation (IWO). S3 and S4 are the same
two with three populations each. S5 has the mixed structure, and S7 the multistage one. *Diversity*
is how much the individuals of a population differ. The column `convergence` is the share of a run
that had passed when it found its best.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from fjsp.analysis.rank_correlation import mean_spearman, shuffled_p
from fjsp.replication.added_experiments.mean_gaps import (
    CONFIDENCE,
    Estimate,
    difference,
    mean_of,
    samples,
    with_gaps,
)
from fjsp.replication.claims import combine
from fjsp.replication.rules import NEGLIGIBLE_RHO, OPPOSITE_VERDICT, SIGNIFICANCE, verdict_from
from fjsp.solver.parameters import PAPER

NEGLIGIBLE_DIFFERENCE = {"gap": 0.5, "diversity": 0.02}


class Finding(NamedTuple):
    """A verdict, and in a few words what it rests on."""

    verdict: str
    measured: str


# Judges whether an algorithm takes the `wanted` place among S1 to S7, where 1 is the lowest gap.
def place(runs: pd.DataFrame, algorithm: str, wanted: int) -> Finding:
    """A rank holds if all algorithms that should be ahead clearly are, and likewise those behind.

    "Clearly" goes by the 95% interval of each difference. The rank fails if too many are clearly
    ahead or behind, even with intervals that are widened for six comparisons (Bonferroni).
    """  # noqa: D401
    gaps = samples(runs)
    places_ahead = wanted - 1
    places_behind = len(PAPER) - wanted

    better, worse = _count_better_and_worse(gaps, algorithm, CONFIDENCE)
    holds = better == places_ahead and worse == places_behind

    # Any one of the six comparisons could rule the place out, so they share the 5% of error.
    bonferroni_level = 1 - SIGNIFICANCE / (len(PAPER) - 1)
    surely_better, surely_worse = _count_better_and_worse(gaps, algorithm, bonferroni_level)
    fails = surely_better > places_ahead or surely_worse > places_behind

    our_place = gaps.mean().rank()[algorithm]
    measured = (
        f"{algorithm} ranks {our_place:g} of {len(PAPER)}: it clearly beats {worse} of the others, "
        f"and clearly loses to {better}"
    )
    return Finding(verdict_from(holds=holds, fails=fails), measured)


def _count_better_and_worse(gaps: pd.DataFrame, algorithm: str, level: float) -> tuple[int, int]:
    """Count those of S1 to S7 that beat an algorithm, and that lose to it, by Welch's intervals."""
    others = [name for name in PAPER if name != algorithm]
    excess_gaps = [difference(gaps[algorithm], gaps[other], level) for other in others]
    better = sum(excess.low > 0 for excess in excess_gaps)
    worse = sum(excess.high < 0 for excess in excess_gaps)
    return better, worse


# Judges whether algorithm `one` has a higher gap or diversity than algorithm `two`.
def above(runs: pd.DataFrame, one: str, two: str, measure: str) -> Finding:
    """A difference holds if its 95% interval is above 0.

    Otherwise it fails if the whole interval is below a negligible size: half a point of gap, or
    0.02 of diversity.
    """  # noqa: D401
    means = samples(runs, measure)
    lead = difference(means[one], means[two])
    verdict = verdict_from(holds=lead.low > 0, fails=lead.high < NEGLIGIBLE_DIFFERENCE[measure])
    return Finding(verdict, f"{one}'s {measure} minus {two}'s is {_in_words(lead)}")


# Judges whether the more diverse of S1 to S7 also have more of another measure.
def goes_with_diversity(runs: pd.DataFrame, measure: str) -> Finding:
    """A correlation is Spearman's, across the seven algorithms within each instance.

    It holds if its 95% interval is above 0, and under 5% of shuffles of the algorithms' names give
    as high a one. Otherwise it fails if the whole interval is below 0.1.
    """  # noqa: D401
    # A sample needs all seven algorithms, so the extra tunings of one are left out.
    shared_sample_count = runs.groupby("algorithm")["sample"].max().min()
    runs = runs[runs["sample"] <= shared_sample_count]
    means = runs.groupby(["sample", "instance", "algorithm"])[["diversity", measure]].mean()
    # `groupby` sorts its keys, so this shape fits if each of S1 to S7 has runs on every instance in
    # every sample, and no other algorithm has any.
    shape = (runs["sample"].nunique(), -1, len(PAPER))  # [sample, instance, algorithm]
    diversities = means["diversity"].to_numpy().reshape(shape)
    values = means[measure].to_numpy().reshape(shape)

    rho_by_sample = mean_spearman(diversities, values)
    rho = mean_of(pd.Series(rho_by_sample))
    # One relabelling applies to all samples, so their instances go into a single array.
    p = shuffled_p(np.concatenate(diversities), np.concatenate(values))

    holds = rho.low > 0 and p < SIGNIFICANCE
    fails = rho.high < NEGLIGIBLE_RHO
    measured = f"the correlation is {_in_words(rho)}; {p:.0%} of shuffles reach that"
    return Finding(verdict_from(holds=holds, fails=fails), measured)


def _in_words(estimate: Estimate) -> str:
    return f"{estimate.value:.2f} ({estimate.low:.2f} to {estimate.high:.2f})"


def _denied(finding: Finding) -> Finding:
    """Turn the finding on a statement into the finding on its opposite."""
    return Finding(OPPOSITE_VERDICT[finding.verdict], finding.measured)


def checks(runs: pd.DataFrame) -> pd.DataFrame:
    """Judge the paper's seven conclusions on the tuned algorithms, with a row per check and TIN.

    The ids are those of data/claims.yaml.
    """
    is_judged = (runs["settings"] == "tuned") & runs["algorithm"].isin(PAPER)
    judged_runs = with_gaps(runs[is_judged])
    rows = []
    for tin, tin_runs in judged_runs.groupby("tin"):
        findings = [
            # The mixed structure is the best, and the multistage one the second best.
            ("C6", place(tin_runs, "S5", 1)),
            ("C7", place(tin_runs, "S7", 2)),
            # More diverse algorithms improve for longer, and find the optimum more often.
            ("C10", goes_with_diversity(tin_runs, "convergence")),
            ("C11", goes_with_diversity(tin_runs, "success")),
            # Several populations raise diversity, of the GA and of IWO.
            ("C12", above(tin_runs, "S3", "S1", "diversity")),
            ("C12", above(tin_runs, "S4", "S2", "diversity")),
            # They improve the GA, but do not improve IWO.
            ("C13", above(tin_runs, "S1", "S3", "gap")),
            ("C14", _denied(above(tin_runs, "S2", "S4", "gap"))),
        ]
        for claim_id, finding in findings:
            rows.append((claim_id, tin, finding.verdict, finding.measured))
    return pd.DataFrame(rows, columns=["id", "tin", "verdict", "measured"])


def verdicts(runs: pd.DataFrame) -> pd.Series:
    """Return each conclusion's verdict by its id. Its `checks` are combined as in the report."""
    verdicts_by_claim = checks(runs).groupby("id", sort=False)["verdict"]
    return verdicts_by_claim.agg(lambda check_verdicts: combine(list(check_verdicts)))
