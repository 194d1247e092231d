"""The ledger: each claim of data/claims.yaml, judged on a table of runs."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from fjsp.analysis.rules import NO, OPEN, PARTLY, RULES, YES, Outcome

Claim = dict[str, Any]


def load_claims(path: Path) -> list[Claim]:
    return yaml.safe_load(path.read_text(encoding="utf-8"))


def run_check(runs: pd.DataFrame, check: dict[str, Any]) -> Outcome:
    """Applies a check's rule to the runs of its instances and its range of TINs."""
    arguments = dict(check)
    rule, instances = RULES[arguments.pop("rule")], arguments.pop("instance").split()
    wanted = runs["tin"].between(arguments.pop("from", 0), arguments.pop("to", np.inf))
    own = runs[runs["instance"].isin(instances) & wanted]
    if set(own["instance"]) != set(instances):
        return Outcome(OPEN, f"{check['instance']}: no runs at these TINs")
    outcome = rule(own, **arguments)
    return outcome._replace(measured=f"{check['instance']}: {outcome.measured}")


def combine(verdicts: Sequence[str]) -> str:
    """A claim is reproduced if all its checks hold. It is not reproduced if one fails and none
    holds. It holds partly if some hold and others fail, or if at least half hold and the rest
    are inconclusive. Otherwise it is inconclusive."""
    holding = sum(verdict in (YES, PARTLY) for verdict in verdicts)
    if set(verdicts) == {YES}:
        return YES
    if NO in verdicts:
        return PARTLY if holding else NO
    return PARTLY if 2 * holding >= len(verdicts) else OPEN


def judge(runs: pd.DataFrame, claims: Iterable[Claim]) -> pd.DataFrame:
    """One row per check."""
    return pd.DataFrame(
        {"id": claim["id"], "rule": check["rule"], **run_check(runs, check)._asdict()}
        for claim in claims
        for check in claim["checks"]
    )


def ledger(checks: pd.DataFrame, claims: Iterable[Claim]) -> pd.DataFrame:
    """One row per claim, from the rows of `judge`."""
    rows = []
    for claim in claims:
        own = checks[checks["id"] == claim["id"]]
        fitted = "; fitted, so not a test" if claim.get("fitted") else ""
        rows.append(
            {
                "id": claim["id"],
                "claim": f"{claim['claim']} (section {claim['section']}{fitted})",
                "paper": claim["paper"],
                "measured": "; ".join(own["measured"]),
                "verdict": combine(list(own["verdict"])),
            }
        )
    return pd.DataFrame(rows)


def outcome_table(verdicts: pd.DataFrame) -> str:
    """The ledger in a few lines of Markdown, as the README shows it."""
    lines = [
        "| verdict | the structures (tested) | GA and IWO alone (fitted) |",
        "| --- | --- | --- |",
    ]
    for verdict in (YES, PARTLY, NO, OPEN):
        ids = verdicts.loc[verdicts["verdict"] == verdict, "id"]
        cells = (", ".join(i for i in ids if i.startswith(kind)) or "none" for kind in "CB")
        lines.append(f"| {verdict} | {' | '.join(cells)} |")
    return "\n".join(lines)


def reported_points(claims: Iterable[Claim], largest: dict[str, int]) -> pd.DataFrame:
    """The points of the paper's OVTIN curves that its text gives."""
    return pd.DataFrame(
        {
            "instance": check["instance"],
            "algorithm": check["algorithm"],
            "tin": check.get("tin", largest[check["instance"]]),
            "OVTIN": check["makespan"],
            "kind": check["rule"],
        }
        for claim in claims
        for check in claim["checks"]
        if check["rule"] in ("reaches", "ends_at", "never")
    )
