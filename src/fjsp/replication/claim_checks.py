"""A check is one thing that the paper observed. This module states it, and judges it on runs.

The rules that give the verdicts are in rules.py. claims.py joins checks into claims.

S1 to S7 are the paper's algorithms, and K1 to K5 its instances. *PCRTIN* is the share of a run
that had passed when it found its best.
"""

from typing import Required, TypedDict

import numpy as np
import pandas as pd

from fjsp.analysis.indexes import short
from fjsp.replication.observation_probability import NAMED_TINS
from fjsp.replication.rules import OPEN, PLAIN_NAMES, RULES, Outcome

FEWEST_RUNS = 5  # at each TIN; with fewer, the rules' bootstrap intervals mean nothing

# `from` is a keyword, so a class cannot declare this field.
_TinRange = TypedDict("_TinRange", {"from": int | dict[str, int], "to": int}, total=False)


class Check(_TinRange, total=False):
    """One observation of the paper, as data/claims.yaml states it. It is a plain dict.

    For example, "on K2, S5 first reaches a makespan of 14 at a TIN of 45,000" is::

        {"rule": "reaches", "instance": "K2", "algorithm": "S5", "makespan": 14, "tin": 45000}

    Every check has `rule` and `instance`, and may have `from`, `to`, `at` and `exception`. Its
    other fields are the arguments of its rule.

    Attributes
    ----------
    rule : str
        The name of the function in rules.py that judges it.
    instance : str
        The instance that it is about, or several with spaces between them: "K2 K3".
    from : int or dict of str to int
        The smallest TIN that it is about, or one for each instance. By default there is no limit.
    to : int
        The largest TIN that it is about. By default there is no limit.
    exception : bool
        True if the observation speaks against its own claim.
    algorithm : str
        The algorithm that it is about, such as "S5".
    other : str
        The algorithm that `algorithm` is compared with.
    makespan : int
        The makespan that the algorithm reaches, never reaches, or ends at.
    tin : int
        The TIN at which the algorithm first reaches `makespan`.
    at : int
        The TIN at which it gets its best makespan. Figure 4 shows it, but no rule judges it.
    measure : str
        The column of the runs that it is about: "diversity", or "convergence" for PCRTIN.
        A comparison of two algorithms without a `measure` is about their makespans.
    between : list of float
        The lowest and the highest value of `measure` that the paper gives, or its single value.
    rising : list of str
        The algorithms, from the lowest `measure` to the highest.
    index : str
        What the algorithms are ranked by: "AVTIN" (mean makespan) or "OVTIN" (best makespan).
    place : int
        The algorithm's place in that ranking; 1 is the best.
    x, y : str
        The two columns of the runs that are said to go together.
    """

    rule: Required[str]
    instance: Required[str]
    exception: bool
    algorithm: str
    other: str
    makespan: int
    tin: int
    at: int
    measure: str
    between: list[float]
    rising: list[str]
    index: str
    place: int
    x: str
    y: str


_NOT_RULE_ARGUMENTS = ("rule", "instance", "from", "to", "at", "exception")
_WORDING_BY_RULE = {
    "reaches": "{algorithm} first reaches {makespan} at {tin}",
    "finds": "{algorithm} reaches {makespan}",
    "never": "{algorithm} never reaches {makespan}",
    "ends_at": "{algorithm}'s best is {makespan}",
    "level": "{algorithm}'s {measure} is {between}",
    "falls": "{algorithm}'s {measure} falls",
    "always_above": "{algorithm}'s {measure} is always above {other}'s",
    "higher": "{algorithm}'s {measure} is above {other}'s",
    "better": "{algorithm} is better than {other}",
    "no_better": "{algorithm} is no better than {other}",
    "place": "{algorithm} takes place {place} by {index}",
    "order": "{measure} rises as {rising}",
    "correlated": "{x} goes with {y}",
}


def describe(check: Check) -> str:
    """Say in a few words what the paper observed, such as "K2: S5 first reaches 14 at 45k"."""
    # A wording uses only the fields that its rule has, so the defaults here are never shown.
    words = dict(check)
    words["tin"] = short(check.get("tin", 0))
    words["between"] = " to ".join(map(str, check.get("between", [])))
    words["rising"] = " ".join(check.get("rising", []))
    for field in ("measure", "index", "x", "y"):
        column = check.get(field)
        if column in PLAIN_NAMES:
            words[field] = PLAIN_NAMES[column]
    wording = _WORDING_BY_RULE[check["rule"]]
    return f"{check['instance']}: {wording.format(**words)}"


def describe_tins(check: Check) -> str:
    """Say which TINs a check is about, such as "from 45k". It is "" if they are not limited."""
    if "to" in check:
        return f"up to {short(check['to'])}"
    smallest_tins = check.get("from")
    if isinstance(smallest_tins, dict):
        limits = [f"{short(tin)} on {instance}" for instance, tin in smallest_tins.items()]
        return f"from {', '.join(limits)}"
    return f"from {short(smallest_tins)}" if smallest_tins else ""


def is_makespan_point(check: Check) -> bool:
    """Tell whether a check is one of the 30 makespans that the paper reports on K2 to K5.

    K1 is left out, since every algorithm solves it.
    """
    return "makespan" in check and check["instance"] != "K1"


def select_runs(runs: pd.DataFrame, check: Check) -> pd.DataFrame | None:
    """Return the runs on a check's instances within its TINs, or None if an instance has none."""
    instances = check["instance"].split()
    smallest_tin = check.get("from", 0)
    if isinstance(smallest_tin, dict):
        smallest_tin = runs["instance"].map(smallest_tin)  # each run gets its instance's limit
    in_tin_range = runs["tin"].between(smallest_tin, check.get("to", np.inf))
    selected = runs[runs["instance"].isin(instances) & in_tin_range]
    if set(selected["instance"].unique()) != set(instances):
        return None
    return selected


def run_check(runs: pd.DataFrame, check: Check) -> Outcome:
    """Judge a check by its rule. It stays untested if the runs are too few or too short."""
    selected = select_runs(runs, check)
    obstacle = why_tins_do_not_suit(runs, check) or _why_runs_are_too_few(selected, check)
    if obstacle:
        return Outcome(OPEN, f"{check['instance']}: {obstacle}", tested=False)
    rule = RULES[check["rule"]]
    arguments = {key: value for key, value in check.items() if key not in _NOT_RULE_ARGUMENTS}
    outcome = rule(selected, **arguments)
    return outcome._replace(measured=f"{check['instance']}: {outcome.measured}")


def why_tins_do_not_suit(runs: pd.DataFrame, check: Check) -> str | None:
    """Return why the runs are too short or too long for a check, or None if they suit it."""
    for instance in check["instance"].split():
        is_on_instance = runs["instance"].isin([instance])
        tins = runs["tin"].to_numpy()[is_on_instance]
        if len(tins) == 0:
            return "there are no runs"
        # A check without `tin` or `to` is about the paper's whole experiment, so our runs must be
        # as long as the longest that the paper names. If it names none, any length will do.
        largest_named_tin = max(NAMED_TINS.get(instance, [1]))
        needed_tin = check.get("tin") or check.get("to") or largest_named_tin
        if tins.max() < needed_tin:
            return f"it needs a TIN of {short(needed_tin)}"
        if "tin" in check and tins.min() > check["tin"]:
            return f"it needs a TIN of at most {short(needed_tin)}"
    return None


def _why_runs_are_too_few(selected: pd.DataFrame | None, check: Check) -> str | None:
    """Say why the runs that `select_runs` gave cannot test a check, if they cannot."""
    if selected is None:
        return "too few of its TINs were run"
    if check["rule"] == "falls" and selected["tin"].nunique() < 2:  # it compares two TINs
        return "too few of its TINs were run"
    if selected["run"].nunique() < FEWEST_RUNS:
        return f"it needs at least {FEWEST_RUNS} runs at each TIN"
    return None


class Checker:
    """Judges many checks on one table of runs, and remembers each outcome.

    It gives what `run_check` gives, only faster if checks recur. They do in `chance_level`, which
    judges the paper many times with the algorithms' names shuffled.
    """

    def __init__(self, runs: pd.DataFrame) -> None:
        unused_columns = ["machine_genes", "operation_genes", "trace"]  # slow to copy
        self._runs = runs.drop(columns=unused_columns, errors="ignore")
        self._runs_by_instances: dict[str, pd.DataFrame] = {}
        self._outcomes: dict[str, Outcome] = {}

    def outcome(self, check: Check) -> Outcome:
        """Return the check's outcome on these runs."""
        key = repr(check)  # a dict cannot be a key itself
        if key not in self._outcomes:
            self._outcomes[key] = run_check(self._runs_on(check["instance"]), check)
        return self._outcomes[key]

    def _runs_on(self, instances: str) -> pd.DataFrame:
        """Return the runs on instances that are named as in a check, such as "K2 K3"."""
        if instances not in self._runs_by_instances:
            wanted = self._runs["instance"].isin(instances.split())
            self._runs_by_instances[instances] = self._runs[wanted]
        return self._runs_by_instances[instances]
