"""The interface for population methods, against the plain implementation; and the bases on it."""

import ast
import inspect
import random
import runpy
from functools import partial

import numpy as np
import pytest
from conftest import ROOT

import fjsp
from fjsp import plain
from fjsp.extensions.combinations import STRUCTURES, combine
from fjsp.solver.budget import Finished

K4 = fjsp.read("K4")
BASES = [fjsp.PSO, fjsp.ABC, fjsp.DE]


def shops():
    """Seeded, with times of zero, and times too long for the word decoder."""
    for seed in range(25):
        rng = random.Random(seed)
        longest = rng.choice([2, 9, 90])

        def operation(rng=rng, longest=longest):
            return {m: rng.randint(0, longest) for m in rng.sample(range(4), rng.randint(1, 4))}

        jobs = [[operation() for _ in range(rng.randint(1, 5))] for _ in range(rng.randint(1, 6))]
        instance = fjsp.Instance.from_lists(jobs)
        yield instance, fjsp.Run(instance, seed)


def test_many_makespans_equal_the_plain_decoders_and_are_counted():
    for instance, run in shops():
        genes = run.populate(12).genes
        one, two = run.cross(genes, genes[::-1])
        rows = np.concatenate([one, two, run.mutate(genes, 3)]).astype(int)
        assert run.evaluations == 12
        expected = [plain.makespan(instance.jobs, list(row)) for row in rows]
        assert list(run.evaluate_many(rows)) == expected and run.evaluations == 48
        assert run.best.makespan <= min(expected)


def test_crossing_rows_mixes_each_pair_and_mutating_changes_each_row_on_its_own():
    run = fjsp.Run(K4, 0)
    mothers, fathers = run.populate(40).genes, run.populate(40).genes
    before = mothers.copy()
    one, two = run.cross(mothers, fathers)
    assert (mothers == before).all() and (one != mothers).any(axis=1).mean() > 0.9
    assert (one + two == mothers + fathers)[:, :30].all()  # machine genes only change owner
    mutants = run.mutate(np.tile(mothers[0], (40, 1)))
    assert len(np.unique(mutants, axis=0)) > 30 and (mutants != mothers[0]).sum(axis=1).max() <= 3


def test_a_batch_never_goes_beyond_the_tin():
    run = fjsp.Run(K4, 0, tin=25)
    genes = run.from_keys(run.rng.random((30, 60)))
    with pytest.raises(Finished):
        run.evaluate_many(genes)
    assert run.evaluations == 25
    assert run.best.makespan == min(plain.makespan(K4.jobs, row.tolist()) for row in genes[:25])


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.float16, int])
def test_keys_give_the_chromosome_that_the_manual_describes(kind):
    for instance, run in shops():
        n, jobs = len(instance.operations), [j for j, job in enumerate(instance.jobs) for _ in job]
        keys = run.rng.normal(0.5, 1, (2 * n, 10)).round(1).astype(kind).T  # ties, and not in a row
        for row, genes in zip(keys.tolist(), run.from_keys(keys), strict=True):
            counts = map(len, instance.operations)
            machines = [
                min(max(int(key * c), 0), c - 1) for key, c in zip(row, counts, strict=False)
            ]
            assert list(genes) == machines + [
                job for _, job in sorted(zip(row[n:], jobs, strict=True))
            ]
        genes = run.populate(10).genes
        assert (run.from_keys(run.to_keys(genes)) == genes).all()
        assert (run.from_keys(run.to_keys(genes[0])) == genes[0]).all()


def test_a_critical_path_runs_from_start_to_end_without_a_pause():
    for instance, run in shops():
        jobs = [j for j, job in enumerate(instance.jobs) for _ in job]
        for individual in run.populate(10):
            schedule = run.schedule(individual)
            path, slots = schedule.critical_path(), schedule.slots
            assert sum(slots[i].end - slots[i].start for i in path) == individual.makespan
            for a, b in zip(path, path[1:], strict=False):
                assert slots[a].end == slots[b].start
                assert slots[a].machine == slots[b].machine or (jobs[a], a + 1) == (jobs[b], b)
        assert run.evaluations == 10


def test_a_population_is_sliced_sorted_and_replaced():
    run = fjsp.Run(K4, 0)
    population, other = run.populate(9), run.populate(9)
    spans = sorted(population.makespans)
    assert [one.makespan for one in sorted(population)] == spans
    assert (min(population).makespan, max(population).makespan) == (spans[0], spans[-1])
    population.sort()
    assert [one.makespan for one in population[:3]] == spans[:3]
    population[-2:] = other[:2]
    assert (population.genes[-2:] == other.genes[:2]).all()
    population.replace(other.genes[::-1], other.makespans[::-1].astype(float))
    assert (population.genes == other.genes[::-1]).all() and run.evaluations == 18


def spoilt(genes, row, column, value):
    genes = genes.astype(int)
    genes[row, column] = value
    return genes


@pytest.mark.parametrize(
    "misuse, message",
    [
        (lambda r, p: r.evaluate_many(p.genes[0]), "2-D array"),
        (lambda r, p: r.evaluate_many(p.genes / 1), "from_keys"),
        (lambda r, p: r.evaluate_many([[1, 2], [3]]), "2-D array"),
        (lambda r, p: r.evaluate_many(p.genes[:, 1:]), "row 0 is not"),
        (lambda r, p: r.evaluate_many(spoilt(p.genes, 2, 0, 10)), "row 2 is not"),
        (lambda r, p: r.evaluate_many(spoilt(p.genes, 3, 0, 2**16)), "row 3 is not"),
        (lambda r, p: r.mutate(spoilt(p.genes, 1, 59, -1)), "row 1 is not"),
        (lambda r, p: r.cross(p.genes, spoilt(p.genes, 1, slice(30, 60), 0)), "row 1 is not"),
        (lambda r, p: r.cross(p.genes, p.genes[:2]), "cannot pair"),
        (lambda r, p: r.from_keys(np.ones((4, 59))), "rows of 60 real numbers"),
        (lambda r, p: r.from_keys(np.full(60, np.nan)), "finite"),
        (lambda r, p: r.schedule(p.genes[0]), "expected an individual"),
        (lambda r, p: p.replace(p.genes[:2], p.makespans[:2]), "needs genes of shape"),
        (lambda r, p: p.replace(p.genes, p.makespans - [0, 0, 1, 0]), "row 2 has another"),
        (lambda r, p: p.replace(p.genes, p.makespans + 0.5), "whole numbers"),
        (lambda r, p: p.replace(spoilt(p.genes, 3, 0, 99), p.makespans), "row 3 is not"),
        (lambda r, p: p.__setitem__(slice(2), p[:3]), "needs 2 individuals"),
        (lambda r, p: fjsp.DE(r, size=3), "size must be a whole number from 4"),
        (lambda r, p: fjsp.PSO(r, inertia="high"), "inertia must be a number"),
        (lambda r, p: combine(r, "PSO", "mixt"), "did you mean 'mixed'"),
    ],
)
def test_misuse_is_refused_and_changes_nothing(misuse, message):
    run = fjsp.Run(K4, 0)
    population = run.populate(4)
    genes = population.genes
    with pytest.raises(fjsp.InputError, match=message):
        misuse(run, population)
    assert (population.genes == genes).all() and run.evaluations == 4


def test_makespans_that_were_changed_after_evaluating_are_not_trusted():
    run = fjsp.Run(K4, 0)
    population, genes = run.populate(4), run.populate(4).genes
    (makespans := run.evaluate_many(genes))[1] = 1
    with pytest.raises(fjsp.InputError, match="row 1 has another"):
        population.replace(genes, makespans)


def test_scipys_optimiser_runs_at_a_counted_tin():
    algorithm = runpy.run_path(ROOT / "config/example/outside.py")["SciPyDE"]
    first, again, short = (fjsp.solve(K4, algorithm, tin=tin) for tin in (5050, 5050, 100))
    assert first.evaluations == 5050 and first.schedule == again.schedule
    assert first.makespan < short.makespan


@pytest.mark.parametrize("base", BASES)
def test_a_base_uses_the_public_interface_alone_and_beats_random_search(base):
    tree = ast.parse(inspect.getsource(inspect.getmodule(base)))
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    assert all(n.module == "fjsp" and {a.name for a in n.names} <= {*fjsp.__all__} for n in imports)
    used = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
    assert not used & {"shop", "bits", "budget", "storage", "admit", "top"}
    random_best = fjsp.Run(K4, 0).populate(20_000).best().makespan
    assert fjsp.solve(K4, base.__name__.lower(), tin=20_000).makespan < random_best


@pytest.mark.parametrize("base", BASES)
def test_the_next_iteration_searches_around_a_migrant(base):
    run, tried = fjsp.Run(K4, 0), []
    search, evaluate = base(run, size=10), run.evaluate_many
    run.evaluate_many = lambda genes: tried.append(genes) or evaluate(genes)
    search.step()
    search.populations[0][0] = migrant = fjsp.Run(K4, 1, tin=20_000).search(fjsp.GA)[0].best()
    before = len(tried)
    search.step()
    likeness = [(genes[:, :30] == migrant.genes[:30]).mean(axis=1).max() for genes in tried]
    assert max(likeness[:before]) < 0.4 and likeness[before] > 0.7


@pytest.mark.parametrize("base", [fjsp.PSO, partial(fjsp.DE, weight=0.5, share=0.1)])
def test_a_migrant_draws_the_other_members_toward_it(base):
    migrant = fjsp.Run(K4, 1, tin=20_000).search(fjsp.GA)[0].best()

    def likeness(arrives):
        search = base(fjsp.Run(K4, 0), size=10)
        if arrives:
            search.populations[0][0] = migrant
        for _ in range(300):
            search.step()
        return (search.populations[0].genes[1:, :30] == migrant.genes[:30]).mean()

    assert likeness(True) > likeness(False) + 0.05


@pytest.mark.parametrize("base", BASES)
def test_a_base_goes_on_from_what_is_handed_over(base):
    ga = fjsp.GA(run := fjsp.Run(K4, 0))
    for _ in range(60):
        ga.step()
    search, before = run.start(base, source=ga.populations), ga.populations[0].best().makespan
    search.step()
    assert (
        search.populations[0].best().makespan <= before < base(run).populations[0].best().makespan
    )


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("base", ["GA", "IWO", "PSO", "ABC", "DE"])
@pytest.mark.parametrize("tin", [1, 3000])
def test_every_base_runs_in_every_structure(base, structure, tin):
    algorithm = fjsp.with_parameters(combine, base=base, structure=structure)
    assert 0.5 * tin < fjsp.solve(K4, algorithm, tin=tin).evaluations <= tin


def test_the_controls_restart_three_times_or_triple_the_population():
    seen = []

    class Probe:
        def __init__(self, run):
            self.run, self.populations = run, [run.populate(10)]
            seen.append((run.evaluations, len(self.populations[0]), round(run.progress, 2)))

        def step(self):
            self.run.evaluate_many(self.populations[0].genes)

    for structure in ("restarts", "larger"):
        fjsp.solve(K4, STRUCTURES[structure](Probe), tin=300)
    assert seen == [(10, 10, 0.1), (110, 10, 0.1), (210, 10, 0.1), (30, 30, 0.1)]
