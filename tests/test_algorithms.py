import random
from dataclasses import fields, replace

import numpy as np
import pytest
from conftest import random_jobs

import fjsp
from fjsp import plain
from fjsp.experiment.runs import run_grid, run_once
from fjsp.solver.algorithms import ALGORITHMS
from fjsp.solver.measures import convergence, diversity, hamming
from fjsp.solver.run import Run

K2, K4 = fjsp.read("K2"), fjsp.read("K4")
DEFAULT = fjsp.Parameters()
SMALL = replace(DEFAULT, ga_population=12, weeds_min=4, weeds_max=12)
each_algorithm = pytest.mark.parametrize("name", ALGORITHMS)


def record(name, instance=K2, tin=4000, parameters=DEFAULT, number=1, **options):
    return run_once(instance, name, ALGORITHMS[name], tin, number, 5, parameters, **options)


def random_readings(rng):
    choices = {
        f.name: rng.choice(f.metadata["allowed"]) for f in fields(SMALL) if f.type in (str, bool)
    }
    return replace(SMALL, **choices, ga_population=rng.randint(2, 15), distance_min=1)


@each_algorithm
def test_populations_stay_valid_and_hold_their_true_makespans(name):
    rng = random.Random(name)
    for times in [range(1, 5), range(1, 22), [0, 1, 9], range(1, 10**6)] * 5:
        instance = fjsp.Instance.from_lists(random_jobs(rng, times))
        run = Run(instance, 1, 700, parameters=random_readings(rng))
        n, jobs = len(instance.operations), instance.jobs
        for genes, makespan in [*(i for p in run.search(ALGORITHMS[name]) for i in p), run.best]:
            assert sorted(genes[n:]) == [j for j, job in enumerate(jobs) for _ in job]
            assert run.best.makespan <= makespan == plain.makespan(jobs, genes.tolist())


@each_algorithm
def test_shortcuts_change_no_result(name):
    rng = random.Random(name)
    times = [range(1, 9), range(1, 30), [0, 2, 70], [1, 32], [1, 33]]
    made_up = [random_jobs(rng, own) for own in times * 3]
    cases = [(fjsp.Instance.from_lists(jobs), 900, random_readings(rng)) for jobs in made_up]
    for case in [(K2, 20_000, DEFAULT), (fjsp.read("K5"), 20_000, DEFAULT), *cases]:
        assert record(name, *case) == record(name, *case, shortcuts=False)


@each_algorithm
@pytest.mark.parametrize("tin", [1, 7, 150, 1000, 12_345])
def test_a_run_never_exceeds_its_tin_and_ends_within_an_iteration(name, tin):
    used = record(name, tin=tin)["evaluations"]
    largest_step = 100 if name in ("S1", "S3") else DEFAULT.weeds_max * DEFAULT.seeds_max
    assert max(tin - largest_step, 0) < used <= tin


def test_the_ga_counts_pga_a_generation_and_keeps_its_elite():
    run = Run(K4, 1, parameters=replace(DEFAULT, mutation_probability=1))
    search = fjsp.GA(run)
    for generation in range(1, 20):
        elite = search.populations[0].best()
        search.step()
        assert run.evaluations == 100 * (generation + 1)
        assert np.array_equal(search.populations[0][0].genes, elite.genes)


def test_iwo_sows_by_eq_10_and_grows_to_pmax():
    run = Run(K4, 1)
    search = fjsp.IWO(run)
    assert len(weeds := search.populations[0]) == 10
    for _ in range(6):
        spans, before = np.array([weed.makespan for weed in weeds]), run.evaluations
        seeds = np.floor(1 + 4 * (spans.max() - spans) / np.ptp(spans) + 0.5).sum()
        search.step()
        assert run.evaluations - before == seeds
        assert len(weeds) == min(100, len(spans) + seeds)
        assert (np.sort([w.makespan for w in weeds])[: len(spans)] <= np.sort(spans)).all()


@pytest.mark.parametrize("rule, seeds", [("min", 1), ("mean", 3), ("max", 5)])
@pytest.mark.parametrize("ties", ["seeds", "parents"])
def test_iwo_when_all_makespans_are_equal(rule, seeds, ties):
    flat = fjsp.Instance.from_lists([[{1: 1}]] * 9)
    run = Run(flat, 1, parameters=replace(DEFAULT, weeds_max=10, seeds_when_equal=rule, ties=ties))
    search = fjsp.IWO(run)
    before = search.populations[0].genes
    search.step()
    assert run.evaluations == 10 + 10 * seeds
    assert np.array_equal(search.populations[0].genes, before) == (ties == "parents")


@pytest.mark.parametrize("power, distances", [(1, [10, 6, 2]), (3, [10, 3, 2])])
def test_eq_11_falls_from_dmax_to_dmin(power, distances):
    settings = replace(DEFAULT, distance_max=10, distance_min=2, distance_power=power)
    search = fjsp.IWO(run := Run(K4, 1, 1000, parameters=settings))
    for run.evaluations, distance in zip([0, 500, 1000], distances, strict=True):
        assert search.distance() == distance


def test_one_mutation_redraws_one_machine_and_swaps_one_pair():
    run = Run(K2, 1)
    genes = run.populate(1)[0].genes
    mutants = np.array([run.mutate(genes) for _ in range(6000)])
    assert set((mutants != genes)[:, :27].sum(1)) == {0, 1}
    assert set((mutants != genes)[:, 27:].sum(1)) == {0, 2}
    assert [len(set(column)) for column in mutants.T[:27]] == list(map(len, K2.operations))


def test_a_run_depends_on_its_own_key_alone():
    grid = run_grid(K2, "S5", ALGORITHMS["S5"], [1000, 4000], 3, 5)
    assert grid.iloc[4].to_dict() == record("S5", number=2)
    assert grid["operation_genes"].is_unique


@each_algorithm
def test_a_setting_changes_exactly_the_algorithms_that_table_2_lists(name):
    base = replace(SMALL, distance_min=2, distance_max=9, seeds_min=2, ga_iterations=30)
    before = [record(name, parameters=base, number=n) for n in (1, 2, 3)]
    for field in fields(base):
        value = getattr(base, field.name)
        other = {int: lambda v: v + 1, float: lambda v: v / 2}.get(field.type)
        changed = (
            other(value) if other else next(c for c in field.metadata["allowed"] if c != value)
        )
        settings = replace(base, **{field.name: changed})
        after = [record(name, parameters=settings, number=n) for n in (1, 2, 3)]
        if field.name not in base.used_by(name):
            assert after == before, field.name
        elif field.name not in (
            "seeds_when_equal",
            "diversity_sample",
        ):  # these need a special case
            assert after != before, field.name


def test_measuring_diversity_does_not_disturb_the_search():
    results = []
    for measure in (False, True):
        search = ALGORITHMS["S6"](run := Run(K4, 3))
        for _ in range(10):
            search.step()
            assert not measure or 0 < diversity(run, search.populations) < 1
        results.append([population.genes.tolist() for population in search.populations])
    assert results[0] == results[1]


def test_eq_18_on_a_small_case():
    # The three pairs differ at 1, 4 and 3 of 4 positions.
    assert hamming(np.array([[0, 0, 0, 0], [0, 0, 0, 1], [1, 1, 1, 1]])) == pytest.approx(8 / 12)


def test_eq_19_on_a_scripted_run():
    class Scripted:
        def __init__(self, run):
            self.run, self.populations, self.machines = run, [], iter([0, 1, 2, 1, 2, 0, 0, 0, 0])

        def step(self):
            self.run.evaluate([next(self.machines), 0])

    run = Run(fjsp.Instance.from_lists([[{1: 9, 2: 5, 3: 2}]]), 0, 8)
    run.search(Scripted)
    assert (run.best.makespan, convergence(run)) == (2, 3 / 8)
    assert [point[:2] for point in run.budget.trace] == [(1, 9), (2, 5), (3, 2)]


@pytest.mark.parametrize(
    "bad",
    [
        {"ga_population": 1},
        {"ga_population": 10.5},
        {"tournament_size": True},
        {"mutation_probability": float("nan")},
        {"ties": "weeds"},
        {"hand_back": 1},
        {"weeds_min": 101},
    ],
)
def test_bad_settings_are_named(bad):
    with pytest.raises(fjsp.InputError, match=next(iter(bad))):
        fjsp.Parameters(**bad)


@pytest.mark.parametrize("order, parents", [("first", range(3)), ("last", range(6, 9))])
def test_which_tied_seeds_survive(order, parents):
    flat = fjsp.Instance.from_lists([[{1: 1}]] * 40)
    settings = {"weeds_min": 9, "weeds_max": 9, "distance_max": 1, "distance_min": 1}
    search = fjsp.IWO(Run(flat, 1, parameters=replace(DEFAULT, tied_seeds=order, **settings)))
    before = search.populations[0].genes
    search.step()
    apart = (search.populations[0].genes[:, None] != before).sum(-1)
    assert sorted(apart.argmin(1)) == sorted([*parents] * 3)
