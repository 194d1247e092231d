"""A user's own operators, a budget that cannot be escaped, and the table against one's rivals."""

import copy
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import fjsp
from fjsp import plain
from fjsp.analysis import own_table
from fjsp.experiment.ranges import built_in_ranges
from fjsp.registry import expand_alias, resolve
from fjsp.solver.measures import convergence, diversity

K2 = fjsp.read("K2")
SMALL = fjsp.Parameters(ga_population=15, weeds_min=3, weeds_max=15, seeds_max=2, ga_iterations=6)


class SuperGA(fjsp.GA):
    def initial(self, count):
        return super().initial(count)

    def select(self, genes, makespans, count):
        return super().select(genes, makespans, count)

    def cross(self, one, two):
        return super().cross(one, two)

    def mutate(self, genes):
        return super().mutate(genes)


class SuperIWO(fjsp.IWO):
    def initial(self, count):
        return super().initial(count)

    def mutate(self, genes):
        return super().mutate(genes)


class NoCrossover(fjsp.GA):
    def cross(self, one, two):
        return one, two


class PlainNoCrossover(plain.Search):
    def cross(self, one, two):
        return one, two


OVERRIDDEN = {
    "S1": SuperGA,
    "S2": SuperIWO,
    "S3": fjsp.multipopulation(SuperGA),
    "S4": fjsp.multipopulation(SuperIWO),
    "S5": fjsp.mixed(SuperIWO, cross=lambda run, one, two: run.cross(one, two)),
    "S6": fjsp.parallel(SuperGA, SuperIWO),
    "S7": fjsp.multistage(SuperIWO, SuperGA),
}


def outcomes(algorithm, settings):
    """Return a row of measures for each of many short runs."""
    rows = []
    for seed in range(150):
        run = fjsp.Run(K2, seed, tin=500, parameters=settings)
        populations = run.search(algorithm)
        makespans = populations[0].makespans
        assert run.evaluations <= 500
        measures = [diversity(run, populations), convergence(run), makespans.mean()]
        rows.append([run.best.makespan, run.evaluations, np.ptp(makespans), *measures])
    assert [plain.makespan(K2.jobs, one.genes.tolist()) for one in populations[0]] == list(
        makespans
    )
    return rows


def agree(ours, theirs):
    return np.nanmin(stats.mannwhitneyu(ours, theirs).pvalue) > 1e-4


@pytest.mark.parametrize(
    "name, changes",
    [
        *((name, {}) for name in OVERRIDDEN),
        ("S1", {"elite_protected": False}),
        ("S1", {"mutation_scope": "gene", "tournament_size": 4}),
        ("S2", {"ties": "parents", "seed_mutation": "either", "tied_seeds": "random"}),
        ("S5", {"children_replace": "if_no_worse"}),
        ("S5", {"children_replace": "if_among_best"}),
    ],
)
def test_operators_that_only_call_the_papers_behave_like_the_compiled_ones(name, changes):
    settings = replace(SMALL, **changes)
    assert agree(outcomes(OVERRIDDEN[name], settings), outcomes(resolve(name), settings))


def test_a_ga_without_crossover_is_the_compiled_one_without_and_not_the_ordinary_one():
    own = outcomes(NoCrossover, SMALL)
    assert agree(own, outcomes(fjsp.GA, replace(SMALL, crossover_probability=0)))
    assert not agree(own, outcomes(fjsp.GA, SMALL))


def test_a_subclass_that_overrides_nothing_gives_the_same_run():
    class Renamed(fjsp.GA):
        pass

    ends = [fjsp.Run(K2, 1, tin=900).search(one)[0].genes for one in (Renamed, fjsp.GA)]
    assert (ends[0] == ends[1]).all()


@pytest.mark.parametrize("base, size", [(fjsp.GA, 15), (fjsp.IWO, 3)])
def test_a_start_from_own_genes_costs_each_individual_once(base, size):
    chromosome = fjsp.Run(K2, 7).populate(1).genes[0]

    class OwnStart(base):
        def initial(self, count):
            return [chromosome] * count

    run = fjsp.Run(K2, 1, parameters=SMALL)
    [population] = OwnStart(run).populations
    assert run.evaluations == len(population) == size and (population.genes == chromosome).all()
    assert run.best.makespan == plain.makespan(K2.jobs, chromosome.tolist())


@pytest.mark.parametrize(
    "base, name, method, cause",
    [
        (fjsp.GA, "initial", lambda self, count: np.zeros((count, 54), int), "row 0 is not"),
        (fjsp.GA, "select", lambda self, genes, makespans, count: np.arange(count), "2-D array"),
        (fjsp.GA, "select", lambda self, genes, makespans, count: genes, "100 rows, but must"),
        (fjsp.GA, "cross", lambda self, one, two: None, "two arrays"),
        (fjsp.GA, "cross", lambda self, one, two: (one, two + 99), "row 0 is not"),
        (fjsp.GA, "mutate", lambda self, genes: genes * 1.0, "whole numbers"),
        (fjsp.IWO, "mutate", lambda self, genes: None, "2-D array"),
    ],
)
def test_bad_genes_are_refused_with_the_methods_name(base, name, method, cause):
    method.__qualname__ = f"Mine.{name}"
    with pytest.raises(fjsp.InputError, match=f"Mine.{name} .*{cause}"):
        fjsp.solve(K2, type("Mine", (base,), {name: method}), tin=1000)


def test_an_operator_that_is_assigned_takes_effect_or_is_refused():
    run = fjsp.Run(K2, 1)
    with pytest.raises(fjsp.InputError, match="override the method cross"):
        run.cross = lambda one, two: (one, two)

    search = fjsp.GA(run)
    search.step()
    calls = []
    search.mutate = lambda genes: calls.append(len(genes)) or genes
    search.step()
    assert calls == [99]


def test_a_crossover_that_iwo_would_never_call_is_refused():
    class Crossing(fjsp.IWO):
        def cross(self, one, two):
            return one, two

    with pytest.raises(fjsp.InputError, match="Crossing.cross would never be called"):
        fjsp.solve(K2, Crossing, tin=100)


def test_a_subclass_of_the_plain_search_is_pointed_to_the_methods():
    with pytest.raises(fjsp.InputError, match="subclass of fjsp.GA"):
        fjsp.solve(K2, PlainNoCrossover, tin=100)
    with pytest.raises(fjsp.InputError, match="subclass of fjsp.GA"):
        resolve(f"{__file__}:PlainNoCrossover")


def test_subclasses_and_the_climber_have_ranges_to_tune():
    assert built_in_ranges(f"{__file__}:NoCrossover") == built_in_ranges("S1")
    assert built_in_ranges(f"{__file__}:SuperIWO") == built_in_ranges("S2")
    assert set(built_in_ranges(expand_alias("Climber"))) == {"mutations", "both"}
    assert fjsp.solve(K2, "Climber", tin=300).evaluations == 300


def test_a_deep_copy_spends_from_the_runs_budget():
    run = fjsp.Run(K2, 1, tin=1000)
    search = fjsp.GA(run)
    holder = copy.deepcopy({"run": run, "search": search})
    holder["run"].evaluate_many(search.populations[0].genes)
    holder["search"].step()
    assert run.evaluations == 300


def test_a_run_cannot_go_to_another_process():
    run = fjsp.Run(K2, 1, tin=1000)
    genes = run.populate(1).genes[0]
    with pytest.raises(fjsp.InputError, match="another process"):
        pickle.dumps(run)
    with ProcessPoolExecutor(1) as pool, pytest.raises(fjsp.InputError, match="another process"):
        pool.submit(run.evaluate, genes).result(timeout=30)

    # A forked process needs no pickle.
    child = multiprocessing.get_context("fork").Process(target=run.evaluate, args=[genes])
    child.start()
    child.join()
    assert child.exitcode == 1


def made_up_runs():
    offsets = {
        "A": {"worse": 5, "mine_1": 0, "same": 0},
        "B": {"worse": 5, "mine_1": 0, "same": -5},
    }
    return pd.DataFrame(
        {"instance": instance, "algorithm": name, "tin": tin, "run": run, "makespan": makespan}
        for instance in offsets
        for name, offset in offsets[instance].items()
        for tin in (100, 2000)
        for run, makespan in enumerate(np.arange(20, 28) + (offset if tin == 2000 else 0))
    )


def test_the_own_table_tests_each_rival_and_counts_wins_ties_and_losses():
    tests = own_table.against_rivals(made_up_runs(), "mine_1")
    table = own_table.as_frame(tests)
    assert list(table.columns) == ["instance", "budget", "mine_1", "worse", "same"]
    assert list(table.iloc[1]) == ["B", "2k", "23.50 ± 2.45", "28.50 ± 2.45 +", "18.50 ± 2.45 -"]
    assert list(table.iloc[-1]) == ["wins/ties/losses", "", "", "2/0/0", "0/1/1"]

    exact = stats.PermutationMethod(n_resamples=np.inf)
    alone = stats.mannwhitneyu(np.arange(20, 28), np.arange(25, 33), method=exact).pvalue
    assert tests["p_holm"][1] == pytest.approx(2 * alone)  # the smaller of two, on A

    latex = own_table.as_latex(tests, "own")
    assert r"mine\_1 & worse & same" in latex and r"\textbf{18.50 $\pm$ 2.45} $-$" in latex
    assert "too few" not in latex
    assert own_table.too_few_runs(
        own_table.against_rivals(made_up_runs().query("run < 4"), "mine_1")
    )
