"""The paper (Shi et al. 2018) in plain Python, in the order of its sections and steps.

>>> import fjsp
>>> from fjsp import plain
>>> search = plain.Search(fjsp.read("K1").jobs, fjsp.Parameters(), tin=2000, seed=1)
>>> search.run("S5").makespan
13

This file is for reading, and the tests hold the solver to it. The figures come from `solver/`,
which is a few hundred times faster, so an edit here reaches none. To try an operator of your own,
override a method of `fjsp.GA` or `fjsp.IWO`, as the tutorial does. Everything counts from 0. The
equations are our reconstructions: docs/paper-to-code.md has them, and the slips that we mend.

The *TIN* is the total number of individuals that a run may evaluate. S1 to S7 are the paper's names
for its algorithms. A population's *elite* is its best individual. In invasive weed optimisation,
individuals are *weeds*, at most Pmax of them, and they sow mutated copies called *seeds*.
"""

import itertools
import math
import random
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from statistics import mean
from typing import NamedTuple

from fjsp.solver.parameters import Parameters

# Section 2: the problem

Operation = Sequence[tuple[int, int]]  # each machine that can do it, with the time that it takes
Jobs = Sequence[Sequence[Operation]]
Slot = tuple[int, int, int]  # an operation's machine, start and end


def faults(jobs: Jobs, slots: Sequence[Slot]) -> list[str]:
    """Return every rule of Eqs. 5 to 7 that a schedule breaks. Its slots are job by job."""
    operations = [(job, step) for job in range(len(jobs)) for step in range(len(jobs[job]))]
    messages = []
    previous_end = 0
    for (job, step), (machine, start, end) in zip(operations, slots, strict=True):
        if (machine, end - start) not in jobs[job][step]:
            messages.append(f"{job, step} has a wrong machine or time")
        ready = previous_end if step > 0 else 0
        if start < ready:
            messages.append(f"{job, step} starts too early")
        previous_end = end
    for slot, other in itertools.combinations(slots, 2):
        machine, start, end = slot
        other_machine, other_start, other_end = other
        if machine == other_machine and start < other_end and other_start < end:
            messages.append(f"{slot} and {other} overlap")
    return messages


# Section 3: the seven algorithms

# Section 4.1. The first half are machine genes: for each operation, an index into its machines. The
# second half are operation genes: job numbers, of which each stands for that job's next operation.
Genes = list[int]


class Individual(NamedTuple):
    makespan: int  # the paper's fitness: lower is better
    genes: Genes


Population = list[Individual]


class Result(NamedTuple):
    makespan: int
    genes: Genes
    diversity: float  # H, how much the final individuals differ
    convergence: float  # Pv, how late the best appeared


class Spent(Exception):
    """Raised to end a run when its next individuals would exceed the TIN."""


class Search:
    """One run, which may evaluate `tin` individuals in total."""

    def __init__(self, jobs: Jobs, parameters: Parameters, tin: int, seed: int) -> None:
        self.jobs = jobs
        self.p = parameters  # Table 2
        self.tin = tin
        self.operations = [operation for job in jobs for operation in job]
        self.rng = random.Random(seed)
        self.scale = 1.0  # a factor on every population's size
        self.populations: list[Population] = []  # all that `start` made; they change in place
        self.best: Individual | None = None
        self.evaluations = 0
        self.iteration = 0  # the one under way
        self.best_iteration = 0  # the last that improved on the best
        self.last_iteration = 0  # the last that evaluated an individual

    def run(self, name: str) -> Result:
        """Run one of S1 to S7 until its TIN is spent."""
        with suppress(Spent):
            getattr(self, name)()
        if self.best is None:
            raise ValueError(f"a TIN of {self.tin} is too small for the first population")
        # S7 ends in its GA (Step 7-9), so that is its final population.
        final = self.populations[-1:] if name == "S7" else self.populations
        return Result(
            self.best.makespan, self.best.genes, self.diversity(final), self.convergence()
        )

    def S1(self) -> None:
        """Run the genetic algorithm, GA (section 3.1)."""
        population = self.start(self.p.ga_population)
        for _ in self.iterations():
            self.ga(population)

    def S2(self) -> None:
        """Run invasive weed optimisation, IWO (section 3.2)."""
        weeds = self.start(self.p.weeds_min)
        for _ in self.iterations():
            self.iwo(weeds)

    def S3(self) -> None:
        """Run the multipopulation GA (section 3.3)."""
        self.scale = self.p.island_size
        islands = [self.start(self.p.ga_population) for _ in range(self.p.islands)]
        for _ in self.iterations():
            for population in islands:
                self.ga(population)
            self.migrate(islands)

    def S4(self) -> None:
        """Run the multipopulation IWO (section 3.3)."""
        self.scale = self.p.island_size
        islands = [self.start(self.p.weeds_min) for _ in range(self.p.islands)]
        for _ in self.iterations():
            for weeds in islands:
                self.iwo(weeds)
            self.migrate(islands)

    def S5(self) -> None:
        """Run the mixed structure: IWO with the GA's crossover (section 3.4)."""
        weeds = self.start(self.p.weeds_min)
        for _ in self.iterations():
            self.iwo(weeds)
            if len(weeds) == self.p.weeds_max:  # Step 5-5
                self.cross_weeds(weeds)

    def S6(self) -> None:
        """Run the parallel structure: a GA beside IWO (section 3.5)."""
        population = self.start(self.p.ga_population)
        weeds = self.start(self.p.weeds_min)
        for _ in self.iterations():
            self.ga(population)
            self.iwo(weeds)
            self.migrate([population, weeds])

    def S7(self) -> None:
        """Run the multistage structure: IWO and a GA take turns (section 3.6).

        An iteration is one generation of the GA. IWO has its turn before the first, and again after
        every `ga_iterations`.
        """
        weeds = self.start(self.p.weeds_min)
        for iteration in self.iterations():
            if iteration == 1:
                self.iwo_stage(weeds)
                population = self.start(self.p.ga_population, weeds)  # Step 7-8, the first time
            elif (iteration - 1) % self.p.ga_iterations == 0:  # Step 7-14
                if self.p.hand_back:
                    self.hand_over(population, weeds)
                self.iwo_stage(weeds)
                self.hand_over(weeds, population)
            self.ga(population)

    # Their steps

    def iterations(self) -> Iterator[int]:
        """Count the iterations without end (Step 1-6). Only `Spent` stops a run."""
        while True:
            self.iteration += 1
            yield self.iteration

    def start(self, size: int, source: Sequence[Individual] = ()) -> Population:
        """Make a population of the best of `source`, and then random individuals (Step 1-1)."""
        size = self.scaled(size)
        population = ordered(source)[:size]
        missing = range(size - len(population))
        population += self.evaluate([random_genes(self.rng, self.jobs) for _ in missing])
        self.populations.append(population)
        return population

    def scaled(self, size: int) -> int:
        return max(1, round(size * self.scale))

    def evaluate(self, chromosomes: Sequence[Genes]) -> Population:
        """Give each chromosome its makespan (Step 1-2).

        Each counts toward the TIN. The paper estimates that count (Eqs. 9 and 12 to 17), whereas we
        keep it exactly.
        """
        if self.evaluations + len(chromosomes) > self.tin:
            raise Spent
        self.evaluations += len(chromosomes)
        self.last_iteration = self.iteration
        individuals = [Individual(makespan(self.jobs, genes), genes) for genes in chromosomes]
        for individual in individuals:
            if self.best is None or individual.makespan < self.best.makespan:
                self.best = individual
                self.best_iteration = self.iteration
        return individuals

    def ga(self, population: Population) -> None:
        """Breed the next generation (Steps 1-3 to 1-5).

        The elite gets a place. As the steps are written, it is then crossed and mutated too.
        """
        elite = fittest(population).genes
        winners = [self.select(population).genes for _ in range(len(population) - 1)]
        if self.p.elite_protected:
            unchanged, chosen = [elite], winners
        else:
            unchanged, chosen = [], [elite, *winners]
        for i in range(0, len(chosen) - 1, 2):
            if self.rng.random() < self.p.crossover_probability:
                chosen[i], chosen[i + 1] = self.cross(chosen[i], chosen[i + 1])
        mutated = [self.mutate(genes) for genes in chosen]
        population[:] = self.evaluate(unchanged + mutated)

    def select(self, population: Population) -> Individual:
        """Return the winner of a tournament (Step 1-3)."""
        return fittest(self.rng.choices(population, k=self.p.tournament_size))

    def iwo(self, weeds: Population) -> None:
        """Let the weeds sow, and keep the best of weeds and seeds (Steps 2-3 to 2-6)."""
        sowers = list(weeds)  # the seeds of earlier ones win ties
        if self.p.tied_seeds == "last":
            sowers.reverse()
        elif self.p.tied_seeds == "random":
            self.rng.shuffle(sowers)
        best = min(weed.makespan for weed in weeds)
        worst = max(weed.makespan for weed in weeds)
        seeds = []
        for weed in sowers:
            for _ in range(self.seed_count(weed.makespan, best, worst)):
                seeds.append(self.expand(weed.genes, self.distance()))
        self.keep_the_best(weeds, self.evaluate(seeds))

    def seed_count(self, makespan: int, best: int, worst: int) -> int:
        """Return Nind, the seeds of a weed (Step 2-3, Eq. 10). A better weed has more."""
        if best == worst:
            share = {"min": 0, "mean": 0.5, "max": 1}[self.p.seeds_when_equal]
        else:
            share = (worst - makespan) / (worst - best)
        return int(self.p.seeds_min + share * (self.p.seeds_max - self.p.seeds_min) + 0.5)

    def distance(self) -> int:
        """Return Dmut, the mutations of each seed (Step 2-4, Eq. 11): many early, few late."""
        share = (1 - self.evaluations / self.tin) ** self.p.distance_power
        return int(self.p.distance_min + share * (self.p.distance_max - self.p.distance_min) + 0.5)

    def keep_the_best(self, weeds: Population, young: Population) -> None:
        """Keep the best Pmax of the weeds and their young (Step 2-6)."""
        # The sort keeps equals in order, so whoever wins ties comes first in the pool.
        pool = young + weeds if self.p.ties == "seeds" else weeds + young
        weeds[:] = ordered(pool)[: self.scaled(self.p.weeds_max)]

    def migrate(self, populations: Sequence[Population]) -> None:
        """Place each population's elite into the others, if it is time to (section 3.3)."""
        if self.iteration % self.p.migration_interval != 0:
            return
        elites = [fittest(population) for population in populations]
        for host, population in enumerate(populations):
            guests = elites[:host] + elites[host + 1 :]
            if self.p.migrant_admitted == "if_new":
                guests = [guest for guest in guests if guest not in population]
            elif self.p.migrant_admitted == "if_better":
                guests = [guest for guest in guests if guest.makespan < elites[host].makespan]
            if self.p.migrant_replaces == "worst":
                replace_worst(population, guests)
            else:
                rows = self.shuffled_rows(population)
                for row, guest in zip(rows, guests, strict=False):
                    population[row] = guest

    def cross_weeds(self, weeds: Population) -> None:
        """Cross random pairs (Step 5-7). Each child may take its parent's row."""
        if self.evaluations + len(weeds) > self.tin:  # no room for a child of every weed
            raise Spent
        rows = self.shuffled_rows(weeds)
        children: dict[int, Individual] = {}  # by the parent's row
        for row, mate in zip(rows[::2], rows[1::2], strict=False):
            if self.rng.random() < self.p.crossover_probability:
                pair = self.cross(weeds[row].genes, weeds[mate].genes)
                children[row], children[mate] = self.evaluate(pair)
        if self.p.children_replace == "if_among_best":
            self.keep_the_best(weeds, [children[row] for row in sorted(children)])
            return
        for row, child in children.items():
            if self.p.children_replace == "always" or child.makespan <= weeds[row].makespan:
                weeds[row] = child

    def shuffled_rows(self, population: Population) -> list[int]:
        """Return a population's row numbers in a random order."""
        return self.rng.sample(range(len(population)), len(population))

    def iwo_stage(self, weeds: Population) -> None:
        """Run IWO for one turn (Steps 7-2 to 7-7). An iteration counts once Pmax is reached."""
        done = 0
        while done < self.p.iwo_iterations:
            self.iwo(weeds)
            if len(weeds) == self.p.weeds_max:
                done += 1

    def hand_over(self, giver: Population, taker: Population) -> None:
        """Replace the taker's worst, about a third of it, by the giver's best (Step 7-8)."""
        count = round(self.p.handover_share * len(taker))
        replace_worst(taker, ordered(giver)[:count])

    # Sections 4.3 to 4.5: the operators' random choices

    def cross(self, one: Genes, two: Genes) -> tuple[Genes, Genes]:
        """Cross two parents, with two random cuts and two random groups of jobs (section 4.3)."""
        first, last = sorted(self.rng.choices(range(len(self.operations)), k=2))
        group_1 = [job for job in range(len(self.jobs)) if self.rng.random() < 0.5]
        # Group 2 is all other jobs. The module's function `cross`, below, does the crossing.
        return cross(one, two, first, last + 1, group_1)

    def mutate_machine(self, genes: Genes, position: int) -> None:
        """Give this operation a random one of its machines (section 4.4)."""
        genes[position] = self.rng.randrange(len(self.operations[position]))

    def mutate_order(self, genes: Genes, position: int) -> None:
        """Swap this operation gene with a random one (section 4.4)."""
        here = len(self.operations) + position
        there = len(self.operations) + self.position()
        genes[here], genes[there] = genes[there], genes[here]

    def position(self) -> int:
        """Return a random position within either half of a chromosome."""
        return self.rng.randrange(len(self.operations))

    def mutate(self, genes: Genes) -> Genes:
        """Return a copy, with each of the two mutations by chance (Step 1-5)."""
        genes = list(genes)
        chance = self.p.mutation_probability
        if self.p.mutation_scope == "gene":
            for position in range(len(self.operations)):
                if self.rng.random() < chance:
                    self.mutate_machine(genes, position)
                if self.rng.random() < chance:
                    self.mutate_order(genes, position)
            return genes
        if self.rng.random() < chance:
            for _ in range(self.p.mutated_positions):
                self.mutate_machine(genes, self.position())
        if self.rng.random() < chance:
            self.mutate_order(genes, self.position())
        return genes

    def expand(self, genes: Genes, distance: int) -> Genes:
        """Return a seed: a copy of its weed, mutated Dmut times (4.5, spatial expansion)."""
        genes = list(genes)
        for _ in range(distance):
            mutations = [self.mutate_machine, self.mutate_order]
            if self.p.seed_mutation == "either":
                mutations = [self.rng.choice(mutations)]
            for mutation in mutations:
                mutation(genes, self.position())
        return genes

    # Section 5.2: what is measured on a run

    def diversity(self, populations: Sequence[Population]) -> float:
        """Return H, the share of genes in which two individuals of a sample differ (Eq. 18)."""
        everyone = [individual for population in populations for individual in population]
        groups = {
            "pooled": [everyone],
            "each": populations,
            "first": populations[:1],
            "last": populations[-1:],
        }[self.p.diversity_scope]
        shares = []
        for group in groups:
            sample = self.rng.sample(group, min(self.p.diversity_sample, len(group)))
            differing = 0
            for first, second in itertools.combinations(sample, 2):
                differing += sum(a != b for a, b in zip(first.genes, second.genes, strict=True))
            compared = math.comb(len(sample), 2) * 2 * len(self.operations)
            shares.append(differing / max(1, compared))
        return mean(shares)

    def convergence(self) -> float:
        """Return Pv, the share of iterations that had passed when the best appeared (Eq. 19)."""
        return self.best_iteration / max(self.last_iteration, 1)


def fittest(individuals: Sequence[Individual]) -> Individual:
    return min(individuals, key=lambda individual: individual.makespan)


def ordered(individuals: Sequence[Individual]) -> Population:
    """Return the individuals best first, and equals in their order."""
    return sorted(individuals, key=lambda individual: individual.makespan)


def replace_worst(population: Population, newcomers: Sequence[Individual]) -> None:
    """Put the newcomers in place of the worst individuals, while any are left."""
    rows = sorted(range(len(population)), key=lambda row: population[row].makespan)
    for row, newcomer in zip(reversed(rows), newcomers, strict=False):
        population[row] = newcomer


# Sections 4.1 to 4.3: encoding, decoding and crossing


def random_genes(rng: random.Random, jobs: Jobs) -> Genes:
    """Return a random chromosome (section 4.1).

    It has for each operation an index into its machines, and then each job once per operation.
    """
    order = [number for number, job in enumerate(jobs) for _ in job]
    rng.shuffle(order)
    machines = [rng.randrange(len(operation)) for job in jobs for operation in job]
    return machines + order


def decode(jobs: Jobs, genes: Genes) -> dict[tuple[int, int], Slot]:
    """Return each operation's machine, start and end, by its job and its step in it (section 4.2).

    In the genes' order, each operation takes the first gap on its machine that it fits.
    """
    half = len(genes) // 2
    machine_genes, operation_genes = genes[:half], genes[half:]
    firsts = [0, *itertools.accumulate(len(job) for job in jobs)]  # each job's first machine gene
    done = [0] * len(jobs)  # each job's operations that have a slot
    ready = [0] * len(jobs)  # when the last of them ends
    busy: dict[int, list[tuple[int, int]]] = {}  # each machine's starts and ends, in order
    schedule = {}
    for job in operation_genes:
        step = done[job]
        choice = machine_genes[firsts[job] + step]
        machine, time = jobs[job][step][choice]
        start = ready[job]
        for begin, end in busy.setdefault(machine, []):
            if start + time <= begin:
                break
            start = max(start, end)
        busy[machine].append((start, start + time))
        busy[machine].sort()
        schedule[job, step] = (machine, start, start + time)
        done[job] += 1
        ready[job] = start + time
    return schedule


def makespan(jobs: Jobs, genes: Genes) -> int:
    """Return the time at which the last operation ends (Eq. 1)."""
    return max(end for _, _, end in decode(jobs, genes).values())


def cross(
    one: Genes, two: Genes, left: int, right: int, group_1: Collection[int]
) -> tuple[Genes, Genes]:
    """Return the children of two parents, given the cuts and the jobs of group 1 (section 4.3)."""
    half = len(one) // 2  # where the machine genes end and the operation genes begin
    # Figure 1: the machine genes between the cuts are exchanged.
    machines_1 = one[:left] + two[left:right] + one[right:half]
    machines_2 = two[:left] + one[left:right] + two[right:half]
    # Figure 2, POX: each child keeps a group in place, and takes the other in its mate's order.
    from_two = (job for job in two[half:] if job not in group_1)
    from_one = (job for job in one[half:] if job in group_1)
    order_1 = [job if job in group_1 else next(from_two) for job in one[half:]]
    order_2 = [next(from_one) if job in group_1 else job for job in two[half:]]
    return machines_1 + order_1, machines_2 + order_2
