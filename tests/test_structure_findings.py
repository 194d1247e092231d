"""What we say of the tuned structures, against the committed runs of that experiment."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, quotes
from scipy import stats

import fjsp
from fjsp.experiment.runs import run_once
from fjsp.registry import resolve
from fjsp.released import diversity_effects, tuned_structures
from fjsp.released.interventions import intervened
from fjsp.replication.added_experiments import (
    gains,
    other_bases,
    structure_effects,
    tuned_conclusions,
)
from fjsp.replication.added_experiments.structure_tables import winning_parameters
from fjsp.solver.parameters import PAPER

SMALL = 50_000  # the two TINs at which the algorithms were tuned
LARGE = 300_000
UNTUNED = ["literal", "inferred"]
UNTUNED_CASES = list(product(UNTUNED, [SMALL, LARGE]))
RUNS = pd.read_csv(ROOT / "data/beyond/structures_judged.csv")
WINNERS = pd.read_csv(ROOT / "data/beyond/structures_winners.csv")
CONTROLS = pd.read_csv(ROOT / "data/beyond/tuning_controls.csv")
RELEASED_DIVERSITY_RUNS = pd.read_csv(ROOT / "data/released/diversity_runs.csv")


def after_tuning(runs, tin, baseline="S1"):
    table = structure_effects.differences(runs[runs["tin"] == tin], baseline=baseline)
    return table.set_index("algorithm")


def before_tuning(runs, settings):
    return structure_effects.differences(runs, settings).set_index(["tin", "algorithm"])


def of_tuning(runs, settings):
    return structure_effects.effects_of_tuning(runs, settings).set_index(["tin", "algorithm"])


def tuning_gains_the_ga_ten_percent(runs):
    highs = [of_tuning(runs, settings).loc[tin, "S1"]["high"] for settings, tin in UNTUNED_CASES]
    return max(highs) < -10


def no_tuned_structure_gains_much(runs):
    lows = [after_tuning(runs, tin).drop("Climber")["low"].min() for tin in (SMALL, LARGE)]
    return min(lows) > -2.5


def untuned_mixing_gains_five_percent(runs):
    highs = [before_tuning(runs, settings).loc[LARGE, "S5"]["high"] for settings in UNTUNED]
    return max(highs) < -5


def inferred_mixing_is_as_if_tuned(runs):
    return of_tuning(runs, "inferred").loc[LARGE, "S5"]["low"] > -2


def the_other_structures_lose(runs):
    on_small = after_tuning(runs, SMALL).loc[["S3", "S4", "S6", "S7"], "low"]
    on_large = after_tuning(runs, LARGE).loc[["S4", "S6", "S7"], "low"]
    return on_small.min() > 0 and on_large.min() > 0


def the_climber_is_near_the_ga(runs):
    rows = [after_tuning(runs, tin).loc["Climber"] for tin in (SMALL, LARGE)]
    return all(row["low"] > -1.5 and row["high"] < 1.5 for row in rows)


def three_populations_go_both_ways(runs):
    inferred = before_tuning(runs, "inferred").xs("S3", level="algorithm")
    literal = before_tuning(runs, "literal").xs("S3", level="algorithm")
    return inferred["high"].max() < 0 < literal["low"].min()


def against_tuned_ga(controls):
    return gains.controls_against_tuned_ga(RUNS, controls)


def a_larger_population_is_enough(controls):
    return against_tuned_ga(controls).query("tin == @LARGE and algorithm == 'S1'")["high"].max() < 1


def the_assembled_s6_is_near_the_ga(controls):
    return against_tuned_ga(controls).query("algorithm == 'S6'")["high"].max() < 1.5


TUNED = "settings == 'tuned' and algorithm == "
# What the README, the report and the notebook say, each with its near miss: the runs whose
# makespans must change for it to fail, and by what percentage. Half of that leaves it true.
FINDINGS = [
    (tuning_gains_the_ga_ten_percent, RUNS, TUNED + "'S1'", 0.8),
    (no_tuned_structure_gains_much, RUNS, TUNED + "'S5'", -0.6),
    (untuned_mixing_gains_five_percent, RUNS, "algorithm == 'S5'", 3),
    (inferred_mixing_is_as_if_tuned, RUNS, TUNED + "'S5'", -0.2),
    (the_other_structures_lose, RUNS, TUNED + "'S1'", 0.4),
    (the_climber_is_near_the_ga, RUNS, TUNED + "'Climber'", 0.4),
    (three_populations_go_both_ways, RUNS, "algorithm == 'S3'", -2.4),
    (a_larger_population_is_enough, CONTROLS, "algorithm == 'S1'", 0.6),
    (the_assembled_s6_is_near_the_ga, CONTROLS, "algorithm == 'S6'", 0.4),
]


def changed(runs, which, percent):
    return runs.assign(makespan=runs["makespan"] * (1 + runs.eval(which) * percent / 100))


@pytest.mark.parametrize(
    "holds, runs, which, percent", FINDINGS, ids=[finding[0].__name__ for finding in FINDINGS]
)
def test_a_finding_is_true_of_our_runs_and_not_of_a_near_miss(holds, runs, which, percent):
    assert holds(runs) and holds(changed(runs, which, percent / 2))
    assert not holds(changed(runs, which, percent))


def plain_interval(runs, baseline_runs, comparisons):
    """Return a difference and its interval by docs/structures.md, without the package's help."""
    both = [table.assign(log=np.log(table["makespan"])) for table in (runs, baseline_runs)]
    of_instance, of_baseline = (table.groupby("instance")["log"].mean() for table in both)
    sources = [
        of_instance - of_baseline,
        *(table.groupby("sample")["log"].mean() for table in both),
    ]
    variance = sum(stats.sem(values) ** 2 for values in sources)
    freedom = variance**2 / sum(stats.sem(values) ** 4 / (len(values) - 1) for values in sources)
    mean = sources[0].mean()
    low, high = stats.t.interval(1 - 0.05 / comparisons, freedom, mean, variance**0.5)
    return [100 * (np.exp(value) - 1) for value in (mean, low, high)]


def runs_of(algorithm, settings, tin):
    return RUNS.query("algorithm == @algorithm and settings == @settings and tin == @tin")


def test_the_stored_differences_and_the_readmes_numbers_come_from_the_runs():
    stored = pd.read_csv(ROOT / "figures/beyond/structures_differences.csv")
    assert list(stored.columns) == ["tin", "algorithm", "difference", "low", "high"]
    assert len(stored) == 2 * 7
    for tin, algorithm, *estimate in stored.itertuples(index=False):
        expected = plain_interval(runs_of(algorithm, "tuned", tin), runs_of("S1", "tuned", tin), 7)
        assert estimate == pytest.approx(expected, abs=1e-5)

    open_gain = -stored.query("algorithm != 'Climber'").groupby("tin")["low"].min()
    assert (stored["high"] > 0).all()  # so none beats the plain GA
    readme = (ROOT / "README.md").read_text()
    assert quotes(readme, f"{open_gain[LARGE]:.1f}", LARGE, f"{open_gain[SMALL]:.1f}", SMALL)


def test_the_gains_on_each_kind_of_shop_come_from_the_runs():
    stored = pd.read_csv(ROOT / "figures/beyond/structures_gains.csv").query("tin == @LARGE")
    stored = stored.set_index(["shops", "settings", "change"]).sort_index()
    for (shops, names), settings in product(
        [("Kacem", "K|kacem"), ("Brandimarte", "mk|b")], UNTUNED
    ):
        larger = CONTROLS[CONTROLS["settings"] == f"{settings}, larger population"]
        pair = [larger[larger["tin"] == LARGE], runs_of("S1", settings, LARGE)]
        expected = plain_interval(*(runs[runs["instance"].str.match(names)] for runs in pair), 3)
        row = stored.loc[shops, settings, gains.LARGER_POPULATION]
        assert list(row[["difference", "low", "high"]]) == pytest.approx(expected, abs=1e-5)


def test_the_intervals_at_the_large_tin_are_as_narrow_as_the_design_aimed_for():
    table = after_tuning(RUNS, LARGE)
    assert ((table["high"] - table["low"]) / 2).max() < 1.5


def test_a_group_of_one_instance_has_differences_but_no_intervals():
    table = structure_effects.differences_by_group(RUNS.query("instance == 'K5'"))
    assert list(table["group"].unique()) == ["K2 to K5"]
    assert table["difference"].notna().all() and table["low"].isna().all()


def test_the_bee_colony_gains_from_the_ga():
    effects = other_bases.effects(pd.read_csv(ROOT / "data/beyond/bases_runs.csv"))
    of_bees = effects.query("base == 'ABC'").set_index("structure")
    assert of_bees.loc[["parallel", "multistage"], "change_high"].max() < 0


def test_the_tuned_ga_has_a_large_population_and_tuned_iwo_a_tiny_one():
    samples = range(1, 21)
    sizes = [winning_parameters(WINNERS, "S1", LARGE, sample).ga_population for sample in samples]
    weeds = [winning_parameters(WINNERS, "S2", LARGE, sample).weeds_max for sample in samples]
    assert np.median(sizes) > 2000
    assert np.quantile(weeds, 0.75) < 10


def test_the_stored_checks_come_from_the_stored_runs():
    stored = pd.read_csv(ROOT / "figures/beyond/structures_checks.csv")
    pd.testing.assert_frame_equal(tuned_conclusions.checks(RUNS), stored)
    assert set(tuned_conclusions.verdicts(RUNS)[["C7", "C13"]]) == {"not reproduced"}


def test_the_experiments_have_the_size_of_their_designs():
    counts = RUNS.groupby(["settings", "tin", "algorithm"]).size()
    for tin in (SMALL, LARGE):
        tunings = dict.fromkeys([*PAPER, "Climber"], 20) | {"S6": 40}
        assert (counts["tuned", tin] / 54).to_dict() == tunings
        assert set(counts["literal", tin]) == set(counts["inferred", tin]) == {5 * 54}


def test_every_winner_obeys_the_papers_text():
    tunings = RUNS.query("settings == 'tuned' and algorithm in ['S2', 'S4', 'S5', 'S6', 'S7']")
    tunings = tunings[["algorithm", "tin", "sample"]].drop_duplicates()
    assert len(tunings) == 2 * (4 * 20 + 40)
    for algorithm, tin, sample in tunings.itertuples(index=False):
        settings = winning_parameters(WINNERS, algorithm, tin, sample)
        assert settings.distance_max > settings.distance_min
        assert settings.seeds_max > settings.seeds_min
        assert algorithm != "S7" or settings.ga_population <= settings.weeds_max


@pytest.mark.long
def test_a_sample_of_the_winners_runs_is_recomputed():
    chosen = RUNS.query("settings == 'tuned' and instance == 'K5' and sample <= 20")
    chosen = chosen[chosen["algorithm"].isin(PAPER)].groupby(["algorithm", "tin"])
    for row in chosen.sample(1, random_state=0).itertuples():
        parameters = winning_parameters(WINNERS, row.algorithm, row.tin, row.sample)
        seed = 31000 + 100 * int(row.algorithm[1]) + row.sample - 1  # see structures-small.yaml
        name = row.algorithm if row.algorithm in ("S1", "S3") else "by_the_text"
        again = run_once(
            fjsp.read("K5"), name, resolve(row.algorithm), row.tin, 1, seed, parameters
        )
        assert (again["makespan"], round(again["diversity"], 3)) == (row.makespan, row.diversity)


@pytest.mark.long
def test_our_first_experiment_on_diversity_still_gives_its_runs_and_effects():
    of_copying = diversity_effects.effects(RELEASED_DIVERSITY_RUNS, "copy", "none")
    assert len(diversity_effects.harmed(of_copying.query("strength == 0.3"))) == 4

    chosen = RELEASED_DIVERSITY_RUNS.query(
        "settings == 'tuned' and instance == 'K5' and strength > 0"
    )
    for row in chosen.groupby(["algorithm", "intervention"]).sample(1, random_state=0).itertuples():
        parameters = winning_parameters(WINNERS, row.algorithm, LARGE, row.sample)
        algorithm = intervened(resolve(row.algorithm), row.intervention, row.strength)
        key = (LARGE, row.sample, 32000, parameters)
        again = run_once(fjsp.read("K5"), row.algorithm, algorithm, *key)
        assert (again["makespan"], round(again["diversity"], 3)) == (row.makespan, row.diversity)


def test_the_released_runs_give_the_numbers_and_verdicts_of_their_release():
    runs = tuned_structures.prepared(pd.read_csv(ROOT / "data/released/tuned_runs.csv"))
    assert list(tuned_structures.spreads(runs)["spread"].round(1)) == [40.6, 7.1, 25.5, 2.8]
    verdicts = tuned_structures.verdicts(runs)
    assert list(verdicts[["C6", "C10", "C12", "C13"]]) == [
        "inconclusive",
        "partly",
        "reproduced",
        "not reproduced",
    ]
