"""Judges the paper's conclusion (ii), that the Hamming distance represents diversity properly.

The paper offers no observation that would test it, so the two rules here are ours. Both set its
index H beside our distance between decoded schedules, on the runs and TINs that `rankings` ranks.
`measures` is the table data/beyond/diversity_measures.csv.
"""

import numpy as np
import pandas as pd

from fjsp.analysis.bootstrap import interval, resample
from fjsp.analysis.indexes import with_success
from fjsp.analysis.results import open_stored
from fjsp.replication import claims, rules
from fjsp.replication.added_experiments.diversity_measures import RANDOM
from fjsp.replication.answers import FITTED, UNTESTED
from fjsp.replication.rankings import ranked_runs
from fjsp.solver.parameters import PAPER

CLAIM_ID = "C15"
LARGEST_ERROR_OF_SCALE = 0.1  # as a share of a random population's diversity


def checks(measures: pd.DataFrame) -> pd.DataFrame:
    """Apply both rules, in a row per `reading`, `instance` and `rule`.

    The other columns are `verdict` and `measured`, as in `claims.judge`.
    """
    rows = []
    for (reading, instance), runs in measures.groupby(["reading", "instance"], sort=False):
        searches = ranked_runs(runs[runs["algorithm"].isin(PAPER)])
        random_populations = runs[runs["algorithm"] == RANDOM]
        outcomes = {"order": order(searches), "scale": scale(searches, random_populations)}
        for rule, outcome in outcomes.items():
            rows.append((reading, instance, rule, outcome.verdict, outcome.measured))
    return pd.DataFrame(rows, columns=["reading", "instance", "rule", "verdict", "measured"])


def verdicts(measures: pd.DataFrame) -> pd.Series:
    """Return the verdict on the conclusion under each reading."""
    return checks(measures).groupby("reading")["verdict"].agg(list).map(claims.combine)


def with_claim_on_index(ledger: pd.DataFrame, measures: pd.DataFrame) -> pd.DataFrame:
    """Add the conclusion's row to `Answers.claims`. It is not tested on runs that lack measures."""
    [claim] = [claim for claim in claims.every_claim() if claim["id"] == CLAIM_ID]
    basis = ledger["basis"].iloc[0]
    row = {column: claim.get(column) for column in ("id", "claim", "section", "paper")}
    row |= {column: UNTESTED for column in ledger.columns if column.endswith("verdict")}
    row |= dict.fromkeys(ledger.select_dtypes("integer").columns, 0)

    for reading, table in checks(measures).groupby("reading"):
        verdict_list = list(table["verdict"])
        verdict = claims.combine(verdict_list)
        holding = verdict_list.count(rules.YES)
        if reading == "text":
            row |= {"text_verdict": verdict, "text_holding": holding}
        elif reading == "inferred" and basis == FITTED:  # so these are the study's own runs
            row |= {"in_sample_verdict": verdict, "in_sample_holding": holding}
            row |= {"verdict": verdict, "holding": holding, "checks": len(table)}
            row["failing"] = verdict_list.count(rules.NO)
            row["measured"] = "; ".join(table["instance"] + ": " + table["measured"])
    return pd.concat([ledger, pd.DataFrame([row | {"basis": basis}])], ignore_index=True)


# The notebook prints the docstrings of the two rules.
def order(runs: pd.DataFrame) -> rules.Outcome:
    """H should put S1 to S7 in the order of their schedules' diversity.

    The two orders are compared as the paper's orders are with ours, by Kendall's tau. The order is
    seen if tau's 95% interval is above 0.7, and ruled out if it is below 0.4.
    """
    rising = list(runs.groupby("algorithm")["schedules"].mean().sort_values().index)
    outcome = rules.order(runs, "diversity", rising)
    schedules_order = f"the schedules' order, {' '.join(rising)},"
    return outcome._replace(measured=outcome.measured.replace("the paper's order", schedules_order))


def scale(runs: pd.DataFrame, random_populations: pd.DataFrame) -> rules.Outcome:
    """H should tell how far a population has converged.

    Take the algorithm whose schedules are most alike, and express both its H and its schedules'
    diversity as shares of a random population's. The scale is seen if the 95% interval of their
    difference is within 0.1 of 0, and ruled out if it is wholly beyond that.
    """
    name = runs.groupby("algorithm")["schedules"].mean().idxmin()
    both = ["diversity", "schedules"]
    shares = runs.loc[runs["algorithm"] == name, both] / random_populations[both].mean()
    errors = np.array(shares["diversity"] - shares["schedules"])
    low, high = interval(resample(errors).mean(axis=-1))

    limit = LARGEST_ERROR_OF_SCALE
    verdict = rules.verdict_from(
        holds=-limit < low and high < limit, fails=low > limit or high < -limit
    )
    measured = (
        f"{name} keeps {shares['diversity'].mean():.0%} of a random population's H, and "
        f"{shares['schedules'].mean():.0%} of its schedules' diversity; the difference is "
        f"{errors.mean():.2f} ({low:.2f} to {high:.2f})"
    )
    return rules.Outcome(verdict, measured)


def correlation_verdicts(measures: pd.DataFrame) -> pd.DataFrame:
    """Judge C10 and C11 with each measure in place of H, in a row per `reading`, `measure`, `id`.

    Each reading has one experiment here. The other columns are `verdict` and `measured`.
    """
    correlations = [claim for claim in claims.load_claims() if claim["id"] in ("C10", "C11")]
    runs = with_success(measures[measures["algorithm"].isin(PAPER)], open_stored("text").targets)
    tables = []
    for reading, reading_runs in runs.groupby("reading", sort=False):
        for measure in ["diversity", "machine_half", "schedules"]:
            remeasured = reading_runs.assign(diversity=reading_runs[measure])
            table = claims.ledger(claims.judge(remeasured, correlations), correlations)
            tables.append(table.assign(reading=reading, measure=measure))
    return pd.concat(tables)[["reading", "measure", "id", "verdict", "measured"]]
