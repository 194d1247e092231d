"""Invented runs that must give each verdict, under each rule."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fjsp.replication import claims, self_consistency, synthetic_papers
from fjsp.replication.claim_checks import describe, run_check, select_runs
from fjsp.replication.observation_probability import probability_of_no_success
from fjsp.replication.rules import NO, OPEN, PARTLY, RULES, YES

TINS = [10, 20, 40, 80, 160]
SEVEN = [f"S{n}" for n in range(1, 8)]
CLAIMS = claims.load_claims("data/claims.yaml")


def invented_runs(value, algorithms=("S1", "S2")):
    """Return 20 runs of each algorithm at each of the TINS, on an instance X.

    `value(number, tin, run)` gives a run's makespan and its diversity, where `number` is 1 for S1,
    2 for S2 and so on. The column `y` holds that number, as something to correlate with.
    """
    rows = []
    for number, name in enumerate(algorithms, start=1):
        for tin, run in product(TINS, range(20)):
            makespan = value(number, tin, run)
            rows.append((name, tin, run, makespan, number))
    runs = pd.DataFrame(rows, columns=["algorithm", "tin", "run", "makespan", "y"])
    return runs.assign(instance="X", diversity=runs["makespan"])


def outlier(number, tin, run):
    """One wild run per algorithm, so that redrawing the runs can give any order."""
    return number / 100 + 100 * (run == 0 and tin == 10)


def shifted(number, tin, run):
    """S1 lies higher by an A of 0.525: too small to show, and too uncertain to rule out."""
    return run + 0.5 if number == 1 else run


RULES_ABOUT_ALL_SEVEN = ("order", "correlated")
OF_S1 = {"algorithm": "S1"}
S1_AGAINST_S2 = {"algorithm": "S1", "other": "S2"}
DIVERSITY = {"measure": "diversity"}
# For each rule: a check's arguments, and by verdict the `value`s of runs that must give it.
CASES = {
    "reaches": (
        OF_S1 | {"makespan": 7, "tin": 80},
        {
            YES: [lambda number, tin, run: 7 if tin >= 80 else 9],
            NO: [lambda number, tin, run: 7, lambda number, tin, run: 12 + run],
            OPEN: [
                lambda number, tin, run: 7 if tin >= 80 or (tin, run) == (10, 0) else 9,  # early
                lambda number, tin, run: 7 if tin > 80 else 8 + (run > 0),  # late
            ],
        },
    ),
    "finds": (
        OF_S1 | {"makespan": 7},
        {
            YES: [lambda number, tin, run: 7 + run],
            NO: [lambda number, tin, run: 11],
            OPEN: [lambda number, tin, run: 8 + (run > 0)],
        },
    ),
    "never": (
        OF_S1 | {"makespan": 7},
        {
            YES: [lambda number, tin, run: 8],
            NO: [lambda number, tin, run: 6 + run],
            OPEN: [lambda number, tin, run: 7 + run, lambda number, tin, run: run + tin - 3],
        },
    ),
    "ends_at": (
        OF_S1 | {"makespan": 16},
        {
            YES: [lambda number, tin, run: 16 + run],
            NO: [lambda number, tin, run: 20, lambda number, tin, run: 15],
            OPEN: [lambda number, tin, run: 15 + run],
        },
    ),
    "level": (
        OF_S1 | DIVERSITY | {"between": [0.38, 0.4]},
        {
            YES: [lambda number, tin, run: 0.41],
            NO: [lambda number, tin, run: 0.3, lambda number, tin, run: 0.43],
            OPEN: [lambda number, tin, run: 0.352 + 0.2 * (run % 2)],
        },
    ),
    "falls": (
        OF_S1 | DIVERSITY,
        {
            YES: [lambda number, tin, run: run - tin],
            NO: [lambda number, tin, run: run + tin],
            OPEN: [lambda number, tin, run: run],
        },
    ),
    "always_above": (
        S1_AGAINST_S2 | DIVERSITY,
        {
            YES: [shifted],
            NO: [lambda number, tin, run: number if tin == 10 else -number],
            OPEN: [lambda number, tin, run: run + number / 9],
        },
    ),
    "higher": (
        S1_AGAINST_S2 | DIVERSITY,
        {
            YES: [lambda number, tin, run: -number],
            NO: [lambda number, tin, run: number, lambda number, tin, run: 1],
            OPEN: [shifted],
        },
    ),
    "better": (
        S1_AGAINST_S2,
        {
            YES: [lambda number, tin, run: number],
            NO: [lambda number, tin, run: -number],
            OPEN: [lambda number, tin, run: run],
        },
    ),
    "no_better": (
        S1_AGAINST_S2,
        {
            NO: [lambda number, tin, run: number],
            YES: [lambda number, tin, run: -number],
            OPEN: [lambda number, tin, run: run],
        },
    ),
    "place": (
        OF_S1 | {"index": "AVTIN", "place": 1},
        {
            YES: [lambda number, tin, run: number],
            NO: [lambda number, tin, run: -number],
            OPEN: [lambda number, tin, run: run],
        },
    ),
    "order": (
        DIVERSITY | {"rising": SEVEN},
        {
            YES: [lambda number, tin, run: number],
            NO: [lambda number, tin, run: -number],
            PARTLY: [lambda number, tin, run: [3, 2, 1, 5, 4, 7, 6][number - 1]],
            OPEN: [outlier],
        },
    ),
    "correlated": (
        {"x": "diversity", "y": "y"},
        {
            YES: [lambda number, tin, run: number],
            NO: [lambda number, tin, run: tin - number],
            OPEN: [lambda number, tin, run: run],
        },
    ),
}


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_gives_each_verdict(rule):
    arguments, cases = CASES[rule]
    for verdict, values in cases.items():
        for value in values:
            runs = invented_runs(value, SEVEN if rule in RULES_ABOUT_ALL_SEVEN else SEVEN[:2])
            outcome = run_check(runs, {"rule": rule, "instance": "X", **arguments})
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
        ([], OPEN),
    ],
)
def test_checks_combine_into_a_claim(checks, verdict):
    assert claims.combine(checks) == verdict


@pytest.mark.parametrize("found, verdict", [([NO, YES], NO), ([YES, NO], YES), ([YES, YES], YES)])
def test_an_exception_has_no_say_in_its_claims_verdict(found, verdict):
    claim = CLAIMS[0] | {"checks": [{}, {"exception": True}]}
    checks = pd.DataFrame({"id": claim["id"], "verdict": found, "measured": ""})
    assert claims.ledger(checks, [claim])["verdict"].item() == verdict


def test_what_is_probable_but_not_seen_does_not_count():
    runs = invented_runs(lambda number, tin, run: 7 if tin > 80 else 8 + (run > 0))
    check = {"rule": "reaches", "instance": "X", "makespan": 7, "tin": 80, **OF_S1}
    outcome = run_check(runs, check)
    assert outcome.probability > 0.05 and outcome.verdict == OPEN
    assert outcome.measured.startswith("X: S1 first reaches 7 at 160 (a repeat would show")


def test_of_several_experiments_one_must_show_the_whole_observation():
    def outcome(*bests):
        experiments = [
            invented_runs(lambda number, tin, run, best=best: best if tin + run == 10 else 20)
            for best in bests
        ]
        runs = pd.concat(one.assign(run=one["run"] + 20 * n) for n, one in enumerate(experiments))
        return run_check(runs, {"rule": "ends_at", "instance": "X", "makespan": 16, **OF_S1})

    assert outcome(15, 17).verdict == OPEN  # one reaches 16, and the other does not beat it
    assert outcome(15, 16).verdict == YES and "1 of 2 experiments" in outcome(15, 16).measured


def test_a_check_without_runs_is_inconclusive():
    check = {"rule": "never", "instance": "X", "algorithm": "S1", "makespan": 0, "from": 1000}
    assert run_check(invented_runs(lambda number, tin, run: 1), check).verdict == OPEN


def test_a_clear_but_negligible_effect_does_not_hold():
    few_runs = invented_runs(shifted)
    # Thirty copies at different TINs make the interval narrow.
    runs = pd.concat(few_runs.assign(tin=few_runs["tin"] + 1000 * copy) for copy in range(30))
    outcome = run_check(runs, {"rule": "higher", "instance": "X", **S1_AGAINST_S2, **DIVERSITY})
    assert outcome.verdict == NO and "(51% to 54%)" in outcome.measured


def test_a_correlation_that_relabelling_explains_does_not_hold():
    runs = invented_runs(lambda number, tin, run: [3, 1, 7, 2, 4, 6, 5][number - 1], SEVEN)
    check = {"rule": "correlated", "instance": "X", "x": "diversity", "y": "y"}
    outcome = run_check(runs, check)
    assert outcome.verdict == OPEN and "is 0.46 (0.46 to 0.46)" in outcome.measured


@pytest.mark.parametrize("hits", [1, 4, 30])
def test_the_chance_of_no_success_is_the_beta_binomials(hits):
    runs = pd.DataFrame({"tin": [1, 2] * 200, "makespan": [7] * hits + [8] * (400 - hits)})
    expected = stats.betabinom.pmf(0, 40, hits + 0.5, 400 - hits + 0.5)
    assert probability_of_no_success(runs, 7, [1, 2]) == pytest.approx(expected, abs=0.01)


def test_finding_and_never_finding_weigh_the_same_evidence_alike():
    runs = invented_runs(lambda number, tin, run: 7 + run + (tin > 20))
    check = {"instance": "X", "makespan": 7, **OF_S1}
    found = run_check(runs, check | {"rule": "finds"})
    never = run_check(runs, check | {"rule": "never"})
    assert found.probability + never.probability == pytest.approx(1)


def test_successes_at_tins_that_the_paper_may_not_have_tried_do_not_count_against_it():
    def verdict(lucky_tin):
        runs = invented_runs(lambda number, tin, run: 7 if tin in (lucky_tin, 160) else 8)
        runs["instance"] = "K4"
        runs["tin"] = runs["tin"].map({10: 10e3, 20: 20e3, 40: 30e3, 80: 50e3, 160: 100e3})
        check = {"rule": "reaches", "instance": "K4", "makespan": 7, "tin": 100_000, **OF_S1}
        return run_check(runs, check).verdict

    assert (verdict(40), verdict(80)) == (YES, NO)  # the text names 50k on K4, and not 30k


def test_a_check_can_start_at_another_tin_on_each_instance():
    runs = pd.concat([invented_runs(shifted), invented_runs(shifted).assign(instance="Y")])
    selected = select_runs(runs, {"instance": "X Y", "from": {"X": 80, "Y": 160}})
    points = set(zip(selected["instance"], selected["tin"], strict=True))
    assert points == {("X", 80), ("X", 160), ("Y", 160)}


def test_the_papers_own_figures_as_ranks():
    ranks = self_consistency.reported_ranks(CLAIMS)
    assert ranks["success"]["K4"].tolist() == [4, 2, 7, 2, 6, 2, 5]
    assert ranks["success"]["K5"].tolist() == [2.5, 2.5, 5, 2.5, 7, 2.5, 6]
    assert ranks["diversity"]["K3"].tolist() == [1, 6, 3, 7, 5, 4, 2]
    rho = np.mean(
        [stats.spearmanr(ranks["diversity"][k], ranks["success"][k])[0] for k in ("K3", "K4")]
    )
    row = self_consistency.support(CLAIMS).set_index("id").loc["C11"]
    assert f"rho = {rho:.2f}" in row["evidence"] and not row["supported"]


def test_a_made_up_paper_reports_what_its_runs_show():
    runs = invented_runs(lambda number, tin, run: 9 - number - (tin >= 80), SEVEN)
    templates = [
        {"rule": "never", "makespan": 7, **OF_S1},
        {"rule": "reaches", "makespan": 6, "tin": 10, **OF_S1},
        {"rule": "ends_at", "makespan": 1, **OF_S1},
        {"rule": "better", **S1_AGAINST_S2},
        {"rule": "order", "rising": SEVEN, **DIVERSITY},
    ]
    claim = {"checks": [check | {"instance": "X"} for check in templates]}
    (written,) = synthetic_papers.write_paper(runs, [claim], np.random.default_rng(0))
    assert list(map(describe, written["checks"])) == [
        "X: S1 first reaches 7 at 80",
        "X: S1 never reaches 6",
        "X: S1's best is 7",
        "X: S1 is no better than S2",
        "X: diversity rises as S7 S6 S5 S4 S3 S2 S1",
    ]


def test_only_the_b_claims_are_fitted_and_they_name_only_the_base_algorithms():
    b_ids = [f"B{number}" for number in range(1, 8)]
    c_ids = [f"C{number}" for number in range(1, 15)]
    assert [claim["id"] for claim in CLAIMS] == b_ids + c_ids
    for claim in CLAIMS:
        assert claim.get("fitted", False) == claim["id"].startswith("B")
        named = {check.get(key) for check in claim["checks"] for key in ("algorithm", "other")}
        assert not claim.get("fitted") or named <= {"S1", "S2", None}
