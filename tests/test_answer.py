"""Each sentence of the README's answer, and of our advice, against the committed tables."""

import json

import pandas as pd
import pytest
from conftest import ROOT
from scipy import stats

from fjsp.replication.added_experiments import s8_steering, tuned_structures

SEVEN = [f"S{n}" for n in range(1, 8)]
KINDS = ["literal", "in_sample"]  # of runs: under the literal and under the inferred settings
DISCUSSED = {"K2": 45_000, "K3": 45_000, "K4": 45_000, "K5": 1_000_000}  # the smallest TINs
SMALL = 50_000  # the two TINs at which the algorithms were tuned
LARGE = 300_000
README = " ".join((ROOT / "README.md").read_text().split())
STRUCTURES_NOTEBOOK = json.loads((ROOT / "notebooks/beyond/structures.ipynb").read_text())
ADVICE = "".join(STRUCTURES_NOTEBOOK["cells"][1]["source"])
RUNS = pd.read_csv(ROOT / "data/beyond/tuned_runs.csv")


def gaps(tin, tuned=True):
    """Return the mean gaps on unseen instances, with a row per tuning and a column per algorithm.

    They are computed without the package's help. The two families of instances weigh equally.
    """
    runs = RUNS[(RUNS["tin"] == tin) & (RUNS["tuned"] == tuned) & ~RUNS["seen"]]
    runs = runs.assign(gap=100 * (runs["makespan"] - runs["target"]) / runs["target"])
    is_kacem = runs["instance"].isin(["K3", "K5"])
    kacem_gaps = runs[is_kacem].pivot_table("gap", "repeat", "algorithm")
    brandimarte_gaps = runs[~is_kacem].pivot_table("gap", "repeat", "algorithm")
    return (kacem_gaps + brandimarte_gaps) / 2


def spread(tin, tuned):
    means = gaps(tin, tuned)[SEVEN].mean()
    return means.max() - means.min()


def clearly_better(tin, algorithm, other):
    """Tell whether a tuned algorithm's gap is below the other's, by Welch's test."""
    table = gaps(tin)
    test = stats.ttest_ind(table[algorithm], table[other], equal_var=False)
    return test.statistic < 0 and test.pvalue < 0.05


@pytest.mark.parametrize("first_tins", [{}, DISCUSSED], ids=["every TIN", "those of C6 and C7"])
def test_under_the_literal_settings_the_papers_two_winners_lead_on_every_seed(first_tins):
    assert "mixing is first and stages second in 5 of 5 experiments" in README
    assert "Judged by the best of the 20, the two trade places" in README
    literal = pd.read_csv(ROOT / "data/reference/literal.csv").assign(seed=2018)
    runs = pd.concat([literal, pd.read_csv(ROOT / "data/inference/repeats.csv")])
    runs = runs[(runs["instance"] != "K1") & ~(runs["tin"] < runs["instance"].map(first_tins))]
    assert runs["seed"].nunique() == 5
    for index, leaders in [("mean", ["S5", "S7"]), ("min", ["S7", "S5"])]:
        values = runs.pivot_table("makespan", ["seed", "instance", "tin"], "algorithm", index)
        ranks = values.rank(axis="columns").groupby(["seed", "instance"]).mean()
        for _, seed_ranks in ranks.groupby("seed"):
            assert list(seed_ranks.mean().nsmallest(2).index) == leaders


def test_the_counts_of_details_stand_beside_what_luck_gives():
    checks = pd.read_csv(ROOT / "figures/report/claim_checks.csv").query("id != 'C1'")
    literal, inferred = ((checks[f"{kind}_verdict"] == "reproduced").sum() for kind in KINDS)
    assert "**Many of its details are missing" in README and inferred < 0.75 * len(checks)
    assert f"makes {len(checks)} observations" in README and f"We see {literal} of them" in README
    assert f"and {inferred} with the fitted ones" in README

    counts = pd.read_csv(ROOT / "figures/report/observations_seen.csv").query("shuffle > 0")
    luck = counts.groupby("runs")["seen"].mean()
    assert "we would see about {:.0f} and {:.0f}.".format(*luck[KINDS]) in README
    stored = pd.read_csv(ROOT / "data/inference/chance.csv").query("id != 'C1'")
    assert luck["literal"] == stored.loc[stored["runs"] == "literal", "holding"].sum() / 100


def test_tuning_brings_the_algorithms_close_and_none_is_clearly_the_best():
    before, after = (spread(LARGE, tuned) for tuned in (False, True))
    assert f"by {before:.0f}% of the best known" in README and f"fell to {after:.0f}%" in README
    assert after < before / 3
    assert "too small to say which algorithm is then the best" in README
    for tin in (SMALL, LARGE):
        first, second = gaps(tin)[SEVEN].mean().nsmallest(2).index
        assert not clearly_better(tin, first, second)


@pytest.mark.parametrize("tin", [SMALL, LARGE])
def test_tuning_gains_more_and_no_structure_clearly_beats_the_ga_or_the_climber(tin):
    assert "gained more than any structure" in ADVICE
    gained = gaps(tin, tuned=False)[SEVEN].mean() - gaps(tin)[SEVEN].mean()
    assert gained.mean() > spread(tin, tuned=True)
    for control in ("S1", "Climber"):
        assert not [name for name in SEVEN[2:] if clearly_better(tin, name, control)]


def test_s9_finds_the_shortest_schedules_in_equal_time():
    assert "shorter schedules in the same" in (ROOT / "notebooks/report.ipynb").read_text()
    race = pd.read_csv(ROOT / "data/beyond/extensions_race.csv")
    race["gap"] = race["makespan"] / race["best_known"]
    assert race.groupby("algorithm")["gap"].mean().idxmin() == "S9"


def test_mixed_comes_first_and_second_and_several_populations_harm_a_small_budget():
    assert "first at the small budget and second at the large one" in ADVICE
    assert [gaps(tin).mean().rank()["S5"] for tin in (SMALL, LARGE)] == [1, 2]
    assert "behind the plain GA" in ADVICE and gaps(LARGE).mean().idxmin() == "S1"
    assert "made both the GA and IWO clearly worse" in ADVICE
    assert clearly_better(SMALL, "S1", "S3") and clearly_better(SMALL, "S2", "S4")


def test_the_stored_checks_come_from_the_stored_runs():
    stored = pd.read_csv(ROOT / "figures/beyond/structures_checks.csv")
    pd.testing.assert_frame_equal(tuned_structures.checks(tuned_structures.prepared(RUNS)), stored)


@pytest.mark.parametrize("tin", [SMALL, LARGE])
@pytest.mark.parametrize("control", ["S1", "S3", "S4"])
def test_the_algorithms_called_clearly_better_are_those_that_pass_welchs_test(tin, control):
    expected = [name for name in SEVEN if clearly_better(tin, name, control)]
    assert tuned_structures.clearly_better_than(control, gaps(tin)) == expected


def test_a_spread_with_a_missing_gap_is_refused_and_not_called_significant():
    incomplete = pd.DataFrame({"S1": [1.0, 2.0, 3.0], "S2": [1.0, None, 3.0]})
    with pytest.raises(ValueError, match="no gap for S2"):
        tuned_structures.spread(incomplete)


def test_a_structures_effect_is_its_gap_less_that_of_its_own_base_alone():
    makespans = {"DE alone": 110, "DE mixed": 104, "ABC alone": 120, "ABC mixed": 123}
    runs = pd.DataFrame(
        {"algorithm": name, "repeat": repeat, "makespan": makespan + repeat}
        for name, makespan in makespans.items()
        for repeat in (1, 2, 3)
    )
    runs = tuned_structures.prepared(runs.assign(instance="K3", tuned=True, run=1, target=100))
    effects = tuned_structures.effects_on_bases(runs).dropna().set_index("base")
    assert effects["change"].to_dict() == pytest.approx({"DE": -6, "ABC": 3})
    assert (effects["change_low"] < effects["change"]).all()
    assert (effects["change"] < effects["change_high"]).all()


def test_s8_is_compared_with_each_rival_under_the_same_reading():
    successes = {"S8": 20, "S5": 2, "replay": 20, "S8 literal": 2, "S5 literal": 20}
    runs = pd.DataFrame(
        {"instance": "K2", "tin": SMALL, "algorithm": name, "run": run, "success": run < count}
        for name, count in successes.items()
        for run in range(20)
    )
    standings = s8_steering.against_rivals(runs).set_index("against")["S8 is"].to_dict()
    assert standings == {"S5": "higher", "replay": "no clear difference", "S5 literal": "lower"}
    assert s8_steering.instances_where_higher(runs, "S8", "S5") == ["K2"]
    assert s8_steering.instances_where_higher(runs, "S5", "S8") == []
    assert s8_steering.instances_where_higher(runs, "S8", "constant") == []
