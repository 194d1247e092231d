"""Tabu search on the critical path. Only the move that is made is evaluated in full."""

from typing import Any

import numba
import numpy as np
from numba import types

from fjsp.extensions.kernels.graph import Graph, GraphType, arc, load, move, store
from fjsp.extensions.kernels.moves import CHOICE, offer_earlier, offer_later, offer_machines
from fjsp.extensions.kernels.settings import Settings
from fjsp.solver.kernels.decode import NEVER
from fjsp.solver.kernels.jit import Ints, Row, Words, inline, kernel
from fjsp.solver.kernels.primitives import U, draw, high
from fjsp.solver.kernels.shop import Shop, ShopType

Choices, SettingsType, Int = numba.from_dtype(CHOICE)[::1], numba.typeof(Settings()), types.int64
PRICE_INTERVAL = 16  # moves


@inline
def critical_path(graph: Graph, rng: np.ndarray) -> tuple[int, int]:
    """Writes one longest path, picked at random, to `graph.path`: its length and the makespan."""
    nodes, n = graph.nodes, len(graph.order)
    makespan, ties, v = -1, 0, n
    for machine in graph.machines:
        front = graph.queues[machine.first]
        if front != n and nodes[front].tail >= makespan:
            ties = ties + 1 if nodes[front].tail == makespan else 1
            makespan = nodes[front].tail
            v = front if high(draw(rng), ties) == 0 else v
    length = 0
    while v != n:
        graph.path[length] = v
        length += 1
        a, b = nodes[v].job_after, nodes[v].after
        lead = nodes[a].tail - nodes[b].tail
        v = a if lead > 0 or (lead == 0 and draw(rng) & U(1)) else b
    return length, makespan


@inline
def update_prices(graph: Graph, settings: Settings, makespan: int, pace: float) -> None:
    """Time on a full machine is dear. Prices follow slowly, or work would swing to and fro."""
    for machine in graph.machines:
        wanted = settings.weight * (machine.load / max(makespan, 1)) ** settings.power
        machine.price += pace * (wanted - machine.price)


@inline
def choose(
    shop: Shop, graph: Graph, rng: np.ndarray, choice: Any, length: int, sample: int
) -> None:
    """Offers the moves within each block, and the other machines of a sample of the path."""
    nodes, path, start = graph.nodes, graph.path, 0
    choice.score, choice.ties = np.inf, 0
    for i in range(length):
        if i + 1 == length or nodes[path[i]].after != path[i + 1]:
            block, start = path[start : i + 1], i + 1
            for k in range(len(block)):
                offer_later(graph, rng, choice, block, k)
                offer_earlier(graph, rng, choice, block, k)
    flexible = 0  # those that have another machine gather at the front of the path
    for v in path[:length]:
        path[flexible] = v
        flexible += shop.operations[v].choices > 1
    for left in range(flexible, max(flexible - sample, 0), -1):
        i = high(draw(rng), left)
        v, path[i] = path[i], path[left - 1]
        offer_machines(shop, graph, rng, choice, v)


@inline
def forbid_return(
    graph: Graph, rng: np.ndarray, choice: Any, settings: Settings, length: int
) -> None:
    nodes, v, n = graph.nodes, choice.v, len(graph.order)
    node = nodes[v]
    share = settings.order_tenure if choice.gene == node.gene else settings.machine_tenure
    until = choice.now + 3 + high(draw(rng), settings.tenure + int(share * length))
    if choice.gene != node.gene:
        node.tabu = nodes[choice.partner].tabu = until
        return
    x = v
    if choice.after == n or nodes[choice.after].rank > node.rank:
        while nodes[x].after != choice.after:
            x = nodes[x].after
            graph.arc_tabu[arc(v, x)] = until
    else:
        while x != choice.after:
            x = nodes[x].before
            graph.arc_tabu[arc(x, v)] = until


@kernel(ShopType, GraphType, SettingsType, Words, Choices, Row, Row, Int, Int, Ints, nogil=True)
def tabu_search(
    shop: Shop,
    graph: Graph,
    settings: Settings,
    rng: np.ndarray,
    state: np.ndarray,
    genes: np.ndarray,
    order: np.ndarray,
    moves: int,
    bound: int,
    stop: np.ndarray,
) -> int:
    """Overwrites `genes` with the best found, and gives the number of moves made.

    Ends early at `bound`, or when another thread sets `stop[0]`.
    """
    choice = state[0]
    choice.best = NEVER
    load(shop, graph, genes, order)
    for now in range(moves + 1):
        length, makespan = critical_path(graph, rng)
        if makespan <= choice.best:  # equals too, so that the result drifts along plateaus
            choice.best = makespan
            store(shop, graph, genes)
        if now == moves or makespan <= bound or stop[0]:
            return now
        if now % PRICE_INTERVAL == 0:
            update_prices(graph, settings, makespan, settings.pace if now else 1.0)
        choice.now = now
        choose(shop, graph, rng, choice, length, settings.sample)
        if not choice.ties:
            return now
        forbid_return(graph, rng, choice, settings, length)
        move(shop, graph, choice.v, choice.gene, choice.after, choice.partner, choice.partner_gene)
    return moves
