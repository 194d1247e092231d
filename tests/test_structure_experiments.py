"""The parts of our experiments on structures and diversity, apart from their results."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import fjsp
from fjsp.extensions.by_the_text import by_the_text
from fjsp.registry import resolve
from fjsp.replication.added_experiments import (
    mean_gaps,
    other_bases,
    random_shops,
    structure_effects,
)

K4 = fjsp.read("K4")


def course_of_run(algorithm, parameters=None):
    """Return the evaluations of a run on K4, and the genes of its final populations."""
    run = fjsp.Run(K4, seed=1, tin=9000, parameters=parameters)
    populations = run.search(algorithm)
    return run.evaluations, [population.genes.tolist() for population in populations]


def test_the_committed_shops_are_the_generators_and_no_two_are_alike():
    texts = random_shops.texts_by_path()
    committed = {file.read_text() for file in ROOT.glob("data/shops/*/*")}
    assert committed == set(texts.values()) and len(committed) == 30 + 40 + 12


def test_a_tuning_by_the_text_keeps_dmax_above_dmin_and_pga_within_pmax():
    settings = {"distance_min": 3, "distance_fall": 2, "ga_population": 20, "extra_weeds": 1}
    algorithm = fjsp.with_parameters(by_the_text, paper_algorithm="S7", **settings)
    parameters = fjsp.Parameters.named("inferred")
    implied = {"distance_max": 5, "weeds_max": 21, "weeds_min": 21}
    direct = fjsp.Parameters.named("inferred", distance_min=3, ga_population=20, **implied)
    assert course_of_run(algorithm, parameters) == course_of_run(resolve("S7"), direct)


def invented_logs(rng, tunings, effect, instance_sizes):
    """Return log makespans with the noise of the tuning, of the instance and of the single run."""
    of_tuning = rng.normal(0, 0.014, (tunings, 1))
    of_instance = rng.normal(0, 0.01, len(instance_sizes))
    of_run = rng.normal(0, 0.03, (tunings, len(instance_sizes)))
    return pd.DataFrame(instance_sizes + effect + of_tuning + of_instance + of_run)


def test_seven_intervals_cover_the_truth_together_and_are_not_needlessly_wide():
    rng = np.random.default_rng(0)
    all_covered = []
    half_widths = []
    for _ in range(200):
        sizes = rng.normal(4, 1, 54)
        baseline = invented_logs(rng, 20, 0, sizes)
        estimates = [
            structure_effects.difference(invented_logs(rng, 20, np.log(1.02), sizes), baseline, 7)
            for _ in range(7)
        ]
        all_covered.append(all(one.low < 2 < one.high for one in estimates))
        half_widths += [(one.high - one.low) / 2 for one in estimates]
    assert np.mean(all_covered) >= 0.92 and np.mean(half_widths) < 1.7


def test_a_structures_effect_is_its_gap_less_that_of_its_own_base_alone():
    makespans = {"DE alone": 110, "DE mixed": 104, "ABC alone": 120, "ABC mixed": 123}
    runs = pd.DataFrame(
        {"algorithm": name, "repeat": repeat, "makespan": makespan + repeat}
        for name, makespan in makespans.items()
        for repeat in (1, 2, 3)
    ).assign(instance="K3", seen=False, target=100)
    seen_runs = runs.assign(instance="K2", seen=True, makespan=500)
    effects = other_bases.effects(pd.concat([runs, seen_runs])).dropna().set_index("base")
    assert effects["change"].to_dict() == pytest.approx({"DE": -6, "ABC": 3})
    assert (effects["change_low"] < effects["change"]).all()
    assert (effects["change"] < effects["change_high"]).all()


def test_a_random_shop_weighs_with_its_family_and_every_tuning_counts():
    makespans = {"K2": 110, "kacem-like-16": 120, "kacem-like-17": 130, "mk01": 100}
    runs = pd.DataFrame(
        {"algorithm": name, "sample": sample, "instance": instance, "makespan": makespan + sample}
        for name, tunings in [("S1", 3), ("S6", 5)]
        for sample in range(tunings)
        for instance, makespan in makespans.items()
    )
    gaps = mean_gaps.samples(mean_gaps.with_gaps(runs.assign(target=100)))
    assert list(gaps["S6"]) == pytest.approx([10, 11, 12, 13, 14])
    # By hand: 11 ± 4.303 / sqrt(3), and Welch's -1 ± 2.449 * sqrt(1 / 3 + 2.5 / 5).
    assert mean_gaps.mean_of(gaps["S1"]) == pytest.approx((11, 8.516, 13.484), abs=0.01)
    assert mean_gaps.difference(gaps["S1"], gaps["S6"]) == pytest.approx(
        (-1, -3.24, 1.24), abs=0.02
    )
