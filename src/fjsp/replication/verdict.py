"""The answers in words, for the report and the README."""

import html
import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from fjsp.analysis import text
from fjsp.replication import own_figures
from fjsp.replication.answers import FITTED, HELD_OUT, OWN, Answers
from fjsp.replication.claims import Claim
from fjsp.replication.nearness import aims, points
from fjsp.replication.rules import NO, OPEN, PARTLY, RULES, YES, by_probability

_CHECK = {YES: "holds", PARTLY: "holds partly", NO: "fails", OPEN: "inconclusive"}
_OBSERVATIONS = ("reaches", "finds", "never", "ends_at", "level")


def outcome(answers: Answers, claims: Sequence[Claim]) -> str:
    """The paper's conclusions with our answers, and how the answers were reached."""
    ledger, checks = answers.claims, answers.checks
    support = own_figures.support(claims).merge(ledger)
    rows = [[row["claim"] + ".", *_answers(row)] for row in support.to_dict("records")]
    own = ledger["basis"].iloc[0] == OWN
    words = [
        "The paper's text leaves most settings open, so we judge *readings* of it. The **literal "
        "reading** takes the text at its word. The **fitted reading** comes from a search for the "
        "settings that explain the paper's results, made after the literal result was known.",
        "This study has settings or budgets of its own."
        if own
        else "To be a test, it is judged on each instance after a fit to the others (*held out*).",
        "The last column is the share of all well-fitting readings that reproduce the claim, as an "
        "emulator of the solver predicts it. A *check* is one thing that the paper observed.",
    ]
    counts = ledger["verdict"].value_counts()
    found = [
        f"Of all {len(ledger)} claims, {'this study' if own else 'the fitted reading'} reproduces "
        f"{counts.get(YES, 0)} wholly and {counts.get(PARTLY, 0)} partly, and contradicts "
        f"{counts.get(NO, 0)}; the literal reading reproduces "
        f"{(ledger['literal_verdict'] == YES).sum()} wholly."
    ]
    if not own:
        tested = checks[checks["basis"] == HELD_OUT]
        found.append(
            f"Of the {len(tested)} held-out checks, {(tested['verdict'] == YES).sum()} hold and "
            f"{(tested['verdict'] == NO).sum()} fail; under the literal reading, "
            f"{(tested['literal_verdict'] == YES).sum()} hold and "
            f"{(tested['literal_verdict'] == NO).sum()} fail."
        )
        held_out, literal = (
            np.mean([points(own, claims)["met"].sum() for _, own in runs.groupby("seed")])
            for runs in (answers.runs["held_out"], answers.runs["literal"])
        )
        found.append(
            f"Of the 30 makespans that the paper reports, a held-out experiment comes near "
            f"{held_out:.1f} on average, and a literal one {literal:.1f}."
        )
    for claim in support.loc[~support["supported"], "claim"]:
        found.append(f"The paper's own figures do not show that {claim[0].lower()}{claim[1:]}.")
    table = text.table(["The paper concludes", *_heads(ledger)], rows)
    return "\n\n".join([table, " ".join(words), " ".join(found)])


def _heads(ledger: pd.DataFrame) -> list[str]:
    first = "This study" if ledger["basis"].iloc[0] == OWN else "Fitted reading"
    return [first, "Literal reading", "Readings that fit"]


def _answers(row: Mapping[Any, Any]) -> list[str]:
    note = "; fitted, so no test" if row["basis"] == FITTED else ""
    return [
        f"**{row['verdict']}** ({row['holding']} of {row['checks']} checks{note})",
        f"{row['literal_verdict']} ({row['literal_holding']} of {row['checks']})",
        "not emulated" if np.isnan(row["share_holds"]) else f"{row['share_holds']:.0%}",
    ]


def claim_table(answers: Answers, prefix: str) -> str:
    """The claims whose id starts so. Each row folds out to its checks and their rules."""
    ledger, rows = answers.claims, []
    for row in ledger[ledger["id"].str.startswith(prefix)].to_dict("records"):
        checks = answers.checks[answers.checks["id"] == row["id"]]
        says = f"**{row['id']}.** {row['claim']} (section {row['section']}).<br>{row['paper']}."
        rows.append([says, _finding(checks) + _folded(checks), *_answers(row)])
    return text.table(["The paper says", "We find", "Verdict", *_heads(ledger)[1:]], rows)


def _on(found: str) -> str:
    """`K2: ...` as the start of a sentence."""
    instances, _, rest = found.partition(": ")
    return f"On {text.listed(instances.split())}, {html.escape(rest, quote=False)}"


def _finding(checks: pd.DataFrame) -> str:
    """What speaks against the claim, or else the first thing that speaks for it."""
    for verdict, lead in [(NO, "Against it"), (OPEN, "Inconclusive"), (PARTLY, "In part")]:
        if len(own := checks.loc[checks["verdict"] == verdict, "measured"]):
            more = f" And {len(own) - 2} more." if len(own) > 2 else ""
            return f"*{lead}:* " + " ".join(f"{_on(found)}." for found in own[:2]) + more
    return f"*Consistent with it. For example:* {_on(checks['measured'].iloc[0])}."


def _folded(checks: pd.DataFrame) -> str:
    items = [
        f"<li><i>{_on(row['paper'])}:</i> <b>{_CHECK[row['verdict']]}</b>. "
        f"{_on(row['measured'])}. Under the literal reading: {_CHECK[row['literal_verdict']]}.</li>"
        for row in checks.to_dict("records")
    ]
    names = list(checks["rule"].unique())
    rules = [f"<p><b>Rule {text.plain(name)}.</b> {rule(RULES[name])}</p>" for name in names]
    if any(name in _OBSERVATIONS for name in names):
        rules.append(f"<p>{rule(by_probability)}</p>")
    body = f"<ul>{''.join(items)}</ul>{''.join(rules)}"
    return f"<details><summary>All checks, and their rules</summary>{body}</details>"


def rule(function: Callable[..., Any]) -> str:
    """Its docstring, on one line."""
    return html.escape(" ".join(str(inspect.getdoc(function)).split()), quote=False)


def nearness(answers: Answers, claims: Sequence[Claim]) -> pd.DataFrame:
    """`aims` for each kind of run and each seed."""
    return pd.DataFrame(
        {"reading": kind, "seed": seed, **aims(own, claims)}
        for kind, runs in answers.runs.items()
        for seed, own in runs.groupby("seed")
    )
