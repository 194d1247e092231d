"""Invented runs that must give each verdict, under each rule."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

from fjsp.analysis import claims
from fjsp.analysis.calibration import loss
from fjsp.analysis.rules import NO, OPEN, PARTLY, RULES, YES

TINS = [10, 20, 40, 80, 160]
SEVEN = [f"S{n}" for n in range(1, 8)]
STATED = claims.load_claims(ROOT / "data/claims.yaml")


def invent(value, algorithms=("S1", "S2")):
    """20 runs a point. `value(algorithm number, TIN, run)` is every measure; `y` is the number."""
    runs = pd.DataFrame(
        {"algorithm": name, "tin": tin, "run": run, "makespan": value(a, tin, run), "y": a}
        for a, name in enumerate(algorithms, 1)
        for tin in TINS
        for run in range(20)
    )
    return runs.assign(instance="X", diversity=runs["makespan"])


def outlier(a, tin, run):
    """One wild run per algorithm, so that redrawing the runs can give any order."""
    return a / 100 + 100 * (run == 0 and tin == 10)


def shifted(a, tin, run):
    return run + (a == 1) * 0.5  # A = 0.525: too small to show, too uncertain to rule out


SEVEN_ONLY = ("order", "correlated")
ONE, PAIR = {"algorithm": "S1"}, {"algorithm": "S1", "other": "S2"}
PDTIN = {"measure": "diversity"}
CASES = {
    "reaches": (
        ONE | {"makespan": 7, "tin": 80},
        {
            YES: [lambda a, t, r: 7 if t >= 40 else 9],
            NO: [lambda a, t, r: 7, lambda a, t, r: 8],
            OPEN: [lambda a, t, r: 7 if t >= 80 or (t, r) == (10, 0) else 9],
        },
    ),
    "finds": (
        ONE | {"makespan": 7},
        {YES: [lambda a, t, r: 7 + r], NO: [lambda a, t, r: 9 - a]},
    ),
    "never": (
        ONE | {"makespan": 7},
        {YES: [lambda a, t, r: 8], NO: [lambda a, t, r: 7 + r], OPEN: [lambda a, t, r: r + t - 3]},
    ),
    "ends_at": (
        ONE | {"makespan": 16},
        {
            YES: [lambda a, t, r: 16 + r if t == 160 else 11],
            NO: [lambda a, t, r: 18, lambda a, t, r: 15],
            OPEN: [lambda a, t, r: 17, lambda a, t, r: 15 + r],
        },
    ),
    "level": (
        ONE | PDTIN | {"between": [0.38, 0.4]},
        {
            YES: [lambda a, t, r: 0.41],
            NO: [lambda a, t, r: 0.3, lambda a, t, r: 0.2 if t < 40 else 0.5],
            OPEN: [lambda a, t, r: 0.41 + 0.04 * (r % 2)],
        },
    ),
    "falls": (
        ONE | PDTIN,
        {YES: [lambda a, t, r: r - t], NO: [lambda a, t, r: r + t], OPEN: [lambda a, t, r: r]},
    ),
    "always_above": (
        PAIR | PDTIN,
        {
            YES: [shifted],
            NO: [lambda a, t, r: a if t == 10 else -a],
            OPEN: [lambda a, t, r: r + a / 9],
        },
    ),
    "higher": (
        PAIR | PDTIN,
        {YES: [lambda a, t, r: -a], NO: [lambda a, t, r: a, lambda a, t, r: 1], OPEN: [shifted]},
    ),
    "better": (
        PAIR,
        {YES: [lambda a, t, r: a], NO: [lambda a, t, r: -a], OPEN: [lambda a, t, r: r]},
    ),
    "no_better": (
        PAIR,
        {NO: [lambda a, t, r: a], YES: [lambda a, t, r: -a], OPEN: [lambda a, t, r: r]},
    ),
    "place": (
        ONE | {"index": "AVTIN", "place": 1},
        {YES: [lambda a, t, r: a], NO: [lambda a, t, r: -a], OPEN: [lambda a, t, r: r]},
    ),
    "order": (
        PDTIN | {"rising": SEVEN},
        {
            YES: [lambda a, t, r: a],
            NO: [lambda a, t, r: -a],
            PARTLY: [lambda a, t, r: [3, 2, 1, 5, 4, 7, 6][a - 1]],
            OPEN: [outlier],
        },
    ),
    "correlated": (
        {"x": "diversity", "y": "y"},
        {YES: [lambda a, t, r: a], NO: [lambda a, t, r: t - a], OPEN: [lambda a, t, r: r]},
    ),
}


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_gives_each_verdict(rule):
    arguments, cases = CASES[rule]
    for verdict, values in cases.items():
        for value in values:
            runs = invent(value, SEVEN if rule in SEVEN_ONLY else SEVEN[:2])
            outcome = claims.run_check(runs, {"rule": rule, "instance": "X", **arguments})
            assert outcome.verdict == verdict, outcome


@pytest.mark.parametrize(
    "checks, verdict",
    [
        ([YES, YES], YES),
        ([YES, NO, NO], PARTLY),
        ([YES, OPEN], PARTLY),
        ([PARTLY], PARTLY),
        ([NO, OPEN], NO),
        ([YES, OPEN, OPEN], OPEN),
        ([OPEN], OPEN),
    ],
)
def test_checks_combine_into_a_claim(checks, verdict):
    assert claims.combine(checks) == verdict


def test_a_check_without_runs_is_inconclusive():
    check = {"rule": "never", "instance": "X", "algorithm": "S1", "makespan": 0, "from": 1000}
    assert claims.run_check(invent(lambda a, t, r: 1), check).verdict == OPEN


def test_the_loss_sees_only_fitted_claims_and_caps_each_check():
    def claim(fitted, *makespans):
        check = {"rule": "ends_at", "instance": "X", "algorithm": "S1"}
        return {"fitted": fitted, "checks": [check | {"makespan": m} for m in makespans]}

    runs = invent(lambda a, t, r: 16)
    assert loss(runs, [claim(True, 16, 15, 2), claim(False, 1)], "S1") == np.mean([0, 1, 3])


def test_only_the_b_claims_are_fitted_and_they_name_only_the_base_algorithms():
    assert [c["id"] for c in STATED] == [f"B{n}" for n in range(1, 8)] + [
        f"C{n}" for n in range(1, 15)
    ]
    for claim in STATED:
        assert claim.get("fitted", False) == claim["id"].startswith("B")
        named = {check.get(key) for check in claim["checks"] for key in ("algorithm", "other")}
        assert not claim.get("fitted") or named <= {"S1", "S2", None}
