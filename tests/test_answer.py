"""The README's answer against the committed tables. test_structure_findings.py has the rest."""

import pandas as pd
import pytest
from conftest import ROOT, quotes

from fjsp.replication import rankings
from fjsp.replication.added_experiments import s8_steering

DISCUSSED = {"K2": 45_000, "K3": 45_000, "K4": 45_000, "K5": 1_000_000}  # the smallest TINs
FILES_OF_READING = {"text": ("text", "text_repeats"), "inferred": ("runs", "more_seeds")}
README = " ".join((ROOT / "README.md").read_text().split())


def five_experiments(reading):
    first, others = FILES_OF_READING[reading]
    runs = pd.read_csv(ROOT / f"data/reference/{first}.csv").assign(seed=2018)
    return pd.concat([runs, pd.read_csv(ROOT / f"data/inference/{others}.csv")])


def plain_mean_ranks(runs, statistic):
    """Return a row of mean ranks for each seed, without the package's help."""
    runs = runs[runs["tin"] >= runs["instance"].map(DISCUSSED)]
    values = runs.pivot_table("makespan", ["seed", "instance", "tin"], "algorithm", statistic)
    by_instance = values.round(9).rank(axis="columns").groupby(["seed", "instance"]).mean()
    return by_instance.groupby("seed").mean()


@pytest.mark.parametrize("reading", FILES_OF_READING)
def test_the_drawn_ranks_follow_the_rule_and_the_two_winners_lead_by_mean(reading):
    drawn = pd.read_csv(ROOT / "figures/report/ranks.csv").query("reading == @reading")
    for index, statistic in [("AVTIN", "mean"), ("OVTIN", "min")]:
        ranks = drawn[drawn["ranked_by"] == index].pivot_table("mean_rank", "seed", "algorithm")
        expected = plain_mean_ranks(five_experiments(reading), statistic)
        pd.testing.assert_frame_equal(ranks, expected, atol=1e-5)
    by_mean = plain_mean_ranks(five_experiments(reading), "mean")
    assert [list(row.nsmallest(2).index) for _, row in by_mean.iterrows()] == [["S5", "S7"]] * 5


def test_under_the_text_settings_s7_leads_by_best_makespan_and_s5_misses_k5():
    runs = five_experiments("text")
    assert set(plain_mean_ranks(runs, "min").idxmin(axis="columns")) == {"S7"}
    assert runs.query("instance == 'K5' and algorithm == 'S5'")["makespan"].min() > 11


def test_over_all_tins_of_the_figures_s3_is_level_with_s5_and_ahead_of_s7():
    runs = pd.read_csv(ROOT / "data/reference/runs.csv").query("instance != 'K1'")
    means = runs.pivot_table("makespan", ["instance", "tin"], "algorithm")
    ranks = means.rank(axis="columns").groupby("instance").mean().mean()
    assert abs(ranks["S3"] - ranks["S5"]) < 0.2 and ranks["S3"] < ranks["S7"]


def test_diversity_goes_with_success_under_no_settings():
    verdicts = pd.read_csv(ROOT / "figures/report/claims.csv", index_col="id").loc["C11"]
    assert set(verdicts[["text_verdict", "in_sample_verdict"]]) == {"not reproduced"}


@pytest.mark.parametrize("kind", ["text", "inferred"])
def test_the_readme_counts_single_experiments_beside_chance(kind):
    counts = pd.read_csv(ROOT / "data/inference/single_experiments.csv")
    counts = counts.query("runs == @kind and claims == 'C'")
    ours, chance = counts.query("shuffle == 0")["seen"], counts.query("shuffle > 0")["seen"]
    assert len(ours) == 5 and len(chance) == 100
    assert quotes(README, ours.min(), ours.max(), 45, round(chance.mean()))


def test_the_readme_quotes_the_effects_of_crowding():
    table = pd.read_csv(ROOT / "figures/beyond/diversity_contrasts.csv")
    table = table.query("treatment == 'crowding' and control == 'none'")
    of_ga, of_iwo = (rows["difference"] for _, rows in table.groupby("algorithm"))
    assert of_ga.max() < 0 < of_iwo.min()
    ends = [-of_ga.max(), -of_ga.min(), of_iwo.min(), of_iwo.max()]
    assert quotes(README, *map(round, ends))


def test_one_experiments_count_is_that_of_the_appendix():
    counts = pd.read_csv(ROOT / "data/inference/single_experiments.csv")
    alone = counts.query("runs == 'inferred' and seed == 2018 and shuffle == 0")["seen"].sum()
    checks = pd.read_csv(ROOT / "figures/report/claim_checks.csv").query("id != 'C1'")
    assert alone == (checks["verdict"] == "reproduced").sum()


def test_algorithms_that_tie_share_their_places_over_sets():
    makespans = [[1, 1, 3, 4, 5, 6, 7], [7, 2, 1, 4, 5, 6, 3]]
    sample = pd.DataFrame(makespans, columns=[f"S{number}_AVTIN" for number in range(1, 8)])
    table = rankings.over_sets(sample.assign(number=[1, 2]), "AVTIN")
    assert list(table["first"]) == [0.25, 0.25, 0.5, 0, 0, 0, 0]
    assert list(table["second"]) == [0.25, 0.75, 0, 0, 0, 0, 0]


def test_s9_finds_the_shortest_schedules_in_equal_time():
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
