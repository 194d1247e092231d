"""Each claim's three answers: under the fitted reading, the literal one, and all that fit."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from fjsp.analysis.indexes import with_success
from fjsp.analysis.results import Results, open_followup, open_stored
from fjsp.replication.claims import Claim, judge, ledger
from fjsp.replication.fits import claim_shares
from fjsp.replication.repeats import pooled, with_repeats

HELD_OUT, FITTED, OWN = "held out", "fitted", "this study"


class Answers(NamedTuple):
    """The plain columns of both tables hold the main answer, and `basis` says which runs gave it.

    Those that start with `literal_`, `in_sample_` or `held_out_` hold one kind of run's answer.
    """

    claims: pd.DataFrame
    checks: pd.DataFrame
    runs: dict[str, pd.DataFrame]  # by those three kinds


def other_runs(held_out: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The runs that say how sure a verdict is: five seeds of each."""
    literal = open_stored("literal")
    return {
        "held_out": pooled(with_success(held_out, literal.targets)),
        "literal": with_repeats(literal),
    }


def answer(results: Results, claims: Sequence[Claim], study_file: str | None = None) -> Answers:
    """If `results` are not the fitted reading's, the main answer is theirs alone."""
    own = with_repeats(results)
    runs = {"in_sample": own}
    runs["literal"] = own if results.reading == "literal" else with_repeats(open_stored("literal"))
    if results.is_reference:
        held_out = open_followup("held_out", study_file)[0]
        runs["held_out"] = pooled(with_success(held_out, results.targets))
    judged = {"in_sample": judge(own, claims)}
    judged |= {k: judged["in_sample"] if r is own else judge(r, claims) for k, r in runs.items()}

    checks = judged["in_sample"].assign(basis=OWN)
    if results.is_reference:
        where = pd.Series([check["instance"] for claim in claims for check in claim["checks"]])
        checks = judged["held_out"].where(where.isin(held_out["instance"]), checks, axis="index")
        # No fit has seen K1, so there the fitted reading's own runs are a test too.
        checks["basis"] = where.str.contains(" ").map({True: FITTED, False: HELD_OUT})

    table = ledger(checks, claims).assign(claim=[claim["claim"] for claim in claims])
    table.insert(2, "section", [claim["section"] for claim in claims])
    table["basis"] = table["id"].map(checks.groupby("id")["basis"].first())
    for kind, found in judged.items():
        table = table.join(ledger(found, claims)[["verdict", "holding"]].add_prefix(f"{kind}_"))
        checks = checks.join(found[["verdict", "measured"]].add_prefix(f"{kind}_"))
    shares = claim_shares(open_followup("fit_verdicts", study_file)[0])["share_holds"]
    return Answers(table.join(shares, on="id"), checks.drop(columns="distance"), runs)
