"""What the notebooks compute from the stored tables of the fits, data/inference/fit_*.csv.

The column `fit` of those tables is `paper` for the fit to the whole paper, `without-K2` and so on
for a fit that leaves an instance out, and `none` for readings that were drawn with no fit at all.
"""

import pandas as pd

from fjsp.replication.rules import NO, PARTLY, YES

# A fit has narrowed a setting if the values that it leaves plausible had at most this share of the
# readings before the fit.
NARROWED_SHARE = 0.7


def likeliest(shares: pd.Series, mass: float = 0.9) -> pd.Series:
    """Mark the likeliest values that together make up `mass`: the highest-density credible set.

    A value is marked if those that are strictly likelier fall short of `mass`. So values with
    equal shares are marked alike. Of the shares 0.6, 0.35 and 0.05, the first two make up 0.9.
    """
    share_of_likelier_values = shares.map(lambda share: shares[shares > share].sum())
    return share_of_likelier_values < mass


def marginals(readings: pd.DataFrame) -> pd.DataFrame:
    """Return each setting's marginal distribution in fit_readings.csv, with a row for each value.

    `before` is the value's share of the readings with no fit, and `after` its share of those that
    fit the paper. `low` and `high` span its shares in the fits that leave an instance out. It is
    `plausible` if it is among the likeliest 90% after the fit. The setting is `narrowed` if its
    plausible values had at most 70% before.
    """
    settings = readings.columns.drop(["fit", "score"])
    table = pd.concat([_marginal(readings, setting) for setting in settings], ignore_index=True)
    before_if_plausible = table["before"].where(table["plausible"], 0)
    plausible_share_before = before_if_plausible.groupby(table["setting"]).transform("sum")
    return table.assign(narrowed=plausible_share_before <= NARROWED_SHARE)


def _marginal(readings: pd.DataFrame, setting: str) -> pd.DataFrame:
    """Return the rows of `marginals` for one setting."""
    shares = pd.crosstab(readings[setting], readings["fit"], normalize="columns")  # [value, fit]
    labels = [_label(value) for value in shares.index]
    shares = shares.reset_index(drop=True)
    held_out_shares = shares.filter(like="without-")
    return pd.DataFrame(
        {
            "setting": setting,
            "value": labels,
            "before": shares["none"],
            "after": shares["paper"],
            "low": held_out_shares.min(axis="columns"),
            "high": held_out_shares.max(axis="columns"),
            "plausible": likeliest(shares["paper"]),
        }
    )


def _label(value: object) -> str:
    return f"{value:g}" if type(value) is float else str(value)


def claim_shares(verdicts: pd.DataFrame) -> pd.DataFrame:
    """Sum up fit_verdicts.csv in a row for each claim, indexed by its id.

    That file has each claim's verdict on predicted runs, under several readings of each fit.

    `share_holds`, `share_partly` and `share_fails` are the shares of the fitting readings that give
    each verdict, and `settings` is the number of those readings. The last three columns are the
    share of the claim's checks that hold: with no fit, on an instance that the fit did not see, and
    after the fit to the whole paper.
    """
    fit_kinds = verdicts["fit"].str.partition("-")[0]  # `paper`, `without` or `none`
    fitted_verdicts = verdicts[fit_kinds == "paper"].groupby("id", sort=False)["verdict"]
    verdict_shares = pd.DataFrame(
        {
            "share_holds": fitted_verdicts.agg(_share_of, YES),
            "share_partly": fitted_verdicts.agg(_share_of, PARTLY),
            "share_fails": fitted_verdicts.agg(_share_of, NO),
            "settings": fitted_verdicts.size(),
        }
    )

    counts = verdicts.groupby(["id", fit_kinds], sort=False)[["holding", "checks"]].sum()
    holding = (counts["holding"] / counts["checks"]).unstack()  # [claim, kind of fit]
    return verdict_shares.assign(
        checks_unfitted=holding["none"],
        checks_held_out=holding["without"],
        checks_fitted=holding["paper"],
    )


def _share_of(verdicts: pd.Series, verdict: str) -> float:
    return (verdicts == verdict).mean()


def conflicting_pairs(conflicts: pd.DataFrame, below: float) -> pd.DataFrame:
    """Return the rows of fit_conflicts.csv whose `together` is below a limit, the lowest first.

    A row has an observation, `paper`, and its `rival`: the one that is hardest to explain with the
    same reading. `together` runs from 0, if no reading explains both, to 1 for no conflict. Two
    observations that are each other's rival are listed once.
    """
    strong = conflicts[conflicts["together"] < below]
    pairs = [frozenset(pair) for pair in zip(strong["paper"], strong["rival"], strict=True)]
    is_repeat = pd.Series(pairs, index=strong.index).duplicated()
    return strong[~is_repeat].sort_values("together")
