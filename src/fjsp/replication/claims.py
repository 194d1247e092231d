"""The paper's claims, and the ledger of our verdicts on them.

data/claims.yaml states each claim, and splits it into checks: the single things that the paper
observed. `load_claims` reads that file, `judge` gives each check a verdict on a table of runs, and
`ledger` joins those into a verdict for each claim.

S1 to S7 are the paper's algorithms, and K1 to K5 its instances. S1 is a genetic algorithm (GA) and
S2 is invasive weed optimisation (IWO). The others arrange these two in *structures*, such as
several populations.
"""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NotRequired, TypedDict

import pandas as pd
import yaml

from fjsp.locations import find_file
from fjsp.replication.claim_checks import Check, Checker, describe, is_makespan_point
from fjsp.replication.rules import NO, OPEN, PARTLY, YES


class Claim(TypedDict):
    """One claim of the paper, as data/claims.yaml states it. It is a plain dict.

    Attributes
    ----------
    id : str
        "B1" to "B7" are about the GA and IWO alone, and "C1" to "C14" about the structures.
    section : str
        The section of the paper that makes the claim, such as "5.3".
    claim : str
        The claim, in a sentence of ours.
    paper : str
        What the paper reports in its support.
    checks : list of Check
        That report, split into single observations which a rule can judge.
    figures : list of int, optional
        The figures of the paper that show it. Ours draw its checks.
    fitted : bool, optional
        True if the text and literal settings were fitted to it, so that their runs do not test it.
    """

    id: str
    section: str
    claim: str
    paper: str
    checks: list[Check]
    figures: NotRequired[list[int]]
    fitted: NotRequired[bool]


def load_claims(path: str | os.PathLike[str] = "data/claims.yaml") -> list[Claim]:
    """Read the paper's claims from a YAML file: those that have checks, and so can be judged.

    Parameters
    ----------
    path : str or path-like, default "data/claims.yaml"
        The file. A relative path is tried in the current folder, and then in the checkout.

    Returns
    -------
    list of Claim
        A dict for each claim, in the file's order, with the keys `id`, `section`, `claim`,
        `paper`, `figures`, `checks` and perhaps `fitted`. See the help of `Claim` and of `Check`.

    Raises
    ------
    FileNotFoundError
        If the file is in neither place.

    Examples
    --------
    >>> claim = load_claims()[0]
    >>> claim["id"], claim["paper"]
    ('B1', 'S1 never reaches 14, and S2 does at about 500k')
    >>> claim["checks"][0]
    {'rule': 'never', 'instance': 'K2', 'algorithm': 'S1', 'makespan': 14}
    """
    return [claim for claim in every_claim(path) if claim["checks"]]


def every_claim(path: str | os.PathLike[str] = "data/claims.yaml") -> list[Claim]:
    """Read all claims of the file, also C15, which has no checks since it needs runs of its own."""
    file = Path(path) if Path(path).exists() else find_file(path)
    return yaml.safe_load(file.read_text(encoding="utf-8"))


def all_checks(claims: Iterable[Claim]) -> list[Check]:
    """Return the checks of all claims in one list."""
    checks = []
    for claim in claims:
        checks.extend(claim["checks"])
    return checks


def makespan_points(claims: Iterable[Claim]) -> list[Check]:
    """Return the checks that report a makespan on K2 to K5. The paper has 30."""
    return [check for check in all_checks(claims) if is_makespan_point(check)]


def judge(runs: pd.DataFrame, claims: Iterable[Claim]) -> pd.DataFrame:
    """Judge every check of the claims on a table of runs.

    Parameters
    ----------
    runs : pandas.DataFrame
        A row per run of S1 to S7, as in `open_results().runs`. The rules read the columns
        `instance`, `algorithm`, `tin`, `run`, `makespan`, `diversity`, `convergence` and `success`.
    claims : iterable of Claim
        The claims, as `load_claims` gives them.

    Returns
    -------
    pandas.DataFrame
        A row per check, in the order of the claims, with these columns:

        id
            The claim that the check belongs to.
        rule
            The function of `fjsp.replication.rules` that judged it.
        paper
            What the paper observed, in a few words.
        verdict
            "reproduced", "partly", "not reproduced" or "inconclusive".
        measured
            What the runs show, in a few words.
        distance
            For a reported makespan, how far the runs are from it; up to 1 counts as met.
            NaN for other checks.
        probability
            The probability that a repeat of the paper's experiment shows what it observed, given
            these runs. NaN if the rule uses none.
        tested
            False if the runs are too few, or miss the TINs that the check needs. The verdict is
            then "inconclusive", and `measured` says what is lacking.

    See Also
    --------
    ledger : Join these verdicts into one for each claim.

    Examples
    --------
    >>> from fjsp.analysis.results import open_stored
    >>> checks = judge(open_stored("inferred").runs, load_claims()[:1])
    >>> checks["paper"].tolist()
    ['K2: S1 never reaches 14', 'K2: S2 first reaches 14 at 500k']
    """
    checker = Checker(runs)
    rows = []
    for claim in claims:
        for check in claim["checks"]:
            row = {"id": claim["id"], "rule": check["rule"], "paper": describe(check)}
            row.update(checker.outcome(check)._asdict())
            rows.append(row)
    return pd.DataFrame(rows)


def ledger(checks: pd.DataFrame, claims: Iterable[Claim]) -> pd.DataFrame:
    """Join the verdicts of checks into a verdict for each claim.

    The help of `combine` says how. An exception, which is an observation that speaks against its
    own claim, has no say in the claim's verdict.

    Parameters
    ----------
    checks : pandas.DataFrame
        A row per check, as `judge` gives them and in that order. Only the columns `id`, `verdict`
        and `measured` are read.
    claims : iterable of Claim
        The claims that were judged.

    Returns
    -------
    pandas.DataFrame
        A row per claim, with these columns:

        id
            The claim's id, such as "C6".
        claim
            The claim, with its section and whether the literal settings were fitted to it.
        paper
            What the paper reports in its support.
        measured
            What the runs show for each of its checks, with semicolons between them.
        verdict
            "reproduced", "partly", "not reproduced" or "inconclusive".
        holding, failing
            How many of its checks are reproduced, and how many are not reproduced.
        checks
            How many checks it has.

    Examples
    --------
    >>> from fjsp.analysis.results import open_stored
    >>> claims = [claim for claim in load_claims() if claim["id"] == "C13"]
    >>> checks = judge(open_stored("inferred").runs, claims)
    >>> ledger(checks, claims)[["id", "verdict", "holding", "checks"]]
        id     verdict  holding  checks
    0  C13  reproduced        3       3
    """
    rows = []
    for claim in claims:
        judged = checks[checks["id"] == claim["id"]]
        verdicts = list(judged["verdict"])
        fitted_note = "; literal settings were fitted to it" if claim.get("fitted") else ""
        rows.append(
            {
                "id": claim["id"],
                "claim": f"{claim['claim']} (section {claim['section']}{fitted_note})",
                "paper": claim["paper"],
                "measured": "; ".join(judged["measured"]),
                "verdict": claim_verdict(claim, verdicts),
                "holding": verdicts.count(YES),
                "failing": verdicts.count(NO),
                "checks": len(verdicts),
            }
        )
    return pd.DataFrame(rows)


def claim_verdict(claim: Claim, verdicts: Sequence[str]) -> str:
    """Return the verdict on a claim, given those on its checks. Its exceptions do not count.

    An exception is an observation of the paper that speaks against its own claim. The paper says
    that several populations raise diversity, but also that on K4 they lower IWO's. Runs that show
    the exception do not support the claim, and runs that lack it do not harm the claim.
    """
    counted = [
        verdict
        for verdict, check in zip(verdicts, claim["checks"], strict=False)
        if not check.get("exception")
    ]
    return combine(counted)


# Notebooks print this docstring, so it is worded for their readers.
def combine(verdicts: Sequence[str]) -> str:
    """A claim is reproduced if we see all its observations.

    It is not reproduced if one is ruled out and none is seen. It is partly reproduced if some are
    seen and others ruled out, or if at least half are seen. Otherwise it is inconclusive. An
    observation that is seen in part counts as seen for "partly".
    """  # noqa: D401
    if not verdicts:
        return OPEN
    if set(verdicts) == {YES}:
        return YES
    holding = sum(verdict in (YES, PARTLY) for verdict in verdicts)  # wholly or in part
    if NO in verdicts:
        return PARTLY if holding else NO
    at_least_half_hold = 2 * holding >= len(verdicts)
    return PARTLY if at_least_half_hold else OPEN


def reported_points(claims: Iterable[Claim], largest: dict[str, int]) -> pd.DataFrame:
    """Return the points of the paper's best-makespan curves that its text gives, on K2 to K5.

    Parameters
    ----------
    claims : iterable of Claim
        The claims, as `load_claims` gives them.
    largest : dict of str to int
        Each instance's largest TIN. A makespan that is reported without a TIN is placed there.

    Returns
    -------
    pandas.DataFrame
        A row per point, with the columns `instance`, `algorithm`, `tin`, `OVTIN` (best makespan)
        and `kind` (its check's rule: "reaches", "finds", "never" or "ends_at").
    """
    return pd.DataFrame(
        {
            "instance": check["instance"],
            "algorithm": check["algorithm"],
            "tin": check.get("tin", largest[check["instance"]]),
            "OVTIN": check["makespan"],
            "kind": check["rule"],
        }
        for check in makespan_points(claims)
    )
