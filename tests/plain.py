"""The paper in plain Python, sharing no code with the solver: the tests' second opinion.

`jobs` is a list of jobs, each a list of operations, each a list of (machine, time).
"""

import itertools
import random


def decode(jobs, genes):
    """Section 4.2. Gives {(job, operation): (machine, start, end)} for genes counted from 0."""
    n = len(genes) // 2
    first = [0, *itertools.accumulate(map(len, jobs))]
    done, ready, busy, schedule = [0] * len(jobs), [0] * len(jobs), {}, {}
    for job in genes[n:]:
        machine, time = jobs[job][done[job]][genes[first[job] + done[job]]]
        start = ready[job]
        for begin, end in busy.setdefault(machine, []):
            if start + time <= begin:
                break
            start = max(start, end)
        busy[machine].append((start, start + time))
        busy[machine].sort()
        schedule[job, done[job]] = (machine, start, start + time)
        done[job], ready[job] = done[job] + 1, start + time
    return schedule


def makespan(jobs, genes):
    return max(end for _, _, end in decode(jobs, genes).values())


def faults(jobs, slots):
    """Every breach of section 2's model, by comparing all pairs. Slots are in job order."""
    names = [(j, o) for j, job in enumerate(jobs) for o in range(len(job))]
    schedule = dict(zip(names, slots, strict=True))
    found = [
        (j, o)
        for (j, o), (machine, start, end) in schedule.items()
        if (machine, end - start) not in jobs[j][o] or start < (schedule[j, o - 1][2] if o else 0)
    ]
    pairs = itertools.combinations(slots, 2)
    return found + [(a, b) for a, b in pairs if a[0] == b[0] and a[1] < b[2] and b[1] < a[2]]


def random_jobs(rng, times, most=6):
    machines = rng.randint(1, most)

    def operation():
        eligible = sorted(rng.sample(range(machines), rng.randint(1, machines)))
        return [(machine, rng.choice(times)) for machine in eligible]

    return [[operation() for _ in range(rng.randint(1, 5))] for _ in range(rng.randint(1, most))]


def random_genes(rng, jobs):
    order = [j for j, job in enumerate(jobs) for _ in job]
    rng.shuffle(order)
    return [rng.randrange(len(options)) for job in jobs for options in job] + order


def cross(one, two, left, right, group):
    """Section 4.3."""
    n = len(one) // 2
    rest_1 = iter(job for job in two[n:] if job not in group)
    rest_2 = iter(job for job in one[n:] if job in group)
    return (
        one[:left]
        + two[left:right]
        + one[right:n]
        + [j if j in group else next(rest_1) for j in one[n:]],
        two[:left]
        + one[left:right]
        + two[right:n]
        + [next(rest_2) if j in group else j for j in two[n:]],
    )


class Spent(Exception):
    pass


class Search:
    """Section 3. A population is a list of (makespan, genes)."""

    def __init__(self, jobs, parameters, tin, seed):
        self.jobs, self.p, self.tin, self.rng = jobs, parameters, tin, random.Random(seed)
        self.choices = [len(options) for job in jobs for options in job]
        self.n, self.count, self.best = len(self.choices), 0, float("inf")
        self.made = []  # every population

    def rate(self, chromosomes):
        if self.count + len(chromosomes) > self.tin:
            raise Spent
        self.count += len(chromosomes)
        rated = [(makespan(self.jobs, genes), genes) for genes in chromosomes]
        self.best = min([self.best, *(span for span, _ in rated)])
        return rated

    def start(self, size):
        self.made.append(self.rate([random_genes(self.rng, self.jobs) for _ in range(size)]))
        return self.made[-1]

    def cross(self, one, two):
        left, right = sorted(self.rng.choices(range(self.n), k=2))
        group = {job for job in range(len(self.jobs)) if self.rng.random() < 0.5}
        return cross(one, two, left, right + 1, group)

    def mutate(self, genes, machines, swaps):
        genes = list(genes)
        for position in self.rng.choices(range(self.n), k=machines):
            genes[position] = self.rng.randrange(self.choices[position])
        for _ in range(swaps):
            a, b = self.rng.choices(range(self.n, 2 * self.n), k=2)
            genes[a], genes[b] = genes[b], genes[a]
        return genes

    def mutate_each(self, genes):
        genes = list(genes)
        for a in range(2 * self.n):
            if self.rng.random() >= self.p.mutation_probability:
                continue
            if a < self.n:
                genes[a] = self.rng.randrange(self.choices[a])
            else:
                b = self.rng.randrange(self.n, 2 * self.n)
                genes[a], genes[b] = genes[b], genes[a]
        return genes

    def ga(self, population):
        p, rng = self.p, self.rng
        chosen = [fittest(rng.choices(population, k=p.tournament_size))[1] for _ in population[1:]]
        for i in range(0, len(chosen) - 1, 2):
            if rng.random() < p.crossover_probability:
                chosen[i : i + 2] = self.cross(*chosen[i : i + 2])
        for i, genes in enumerate(chosen):
            if p.mutation_scope == "gene":
                chosen[i] = self.mutate_each(genes)
                continue
            machines, swaps = (rng.random() < p.mutation_probability for _ in range(2))
            chosen[i] = self.mutate(genes, machines * p.mutated_positions, swaps)
        population[:] = self.rate([fittest(population)[1], *chosen])

    def iwo(self, weeds):
        p, spans = self.p, [span for span, _ in weeds]
        ahead = (1 - self.count / self.tin) ** p.distance_power
        distance = int(p.distance_min + ahead * (p.distance_max - p.distance_min) + 0.5)
        low, high, seeds = min(spans), max(spans), []
        sowers = {"first": weeds, "last": weeds[::-1], "random": self.rng.sample(weeds, len(weeds))}
        for span, genes in sowers[p.tied_seeds]:
            share = (high - span) / (high - low) if high > low else 0.5
            for _ in range(int(p.seeds_min + share * (p.seeds_max - p.seeds_min) + 0.5)):
                k = sum(self.rng.random() < 0.5 for _ in range(distance))
                parts = (distance, distance) if p.seed_mutation == "both" else (k, distance - k)
                seeds.append(self.mutate(genes, *parts))
        pool = self.rate(seeds) + weeds if p.ties == "seeds" else weeds + self.rate(seeds)
        weeds[:] = ordered(pool)[: p.weeds_max]

    def mixed(self, weeds):
        self.iwo(weeds)
        p, rows, children = self.p, self.rng.sample(range(len(weeds)), len(weeds)), []
        if len(weeds) < p.weeds_max:
            return
        if self.count + len(weeds) > self.tin:
            raise Spent
        for pair in zip(rows[::2], rows[1::2], strict=False):
            if self.rng.random() < p.crossover_probability:
                born = self.rate(self.cross(*(weeds[row][1] for row in pair)))
                children += zip(pair, born, strict=True)
        if p.children_replace == "if_among_best":
            young = [child for _, child in sorted(children)]
            weeds[:] = ordered(young + weeds if p.ties == "seeds" else weeds + young)[: p.weeds_max]
            return
        for row, child in children:
            if p.children_replace == "always" or child[0] <= weeds[row][0]:
                weeds[row] = child

    def side_by_side(self, *steps):
        sizes = [self.p.ga_population if step == self.ga else self.p.weeds_min for step in steps]
        self.final = [self.start(size) for size in sizes]
        for iteration in itertools.count(1):
            for step, population in zip(steps, self.final, strict=True):
                step(population)
            if iteration % self.p.migration_interval == 0:
                self.migrate()

    def migrate(self):
        elites = [fittest(population) for population in self.final]
        for i, population in enumerate(self.final):
            guests = elites[:i] + elites[i + 1 :]
            if self.p.migrant_admitted == "if_new":
                guests = [guest for guest in guests if guest not in population]
            if self.p.migrant_admitted == "if_better":
                guests = [guest for guest in guests if guest[0] < elites[i][0]]
            replace_worst(population, guests)

    def multistage(self):
        p, weeds, population = self.p, self.start(self.p.weeds_min), []
        self.final = [population]
        self.made.append(population)
        while True:
            rounds = 0
            while rounds < p.iwo_iterations:
                self.iwo(weeds)
                rounds += len(weeds) == p.weeds_max
            if population:
                replace_worst(population, weeds[: round(len(population) / 3)])
            else:
                population += weeds[: p.ga_population]
            for _ in range(p.ga_iterations):
                self.ga(population)
            if p.hand_back:
                replace_worst(weeds, ordered(population)[: round(len(weeds) / 3)])

    def run(self, name):
        """The final diversity, the best makespan and every population's makespans."""
        ga, iwo = self.ga, self.iwo
        steps = {"S1": [ga], "S2": [iwo], "S3": [ga] * 3, "S4": [iwo] * 3, "S5": [self.mixed]}
        try:
            self.multistage() if name == "S7" else self.side_by_side(*steps.get(name, [ga, iwo]))
        except Spent:
            pool = [genes for population in self.final for _, genes in population]
        pairs = list(itertools.combinations(self.rng.sample(pool, min(20, len(pool))), 2))
        differing = sum(a != b for one, two in pairs for a, b in zip(one, two, strict=True))
        spans = [[span for span, _ in population] for population in self.made]
        return differing / (len(pairs) * 2 * self.n), self.best, spans


def fittest(individuals):
    return min(individuals, key=lambda individual: individual[0])


def ordered(individuals):
    return sorted(individuals, key=lambda individual: individual[0])


def replace_worst(population, newcomers):
    rows = sorted(range(len(population)), key=lambda row: population[row][0])
    for row, newcomer in zip(reversed(rows), newcomers, strict=False):
        population[row] = newcomer
