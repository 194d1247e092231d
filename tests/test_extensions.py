import random

import numpy as np
import pytest
from conftest import random_jobs
from ortools.sat.python import cp_model

import fjsp
from fjsp import plain
from fjsp.extensions.controls import _Yoked
from fjsp.extensions.cpsat import ShopModel
from fjsp.extensions.kernels.graph import build_graph
from fjsp.extensions.kernels.moves import SEARCH_STATE
from fjsp.extensions.kernels.settings import Settings
from fjsp.extensions.kernels.tabu import tabu_search
from fjsp.extensions.steered import SteeredIWO
from fjsp.problem.bounds import lower_bound
from fjsp.solver.kernels.shop import build_shop

OPTIMA = {"K1": 11, "K2": 14, "K3": 11, "K4": 7, "K5": 11}
TIMES = [range(1, 10), [0, 0, 0, 1], [0, 1, 2, 50], range(1, 10**9)]


def optimum(instance, workers):
    shop_model = ShopModel(instance)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = 300, workers
    assert solver.solve(shop_model.model) == cp_model.OPTIMAL
    return shop_model.schedule(solver.value).makespan


@pytest.mark.parametrize("name", ["K1", "K2", "K3", "K4"])
def test_cpsat_proves_the_optimum(name):
    assert optimum(fjsp.read(name), 8) == OPTIMA[name]


@pytest.mark.parametrize("name", OPTIMA)
def test_s9_finds_the_optimum(name):
    assert fjsp.solve(name, tin=50_000).makespan == OPTIMA[name]


@pytest.mark.parametrize("times", TIMES[:3])
def test_the_bound_is_never_above_the_optimum_and_s9_finds_it(times):
    rng = random.Random(1)
    for _ in range(25):
        instance = fjsp.Instance.from_lists(random_jobs(rng, times, most=4))
        exact = optimum(instance, 1)
        assert fjsp.solve(instance, "CP-SAT", time_limit=300).makespan == exact
        assert lower_bound(instance) <= exact
        assert fjsp.solve(instance, tin=20_000).makespan == exact


@pytest.mark.parametrize("times", TIMES)
def test_tabu_moves_keep_the_graph_acyclic_and_its_paths_exact(times):
    rng, trades = random.Random(2), 0
    for seed in range(300):
        jobs = random_jobs(rng, times)
        shop, genes = build_shop(jobs), np.array(plain.random_genes(rng, jobs), np.uint16)
        n, before = len(genes) // 2, plain.makespan(jobs, genes.tolist())
        spans = [slot[1:] for _, slot in sorted(plain.decode(jobs, genes.tolist()).items())]
        order = np.array(sorted(range(n), key=spans.__getitem__), np.uint16)
        graph, state = build_graph(shop), np.zeros(1, SEARCH_STATE)
        bits, stop = np.array([seed], np.uint64), np.zeros(1, np.int64)
        moves = rng.randint(1, 60)
        tabu_search(shop, graph, Settings(), bits, state, genes, order, moves, -1, stop)
        trades += bool(state["ties"][0]) and state["partner"][0] != n

        assert plain.makespan(jobs, genes.tolist()) <= state["best_makespan"][0] <= before
        nodes = graph.nodes
        assert nodes["rank"][graph.order].tolist() == list(range(n))
        for v, node in enumerate(nodes[:n]):
            earlier = [nodes[x] for x in (node["job_before"], node["machine_before"]) if x != n]
            later = [nodes[x] for x in (node["job_after"], node["machine_after"]) if x != n]
            assert all(x["rank"] < node["rank"] for x in earlier), v
            assert node["end"] == max((x["end"] for x in earlier), default=0) + node["time"]
            assert node["tail"] == max((x["tail"] for x in later), default=0) + node["time"]
        slots = [(x["machine"], x["end"] - x["time"], x["end"]) for x in nodes[:n]]
        assert not plain.faults(jobs, slots)
        for number, machine in enumerate(graph.machines):
            queue = [v for v in graph.order if nodes[v]["machine"] == number]
            with_margins = graph.queues[machine["first"] - 1 : machine["stop"] + 1]
            assert with_margins.tolist() == [n, *queue, n]
            assert nodes["machine_after"][queue].tolist() == [*queue, n][1:]
            assert machine["load"] == nodes["time"][queue].sum()
    assert trades


@pytest.mark.long
def test_the_bound_is_never_above_a_listed_best_makespan(benchmarks, fjsplib):
    listed = fjsplib
    bounds = [lower_bound(fjsp.read(benchmarks / file)) for file in listed["file"]]
    assert len(listed) == 93 and (bounds <= listed["best_known"]).all()
    assert (bounds == listed["best_known"]).sum() >= 17


@pytest.mark.parametrize(
    "jobs, bound",
    [
        ([[{0: 2, 1: 4}]] * 6, 8),  # only the weighted load sees that machine 1 is slow
        ([[{0: 1}], [{1: 5}, {0: 3}], [{2: 5}, {0: 3}]], 11),  # only Jackson's rule sees the wait
        ([[{0: 10, 1: 10}]] * 3, 20),  # 15, but every makespan is a multiple of 10
        ([[{0: 10**9, 1: 5 * 10**8}]] * 3, 10**9),
    ],
)
def test_each_part_of_the_bound_by_hand(jobs, bound):
    assert lower_bound(fjsp.Instance.from_lists(jobs)) == bound


def test_s9_stops_at_the_bound():
    result = fjsp.solve("K4", time_limit=900)
    assert result.makespan == lower_bound(fjsp.read("K4")) == 7
    assert result.evaluations < 100_000


@pytest.mark.parametrize("tin", [1, 9, 20, 100, 30_000])
def test_s9_keeps_to_its_tin_and_workers_change_nothing(tin):
    one, three = (fjsp.solve("K5", tin=tin, workers=workers) for workers in (1, 3))
    assert tin - 32 <= one.evaluations == three.evaluations <= tin
    assert one.to_frame().equals(three.to_frame())


def test_s9_on_public_files(benchmarks):
    assert fjsp.solve(benchmarks / "brandimarte/mk01.txt", tin=50_000).makespan == 40
    assert fjsp.solve(benchmarks / "brandimarte/mk08.txt", tin=50_000).makespan == 523


def test_s8_mutates_more_when_diversity_is_lost_and_less_as_the_budget_ends():
    def distance(clones, evaluations):
        search = SteeredIWO(run := fjsp.Run(fjsp.read("K5"), 1, 1000))
        weeds = search.populations[0]
        for row in range(clones):
            weeds[row] = weeds[0]
        run.evaluations = evaluations
        return search.distance()

    assert [distance(1, 10), distance(10, 10), distance(9, 10), distance(9, 900)] == [1, 5, 4, 1]


def test_the_yoked_control_ignores_its_own_diversity():
    search = _Yoked(run := fjsp.Run(fjsp.read("K4"), 1, 60_000))
    assert run.evaluations == 10  # the other run is not counted
    assert len({distance for _, distance in search.tape}) > 1
    weeds = search.populations[0]
    for row in range(len(weeds)):
        weeds[row] = weeds[0]
    assert search.distance() == 1
