"""A schedule as a graph: each operation follows one in its job and one on its machine."""

from typing import NamedTuple

import numba
import numpy as np

from fjsp.solver.kernels.jit import inline, record, shared
from fjsp.solver.kernels.primitives import U
from fjsp.solver.kernels.shop import Shop, build_shop

ARCS = 2**14  # slots in the hash table of forbidden arcs

_NODE = record(
    [
        *((name, "i8") for name in ("time", "end", "tail")),  # the tail includes the node's time
        ("least", "i8"),  # its time on its quickest machine
        ("tabu", "i8"),  # the move until which it may not change machine
        *((name, "u2") for name in ("job_before", "job_after", "before", "after")),
        *((name, "u2") for name in ("machine", "gene", "rank", "moved")),
    ]
)
_MACHINE = record([("first", "u4"), ("stop", "u4"), ("load", "i8"), ("price", "f8")])


class Graph(NamedTuple):
    """Node N stands for "none": it takes no time, so paths through it add nothing."""

    nodes: np.ndarray
    order: np.ndarray  # the nodes, each after all that it depends on
    machines: np.ndarray
    queues: np.ndarray  # each machine's nodes, from `first` to `stop`, with N on both sides
    path: np.ndarray  # scratch
    arc_tabu: np.ndarray  # the move until which one operation may not go before another


def build_graph(shop: Shop) -> Graph:
    n, job = len(shop.operations), shop.operations["job"]
    nodes, linked = np.zeros(n + 1, _NODE), job[:-1] == job[1:]
    nodes["job_before"] = nodes["job_after"] = n
    nodes["job_before"][1:n] = np.where(linked, np.arange(n - 1), n)
    nodes["job_after"][: n - 1] = np.where(linked, np.arange(1, n), n)
    nodes["least"][:n] = np.minimum.reduceat(shop.options["time"], shop.operations["first"])
    machines = np.zeros(len(shop.machines), _MACHINE)
    machines["first"] = machines["stop"] = shop.machines["first"] + np.arange(len(machines)) + 1
    queues = np.full(len(shop.options) + len(machines) + 1, n, np.uint16)
    order, path = np.zeros((2, n), np.uint16)
    return Graph(nodes, order, machines, queues, path, np.zeros(ARCS, np.int64))


GraphType = numba.typeof(build_graph(build_shop([[[(0, 1)]]])))


@inline
def arc(first: int, second: int) -> np.uint64:
    return (U(first) * U(40503) + U(second)) & U(ARCS - 1)


@shared
def leave(graph: Graph, v: int) -> None:
    """Takes v off its machine."""
    nodes, queues, node = graph.nodes, graph.queues, graph.nodes[v]
    machine = graph.machines[node.machine]
    place, carried = U(machine.stop), np.uint16(len(graph.order))
    while carried != v:
        place -= U(1)
        queues[place], carried = carried, queues[place]
    machine.stop -= 1
    machine.load -= node.time
    nodes[node.before].after, nodes[node.after].before = node.after, node.before
    node.before = node.after = len(graph.order)


@shared
def enter(shop: Shop, graph: Graph, v: int, gene: int, after: int) -> None:
    """Puts v on the machine of `gene`, ahead of the node `after`."""
    nodes, queues, node = graph.nodes, graph.queues, graph.nodes[v]
    option = shop.options[shop.operations[v].first + gene]
    machine = graph.machines[option.machine]
    place, pushed = U(machine.stop), np.uint16(len(graph.order))
    while pushed != after:
        pushed = queues[place] = queues[place - U(1)]
        place -= U(1)
    queues[place] = v
    machine.stop += 1
    machine.load += option.time
    node.gene, node.machine, node.time = gene, option.machine, option.time
    node.before, node.after = queues[place - U(1)], after
    nodes[node.before].after = nodes[after].before = v


@shared
def reorder(graph: Graph, v: int) -> tuple[int, int]:
    """Mends the order once v has entered a machine, and gives the span of ranks that changed."""
    nodes, order, n = graph.nodes, graph.order, len(graph.order)
    node = nodes[v]
    left = right = np.int64(node.rank)
    for x in (node.job_after, node.after):
        left = left if x == n else min(left, nodes[x].rank)
    for x in (node.job_before, node.before):
        right = right if x == n else max(right, nodes[x].rank)
    # Between v and its new neighbours, what depends on v goes behind it.
    node.moved, graph.path[0], behind, rank = 1, v, 1, left
    for x in order[left : right + 1]:
        if x != v and nodes[nodes[x].job_before].moved | nodes[nodes[x].before].moved:
            nodes[x].moved, graph.path[behind] = 1, x
            behind += 1
        elif x != v:
            order[rank], nodes[x].rank = x, rank
            rank += 1
    for x in graph.path[:behind]:
        order[rank], nodes[x].rank, nodes[x].moved = x, rank, 0
        rank += 1
    return int(left), int(right)


@shared
def measure(graph: Graph, left: int, right: int) -> None:
    """Updates ends from rank `left` on, and tails from rank `right` back."""
    nodes = graph.nodes
    for rank in range(left, len(graph.order)):
        node = nodes[graph.order[U(rank)]]
        node.end = max(nodes[node.job_before].end, nodes[node.before].end) + node.time
    for rank in range(right, -1, -1):
        node = nodes[graph.order[U(rank)]]
        node.tail = max(nodes[node.job_after].tail, nodes[node.after].tail) + node.time


@inline
def move(
    shop: Shop, graph: Graph, v: int, gene: int, after: int, partner: int, partner_gene: int
) -> None:
    """Moves v, and any partner to the place that v leaves. This must not close a cycle."""
    vacated, trade = np.int64(graph.nodes[v].after), partner != len(graph.order)
    leave(graph, v)
    if trade:
        leave(graph, partner)
    enter(shop, graph, v, gene, after)
    left, right = reorder(graph, v)
    if trade:
        enter(shop, graph, partner, partner_gene, vacated)
        first, last = reorder(graph, partner)
        left, right = min(left, first), max(right, last)
    measure(graph, left, right)


@shared
def load(shop: Shop, graph: Graph, genes: np.ndarray, order: np.ndarray) -> None:
    """Fills a new graph from a chromosome; `order` lists its operations by start time."""
    n = len(order)
    for rank, v in enumerate(order):
        graph.order[rank], graph.nodes[v].rank = v, rank
        enter(shop, graph, np.int64(v), np.int64(genes[v]), n)
    measure(graph, 0, n - 1)


@inline
def store(shop: Shop, graph: Graph, genes: np.ndarray) -> None:
    """A chromosome that decodes to this schedule, or to one with operations moved earlier."""
    n = len(graph.order)
    for v in range(n):
        genes[v], genes[n + v] = graph.nodes[v].gene, shop.operations[graph.order[v]].job
