"""The moves of a critical operation, each estimated in constant time from the ends and tails.

It goes to another machine (Mastrolilli and Gambardella, 2000), trades places with an operation
there, or goes to or from an end of its block (Balas and Vazacopoulos, 1998).
A move's score is the longest path through what it moves, plus the priced work that it adds.
"""

from typing import Any

import numpy as np

from fjsp.extensions.kernels.graph import Graph, arc
from fjsp.solver.kernels.jit import inline, record
from fjsp.solver.kernels.primitives import U, draw, high
from fjsp.solver.kernels.shop import Shop

# The state of the search, then the best move so far in this iteration: v takes `gene` and goes
# ahead of `after`. In a trade, `partner` takes `partner_gene` and the place that v leaves.
CHOICE = record(
    [
        *((name, "i8") for name in ("now", "best", "ties")),
        ("score", "f8"),
        *((name, "i8") for name in ("v", "gene", "after", "partner", "partner_gene")),
    ]
)


@inline
def offer(choice: Any, rng: np.ndarray, estimate: int, cost: float, tabu: bool, move: Any) -> None:
    """Keeps the allowed move with the lowest score, or a random one while none is allowed."""
    score = np.inf if tabu and estimate >= choice.best else estimate + cost
    if score <= choice.score:
        choice.ties = choice.ties + 1 if score == choice.score else 1
        choice.score = score
        if high(draw(rng), choice.ties) == 0:
            choice.v, choice.gene, choice.after = move[:3]
            choice.partner, choice.partner_gene = move[3:]


@inline
def through(nodes: np.ndarray, v: int, time: int, before: int, after: int) -> int:
    """The longest path through v, if it took this time between these two."""
    head = max(nodes[nodes[v].job_before].end, nodes[before].end)
    return head + time + max(nodes[nodes[v].job_after].tail, nodes[after].tail)


@inline
def fits(nodes: np.ndarray, v: int, before: int, after: int) -> bool:
    """Is there a moment at which all of v's new predecessors have begun, and no successor has?

    Every arc then still leads to a later start, so there is no cycle.
    """
    a, b, n = nodes[nodes[v].job_before], nodes[before], len(nodes) - 1
    begun = max(a.end - a.time, b.end - b.time)
    c, d = nodes[nodes[v].job_after], nodes[after]
    return (nodes[v].job_after == n or begun < c.end - c.time) and (
        after == n or begun < d.end - d.time
    )


@inline
def offer_trade(
    shop: Shop, graph: Graph, rng: np.ndarray, choice: Any, v: int, gene: int, cost: float, x: int
) -> None:
    """v takes x's place, which adds `cost`, and x takes v's if it can run on that machine."""
    nodes, node, other = graph.nodes, graph.nodes[v], graph.nodes[x]
    time = shop.options[shop.operations[v].first + gene].time
    there = through(nodes, v, time, other.before, other.after)
    cost -= graph.machines[other.machine].price * other.time
    price = graph.machines[node.machine].price
    if there + cost + price * other.least > choice.score:
        return
    for own in range(shop.operations[x].choices):
        option = shop.options[shop.operations[x].first + own]
        if option.machine == node.machine:
            estimate = max(there, through(nodes, x, option.time, node.before, node.after))
            cost += price * option.time
            if (
                estimate + cost <= choice.score
                and x not in (node.job_before, node.job_after)
                and fits(nodes, v, other.before, other.after)
                and fits(nodes, x, node.before, node.after)
            ):
                tabu = max(node.tabu, other.tabu) > choice.now
                offer(choice, rng, estimate, cost, tabu, (v, gene, other.after, x, own))
            return


@inline
def offer_machines(shop: Shop, graph: Graph, rng: np.ndarray, choice: Any, v: int) -> None:
    """Every useful place for v on its other machines, and a trade with each node among those."""
    nodes, queues, n = graph.nodes, graph.queues, len(graph.order)
    node, tabu = nodes[v], nodes[v].tabu > choice.now
    head, tail = nodes[node.job_before].end, nodes[node.job_after].tail
    closed = nodes[node.before].end + nodes[node.after].tail  # the path that v leaves behind
    saved = graph.machines[node.machine].price * node.time
    for gene in range(shop.operations[v].choices):
        option = shop.options[shop.operations[v].first + gene]
        machine = graph.machines[option.machine]
        cost = machine.price * option.time - saved
        if gene == node.gene or head + option.time + tail + cost > choice.score:
            continue
        # Pass all that v might depend on, and stop at the first that might depend on v.
        # Ranks settle the ties that operations of zero length cause.
        place, count = U(machine.first), U(machine.stop - machine.first)
        while count:
            b = nodes[queues[place + (count >> U(1))]]
            passed = (b.end <= head) & (b.tail + (node.rank > b.rank) > tail)
            place += (count >> U(1)) + U(1) if passed else U(0)
            count = (count - U(passed)) >> U(1)
        a, x = queues[place - U(1)], queues[place]
        while True:
            estimate = max(through(nodes, v, option.time, a, x), closed)
            offer(choice, rng, estimate, cost, tabu, (v, gene, x, n, 0))
            if x == n:
                break
            offer_trade(shop, graph, rng, choice, v, gene, cost, x)
            if nodes[x].tail <= tail and nodes[x].end + (nodes[x].rank > node.rank) > head:
                break
            a, x = x, nodes[x].after


@inline
def might_lead(nodes: np.ndarray, first: int, last: int) -> bool:
    """False only if there is surely no path from one node to the other."""
    a, b, n = nodes[first], nodes[last], len(nodes) - 1
    spaced = (a.end <= b.end - b.time) & (b.tail <= a.tail - a.time)
    return (first != n) & (last != n) & ((first == last) | spaced)


@inline
def offer_later(graph: Graph, rng: np.ndarray, choice: Any, block: np.ndarray, i: int) -> None:
    """The i-th of a block goes to its end; the first may go anywhere in it."""
    nodes, v, n = graph.nodes, block[i], len(graph.order)
    node, successor = nodes[v], nodes[nodes[v].job_after]
    end, longest, tabu = nodes[node.before].end, 0, False
    if i > 0 and might_lead(nodes, node.job_after, block[-1]):
        return
    for k in range(i + 1, len(block)):
        x = nodes[block[k]]
        if might_lead(nodes, node.job_after, block[k]):
            return
        end = max(end, nodes[x.job_before].end) + x.time
        longest = max(longest, end + nodes[x.job_after].tail)
        tabu |= graph.arc_tabu[arc(block[k], v)] > choice.now
        if i == 0 or k == len(block) - 1:
            head = max(end, nodes[node.job_before].end)
            own = head + node.time + max(successor.tail, nodes[x.after].tail)
            offer(choice, rng, max(longest, own), 0.0, tabu, (v, node.gene, x.after, n, 0))


@inline
def offer_earlier(graph: Graph, rng: np.ndarray, choice: Any, block: np.ndarray, i: int) -> None:
    """The mirror image. A swap of neighbours is offered once, as a move to a later place."""
    nodes, v, n = graph.nodes, block[i], len(graph.order)
    node, predecessor = nodes[v], nodes[nodes[v].job_before]
    tail, longest, tabu = nodes[node.after].tail, 0, False
    if i < len(block) - 1 and might_lead(nodes, block[0], node.job_before):
        return
    for k in range(i - 1, -1, -1):
        x = nodes[block[k]]
        if might_lead(nodes, block[k], node.job_before):
            return
        tail = max(tail, nodes[x.job_after].tail) + x.time
        longest = max(longest, tail + nodes[x.job_before].end)
        tabu |= graph.arc_tabu[arc(v, block[k])] > choice.now
        if k < i - 1 and (i == len(block) - 1 or k == 0):
            head = max(predecessor.end, nodes[x.before].end)
            own = head + node.time + max(tail, nodes[node.job_after].tail)
            offer(choice, rng, max(longest, own), 0.0, tabu, (v, node.gene, block[k], n, 0))
