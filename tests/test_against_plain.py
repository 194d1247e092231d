"""The compiled algorithms beside the plain ones. They share no code and no random numbers, so only
their distributions can agree. Two tests show that the comparison notices a difference."""

import inspect
import re
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest
from scipy import stats

import fjsp
from fjsp import plain
from fjsp.solver.algorithms import ALGORITHMS
from fjsp.solver.measures import convergence, diversity
from fjsp.solver.parameters import NAMES

LEVEL = 1e-4  # it allows for about 250 comparisons
SMALL = fjsp.Parameters(ga_population=15, weeds_min=3, weeds_max=15, seeds_max=2, ga_iterations=6)
READINGS = [
    ("S1", {"tournament_size": 1}),
    ("S1", {"mutation_scope": "gene"}),
    ("S1", {"elite_protected": False}),
    ("S2", {"ties": "parents", "seed_mutation": "either"}),
    ("S3", {"migrant_admitted": "if_better"}),
    ("S3", {"migration_interval": 5}),
    ("S4", {"migrant_admitted": "if_new"}),
    ("S5", {"children_replace": "if_no_worse"}),
    ("S5", {"children_replace": "if_among_best"}),
    ("S7", {"hand_back": True}),
]


# These change too little at this TIN to be sure that a mistake would be noticed.
FINER = [
    ("S1", {"tournament_size": 5}),
    ("S2", {"tied_seeds": "last", "seeds_when_equal": "max"}),
    ("S3", {"islands": 2, "island_size": 0.5, "migrant_replaces": "random"}),
    ("S4", {"island_size": 0.5, "diversity_scope": "each"}),
    *((name, {"elite_protected": False}) for name in ("S3", "S6", "S7")),
    ("S6", {"diversity_scope": "last", "diversity_sample": 5}),
    ("S7", {"handover_share": 0.8, "ga_iterations": 1, "ga_population": 20}),
]


class Trial(NamedTuple):
    instance: str
    tin: int
    plain_runs: int  # the solver gets twice as many


SHORT = Trial("K2", tin=500, plain_runs=100)
# Six times the TIN on a larger instance, for faults that show only late in a run. With fewer runs,
# it misses small differences, such as who wins ties in S5.
LONG = Trial("K4", tin=3000, plain_runs=30)


def measures(final, best, populations):
    first, last = np.mean(populations[0]), np.mean(populations[-1])
    return *final, best, first, last, first - last, np.ptp(populations[0]), first - best


@cache
def by_plain(name, settings, trial=SHORT):
    jobs = fjsp.read(trial.instance).jobs
    rows = []
    for seed in range(trial.plain_runs):
        search = plain.Search(jobs, settings, trial.tin, seed)
        result = search.run(name)
        assert plain.makespan(jobs, result.genes) == result.makespan
        spans = [[one.makespan for one in population] for population in search.populations]
        rows.append(measures((result.diversity, result.convergence), result.makespan, spans))
    return rows


def by_solver(name, settings, monkeypatch, trial=SHORT):
    instance = fjsp.read(trial.instance)
    made, populate, rows = [], fjsp.Run.populate, []
    monkeypatch.setattr(fjsp.Run, "populate", lambda *a: made.append(populate(*a)) or made[-1])
    for seed in range(2 * trial.plain_runs):
        made.clear()
        run = fjsp.Run(instance, seed, trial.tin, parameters=settings)
        final = run.search(ALGORITHMS[name])
        spans = [[individual.makespan for individual in population] for population in made]
        rows.append(measures((diversity(run, final), convergence(run)), run.best.makespan, spans))
    return rows


def agree(ours, theirs):
    return np.nanmin(stats.mannwhitneyu(ours, theirs).pvalue) > LEVEL


@pytest.mark.parametrize(
    "name, changes",
    [(name, {}) for name in ALGORITHMS]
    + [pytest.param(*reading, marks=pytest.mark.long) for reading in READINGS + FINER],
)
def test_the_compiled_algorithm_behaves_like_the_plain_one(name, changes, monkeypatch):
    settings = replace(SMALL, **changes)
    assert agree(by_solver(name, settings, monkeypatch), by_plain(name, settings))


@pytest.mark.parametrize(
    "meant, name, changes", [("S6", "S7", {}), *((name, name, c) for name, c in READINGS)]
)
@pytest.mark.long
def test_another_algorithm_or_reading_is_noticed(meant, name, changes, monkeypatch):
    assert not agree(
        by_solver(name, replace(SMALL, **changes), monkeypatch), by_plain(meant, SMALL)
    )


@pytest.mark.long
@pytest.mark.parametrize("name", ALGORITHMS)
def test_they_also_agree_in_longer_runs_on_another_instance(name, monkeypatch):
    assert agree(by_solver(name, SMALL, monkeypatch, LONG), by_plain(name, SMALL, LONG))


@pytest.mark.long
@pytest.mark.parametrize(
    "name, changes",
    [
        ("S1", {"mutation_probability": 0.3}),
        ("S2", {"distance_min": 2}),
        ("S5", {"children_replace": "if_no_worse"}),
    ],
)
def test_the_longer_runs_notice_another_setting(name, changes, monkeypatch):
    changed = by_solver(name, replace(SMALL, **changes), monkeypatch, LONG)
    assert not agree(changed, by_plain(name, SMALL, LONG))


def test_the_plain_paper_reads_every_setting_and_imports_no_kernel():
    source = inspect.getsource(plain)
    assert set(re.findall(r"self\.p\.(\w+)", source)) == set(NAMES)
    imported = re.findall(r"(?m)^(?:from|import) (fjsp\S*|num\w+)", source)
    assert imported == ["fjsp.solver.parameters"]
