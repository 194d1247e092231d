"""The README's answer against the committed tables. test_structure_findings.py has the rest."""

import pandas as pd
import pytest
from conftest import ROOT

from fjsp.replication.added_experiments import s8_steering

KINDS = ["literal", "in_sample"]  # of runs: under the literal and under the inferred settings
DISCUSSED = {"K2": 45_000, "K3": 45_000, "K4": 45_000, "K5": 1_000_000}  # the smallest TINs
README = " ".join((ROOT / "README.md").read_text().split())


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
    assert f"and {inferred} with the inferred ones" in README

    counts = pd.read_csv(ROOT / "figures/report/observations_seen.csv").query("shuffle > 0")
    luck = counts.groupby("runs")["seen"].mean()
    assert "we would see about {:.0f} and {:.0f}.".format(*luck[KINDS]) in README
    stored = pd.read_csv(ROOT / "data/inference/chance.csv").query("id != 'C1'")
    assert luck["literal"] == stored.loc[stored["runs"] == "literal", "holding"].sum() / 100


def test_s9_finds_the_shortest_schedules_in_equal_time():
    assert "shorter schedules in the same" in (ROOT / "notebooks/report.ipynb").read_text()
    race = pd.read_csv(ROOT / "data/beyond/extensions_race.csv")
    race["gap"] = race["makespan"] / race["best_known"]
    assert race.groupby("algorithm")["gap"].mean().idxmin() == "S9"


def test_s8_is_compared_with_each_rival_under_the_same_reading():
    successes = {"S8": 20, "S5": 2, "replay": 20, "S8 literal": 2, "S5 literal": 20}
    runs = pd.DataFrame(
        {"instance": "K2", "tin": 50_000, "algorithm": name, "run": run, "success": run < count}
        for name, count in successes.items()
        for run in range(20)
    )
    standings = s8_steering.against_rivals(runs).set_index("against")["S8 is"].to_dict()
    assert standings == {"S5": "higher", "replay": "no clear difference", "S5 literal": "lower"}
    assert s8_steering.instances_where_higher(runs, "S8", "S5") == ["K2"]
    assert s8_steering.instances_where_higher(runs, "S5", "S8") == []
    assert s8_steering.instances_where_higher(runs, "S8", "constant") == []
