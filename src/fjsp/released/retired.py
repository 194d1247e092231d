"""What only copies of released notebooks call.

The claims B1 to B7 are about the genetic algorithm (GA) and weed optimisation (IWO) alone, and C1
to C14 about the structures that combine them. A *ledger* is a table with a row for each claim: its
`verdict`, its number of `checks`, and how many of them are `holding`.

A reading *fits* if it explains the paper's results.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from fjsp.replication.added_experiments.s9_benchmarks import best_runs as records_table  # noqa: F401
from fjsp.replication.answers import UNTESTED, Answers
from fjsp.replication.claims import Claim
from fjsp.replication.rules import NO, OPEN, PARTLY, YES
from fjsp.replication.verdict_text import names

# How near to the paper a search for settings was meant to come: the reported makespans that are
# met, Kendall's tau with its rankings, the comparisons of several populations with one that go its
# way, and the best makespan on the instance K5.
AIMS = {"points": 25, "tau": 0.7, "contrasts": 8, "best_K5": 11}


def dodged(table: pd.DataFrame, x: str = "tin") -> pd.DataFrame:
    """Return the table as it is.

    Released notebooks call this to shift coinciding curves apart along `x`. It does not do so,
    since a shifted point would show a wrong budget.
    """
    return table


def outcome_table(verdicts: pd.DataFrame) -> str:
    """Return a Markdown table that lists the claims of a ledger by their verdict."""
    lines = [
        "| verdict | the structures (tested) | GA and IWO alone (fitted) |",
        "| --- | --- | --- |",
    ]
    for verdict in (YES, PARTLY, NO, OPEN):
        claims = verdicts[verdicts["verdict"] == verdict]
        on_structures = _list_claims(claims, id_prefix="C")
        on_base_algorithms = _list_claims(claims, id_prefix="B")
        lines.append(f"| {verdict} | {on_structures} | {on_base_algorithms} |")
    return "\n".join(lines)


def _list_claims(claims: pd.DataFrame, id_prefix: str) -> str:
    """List some claims of a ledger with their checks that hold: "C2 (3 of 6), C4 (1 of 5)"."""
    entries = [
        f"{claim.id} ({claim.holding} of {claim.checks})"
        for claim in claims.itertuples()
        if claim.id.startswith(id_prefix)
    ]
    return ", ".join(entries) or "none"


def conclusions_table(verdicts: pd.DataFrame, shares: pd.DataFrame, support: pd.DataFrame) -> str:
    """Return a Markdown table of the paper's general claims, and of the evidence on each.

    `verdicts` is the literal reading's ledger, and `shares` the table of `claim_shares`. `support`
    names the general claims, and says whether the paper's own figures show each.

    "Held out" is the share of a claim's checks that hold on an instance which the fit did not see.
    """
    lines = [
        "| the paper says | its own figures | literal reading | held out | readings that fit |",
        "| --- | --- | --- | --- | --- |",
    ]
    for row in support.merge(verdicts).join(shares, on="id").to_dict("records"):
        statement = row["claim"].partition(" (section")[0]
        held_out_share = row["checks_held_out"]
        cells = [
            f"{statement} ({row['id']})",
            "agree" if row["supported"] else "do not show it",
            f"{row['verdict']} ({row['holding']} of {row['checks']})",
            "" if np.isnan(held_out_share) else f"{held_out_share:.0%} of checks",
            f"reproduced under {row['share_holds']:.0%}",
        ]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def profile(trials: pd.DataFrame) -> pd.DataFrame:
    """Return the profile of the loss: the best screening loss with each value of each parameter.

    `trials` is data/released/calibration_trials.csv. Its stage `screen` tries many settings,
    `final` picks the winner, and `repeat` measures how the loss varies with the seed. A trial's
    *loss* is how far its results are from the paper's.

    A value is `plausible` if its loss is within two standard errors of a difference from the best
    loss of all. It is `chosen` if the winner has it.
    """
    rows = []
    for algorithm, algorithm_trials in trials.groupby("algorithm"):
        # The parameters of other algorithms are empty here, and have turned integers into floats.
        algorithm_trials = algorithm_trials.dropna(axis="columns").convert_dtypes()
        screened = algorithm_trials[algorithm_trials["stage"] == "screen"]
        finalists = algorithm_trials[algorithm_trials["stage"] == "final"]
        repeats = algorithm_trials[algorithm_trials["stage"] == "repeat"]

        # The difference of two independent losses has twice the variance of one.
        error_of_difference = 2**0.5 * repeats["loss"].std()
        limit = screened["loss"].min() + 2 * error_of_difference
        winner = finalists.loc[finalists["loss"].idxmin()]
        for parameter in algorithm_trials.columns.drop(["algorithm", "stage", "seed", "loss"]):
            for value, loss in screened.groupby(parameter)["loss"].min().items():
                is_plausible = loss <= limit
                is_chosen = value == winner[parameter]
                rows.append((algorithm, parameter, value, loss, limit, is_plausible, is_chosen))
    columns = ["algorithm", "parameter", "value", "loss", "limit", "plausible", "chosen"]
    return pd.DataFrame(rows, columns=columns)


def shares(settings: pd.DataFrame, claims: Iterable[Claim]) -> pd.DataFrame:
    """Return each claim's share of plausible settings with each verdict, and what flips it.

    `settings` is data/released/sensitivity_settings.csv: a row for each set of settings, and a
    column of verdicts for each claim. A row's `kind` is `baseline`, a `single` change to it, a
    `joint` random change, or a `probe`. Probes were chosen after the results were seen, so they are
    left out. All other rows count as plausible.
    """
    plausible = settings[settings["kind"] != "probe"]
    single_changes = settings[settings["kind"] == "single"]
    joint_changes = settings[settings["kind"] == "joint"]
    rows = []
    for claim in claims:
        claim_id = claim["id"]
        if claim_id not in settings.columns:
            continue
        verdicts = plausible[claim_id]
        baseline = verdicts[plausible["kind"] == "baseline"].item()
        rows.append(
            {
                "id": claim_id,
                "claim": claim["claim"],
                "baseline": baseline,
                "settings": len(plausible),
                "share_holds": (verdicts == YES).mean(),
                "share_partly": (verdicts == PARTLY).mean(),
                "share_fails": (verdicts == NO).mean(),
                "share_inconclusive": (verdicts == OPEN).mean(),
                "share_holds_random": (joint_changes[claim_id] == YES).mean(),
                "flipped_by": _list_flips(single_changes, claim_id, baseline),
            }
        )
    return pd.DataFrame(rows)


def _list_flips(single_changes: pd.DataFrame, claim_id: str, baseline: str) -> str:
    """List the changes that flip a claim, by their verdict: "to partly: ties=parents, islands=2".

    A change flips a claim if its verdict is neither the baseline's nor inconclusive.
    """
    verdicts = single_changes[claim_id]
    flips = single_changes[(verdicts != baseline) & verdicts.isin([YES, PARTLY, NO])]
    changes_by_verdict = flips.groupby(claim_id, sort=False)["setting"].agg(", ".join)
    return "; ".join(f"to {verdict}: {changes}" for verdict, changes in changes_by_verdict.items())


def observations_seen(answers: Answers, chance: pd.DataFrame) -> pd.DataFrame:
    """Count the observations that each kind of run shows, of the paper and of each shuffled paper.

    The columns are `runs` (the kind of run), `shuffle` (0 for the real paper), `seen`, and
    `observations`, the number that the runs can test. K1 is left out, as it has no held-out runs.
    """
    checks = answers.checks[answers.checks["id"] != "C1"]
    chance = chance[chance["id"] != "C1"]
    rows = []
    for kind in names(answers):
        verdicts = checks[f"{kind}_verdict"]
        tested = (verdicts != UNTESTED).sum()
        rows.append((kind, 0, (verdicts == YES).sum(), tested))
        seen_by_shuffle = chance[chance["runs"] == kind].groupby("shuffle")["holding"].sum()
        rows += [(kind, shuffle, seen, tested) for shuffle, seen in seen_by_shuffle.items()]
    return pd.DataFrame(rows, columns=["runs", "shuffle", "seen", "observations"])
