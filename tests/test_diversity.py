"""Our measures of diversity, the interventions, and the rules of both experiments."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import yaml
from conftest import ROOT
from scipy import stats

import fjsp
from fjsp import plain
from fjsp.extensions import interventions
from fjsp.extensions.interventions import Treated, Treatment
from fjsp.replication import rules
from fjsp.replication.added_experiments import diversity_index, diversity_measures
from fjsp.replication.added_experiments import diversity_treatments as treatments
from fjsp.solver.measures import hamming

K4 = fjsp.read("K4")
OPERATION_COUNT = len(K4.operations)


def ga_after(generations):
    run = fjsp.Run(K4, seed=1, tin=100_000)
    search = fjsp.GA(run)
    for _ in range(generations):
        search.step()
    return run, search.populations[0]


def assert_makespans_are_true(population):
    decoded = [plain.makespan(K4.jobs, genes) for genes in population.genes.tolist()]
    assert decoded == list(population.makespans)


def test_the_papers_index_is_the_mean_of_the_two_halves():
    genes = ga_after(10)[1].genes
    halves = diversity_measures.machine_half(genes), diversity_measures.operation_half(genes)
    assert halves[0] == hamming(genes[:, :OPERATION_COUNT]) < halves[1]
    assert np.mean(halves) == pytest.approx(hamming(genes))


def test_two_orders_of_genes_that_give_one_schedule_have_no_distance():
    # Two jobs of one operation. Each can run on either machine.
    shop = fjsp.Instance.from_lists([[{0: 3, 1: 3}], [{0: 2, 1: 2}]])
    run = fjsp.Run(shop, seed=1)

    def distance(*chromosomes):
        return diversity_measures.schedule_distance(run, np.array(chromosomes))

    assert distance([0, 1, 0, 1], [0, 1, 1, 0]) == 0  # on two machines, the order is no matter
    assert distance([0, 0, 0, 1], [0, 0, 1, 0]) == 1  # on one, both get another predecessor
    assert distance([0, 0, 0, 1], [0, 1, 0, 1]) == 0.5  # the second job moves, the first stays


def test_the_distance_of_schedules_equals_a_plain_count():
    run, population = ga_after(5)
    places = []
    for individual in population[:6]:
        slots = run.schedule(individual).slots
        place = []
        for slot in slots:
            earlier = [
                one for one in slots if one.machine == slot.machine and one.end <= slot.start
            ]
            last = max(earlier, key=lambda one: one.end, default=None)
            place.append((slot.machine, slots.index(last) if last else None))
        places.append(place)
    differs = [
        a != b for one, two in combinations(places, 2) for a, b in zip(one, two, strict=True)
    ]
    measured = diversity_measures.schedule_distance(run, population.genes[:6])
    assert measured == pytest.approx(np.mean(differs))


def test_copying_leaves_one_individual_of_each_makespan_and_costs_nothing():
    run, population = ga_after(30)
    makespans, evaluations = population.makespans, run.evaluations
    assert len(np.unique(population.genes, axis=0)) > len(set(makespans))
    interventions.copy(run, population, 1)
    assert len(np.unique(population.genes, axis=0)) == len(set(makespans))
    assert list(population.makespans) == list(makespans) and run.evaluations == evaluations
    assert_makespans_are_true(population)


def test_mutation_redraws_one_machine_gene_of_all_but_the_best_and_pays_for_each():
    run, population = ga_after(30)
    genes, best_row, evaluations = population.genes, population.makespans.argmin(), run.evaluations
    interventions.redraw_machines(run, population, 1)
    changed = population.genes != genes
    assert changed.sum(axis=1).max() == 1 and not changed[:, OPERATION_COUNT:].any()
    assert not changed[best_row].any()
    assert run.evaluations - evaluations == len(population) - 1
    assert_makespans_are_true(population)


def test_crowding_invents_nobody_costs_nothing_and_makes_no_place_worse():
    run, population = ga_after(3)
    old_genes, old_makespans = population.genes, population.makespans
    mutants = run.mutate(old_genes[::-1])
    population.replace(mutants, run.evaluate_many(mutants))
    evaluations = run.evaluations
    interventions.crowd(run, population, old_genes.copy(), old_makespans.copy(), window=5000)

    assert run.evaluations == evaluations and (population.makespans <= old_makespans).all()
    assert_makespans_are_true(population)
    is_replaced = (population.genes != old_genes).any(axis=1)
    assert is_replaced.any()
    for row in np.flatnonzero(is_replaced):
        newcomer = population.genes[row]
        assert newcomer.tolist() in mutants.tolist()
        distances = (old_genes != newcomer)[:, :OPERATION_COUNT].sum(axis=1)
        assert distances[row] == distances.min()  # so wide a window meets everybody


@pytest.mark.parametrize("algorithm", [fjsp.GA, fjsp.IWO])
def test_no_treatment_changes_nothing_and_a_strong_one_keeps_to_the_tin(algorithm):
    def end_of(search):
        run = fjsp.Run(K4, seed=1, tin=9000)
        [population] = run.search(search)
        return run.evaluations, population.genes.tolist()

    assert end_of(lambda run: Treated(run, algorithm, Treatment())) == end_of(algorithm)
    strong = Treatment(mutation=1, window=20, copy=1)
    assert end_of(lambda run: Treated(run, algorithm, strong))[0] <= 9000


def test_early_and_late_copying_share_out_the_iterations():
    early, late = Treatment(copy=0.3, copy_until=40), Treatment(copy=0.3, copy_after=40)
    assert [early.copies_in(iteration) for iteration in (1, 40, 41)] == [True, True, False]
    assert [late.copies_in(iteration) for iteration in (1, 40, 41)] == [False, False, True]


def made_up_runs(factors, diversities):
    """Return runs on 12 instances, in which each treatment multiplies the makespan by a factor."""
    rng = np.random.default_rng(0)
    usual = {"mutation": 0.4, "crowding": 0.6, "early copying": 0.1, "late copying": 0.1}
    labels = {label for contrast in treatments.CONTRASTS for label in contrast[:2]}
    rows = []
    for label in sorted(labels):
        for instance in range(1, 13):
            diversity = (usual | diversities).get(label, 0.2) + rng.normal(0, 0.001)
            makespan = 10 * instance * factors.get(label, 1) * rng.normal(1, 0.002)
            row = {"treatment": label, "instance": instance, "makespan": makespan}
            rows.append(row | dict.fromkeys(treatments.COURSE, diversity))
    return pd.DataFrame(rows).assign(reading="text", algorithm="S1")


@pytest.mark.parametrize(
    "factors, diversities, expected",
    [
        ({"crowding": 0.9}, {}, treatments.HELPS),
        ({"crowding": 0.9}, {"crowding": 0.2}, treatments.UNCLEAR),  # it moved no diversity
        ({"crowding": 0.9, "crowding and copying": 0.9}, {}, treatments.UNCLEAR),
        ({"crowding": 0.9, "blind replacement": 0.9}, {}, treatments.UNCLEAR),
        ({"mutation": 0.9}, {}, treatments.HELPS_AS_MUTATION),
        ({"mutation": 1.1}, {}, treatments.DOES_NOT_HELP),
        ({}, {"mutation": 0.2}, treatments.UNCLEAR),
    ],
)
def test_the_verdict_on_more_diversity_follows_its_rule(factors, diversities, expected):
    table = treatments.contrasts(made_up_runs(factors, diversities))
    assert list(treatments.verdicts(table)) == [expected]


def test_a_contrasts_interval_is_that_of_a_paired_t_test():
    runs = made_up_runs({"mutation": 0.9}, {})
    logs = np.log(runs.pivot(index="instance", columns="treatment", values="makespan"))
    expected = stats.ttest_rel(logs["mutation"], logs["none"]).confidence_interval(1 - 0.05 / 7)
    first = treatments.contrasts(runs).iloc[0]
    assert [first["low"], first["high"]] == pytest.approx(100 * np.expm1(expected))


@pytest.mark.parametrize(
    "index_of, expected",
    [
        (lambda schedules: 0.9 * schedules, [rules.YES, rules.YES]),
        (lambda schedules: 0.5 + 0.4 * schedules, [rules.YES, rules.NO]),  # it has a floor
        (lambda schedules: 1.1 - schedules, [rules.NO, rules.NO]),
    ],
)
def test_an_index_is_judged_on_its_order_and_on_its_scale(index_of, expected):
    levels = {f"S{number}": number / 10 for number in range(1, 8)} | {"random population": 1}
    runs = pd.DataFrame(
        {"algorithm": name, "run": run, "schedules": level + run / 1000}
        for name, level in levels.items()
        for run in range(1, 6)
    )
    runs = runs.assign(reading="text", instance="K3", tin=50_000)
    checks = diversity_index.checks(runs.assign(diversity=index_of(runs["schedules"])))
    assert list(checks["rule"]) == ["order", "scale"] and list(checks["verdict"]) == expected


MEASURES = pd.read_csv(ROOT / "data/beyond/diversity_measures.csv")
TREATED_RUNS = pd.read_csv(ROOT / "data/beyond/treated_runs.csv")


@pytest.mark.parametrize("reading, file", [("inferred", "runs"), ("text", "text")])
def test_the_measured_runs_are_the_stored_ones_and_their_halves_average_to_the_index(reading, file):
    stored = pd.read_csv(ROOT / f"data/reference/{file}.csv").query("instance != 'K1'")
    measured = MEASURES[MEASURES["reading"] == reading]
    both = stored.merge(measured, on=["instance", "algorithm", "tin", "run"], suffixes=("", "_new"))
    assert len(both) == len(stored) and (both["makespan"] == both["makespan_new"]).all()
    mean_of_halves = (both["machine_half"] + both["operation_half"]) / 2
    np.testing.assert_allclose(mean_of_halves, both["diversity"], atol=2e-5)


def test_crossover_keeps_the_operation_half_high_and_gives_the_index_its_floor():
    halves = pd.read_csv(ROOT / "figures/report/diversity_halves.csv")
    long_runs = halves[halves["tin"] >= 45_000].groupby("algorithm").mean(numeric_only=True)
    operation_half = long_runs["operation_half"]
    assert operation_half["S1 without crossover"] < 0.3
    assert operation_half.drop("S1 without crossover").min() > 0.8
    of_random = halves.loc[halves["algorithm"] == "random population", "diversity"].mean()
    assert long_runs["machine_half"]["S1"] < 0.05
    assert long_runs["diversity"]["S1"] / of_random == pytest.approx(0.5, abs=0.05)


def test_more_diversity_helps_the_ga_and_not_iwo_under_both_readings():
    verdicts = treatments.verdicts(treatments.contrasts(TREATED_RUNS)).unstack()
    assert list(verdicts["S1"]) == [treatments.HELPS] * 2
    assert list(verdicts["S2"]) == [treatments.DOES_NOT_HELP] * 2


@pytest.mark.long
def test_a_sample_of_the_treated_runs_is_recomputed_from_the_design():
    design = yaml.safe_load((ROOT / "config/optional/diversity-treatments.yaml").read_text())
    assert len(TREATED_RUNS) == 40 * 2 * 2 * len(design["treatments"]) * design["runs"]
    shop = fjsp.read(ROOT / "data/shops/judging/kacem-like-16.fjs")
    again = treatments.run_treatments(design | {"runs": 1, "readings": ["text"]}, shop)
    stored = TREATED_RUNS.query("instance == 'kacem-like-16' and run == 1 and reading == 'text'")
    pd.testing.assert_frame_equal(again, stored.reset_index(drop=True), atol=1e-3)
