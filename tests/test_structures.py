"""Each structure around searches that change nothing, so that only its own doing shows."""

from dataclasses import replace

import pytest

import fjsp

K4, DEFAULT = fjsp.read("K4"), fjsp.Parameters()


def idle(log, name, size=9):
    class Idle:
        def __init__(self, run):
            self.populations = [run.populate(size)]
            log.append(self)

        def step(self):
            log.append(name)

    return Idle


def members(population):
    return [(makespan, tuple(genes)) for genes, makespan in population]


def spans(individuals):
    return sorted(makespan for makespan, _ in individuals)


def start(algorithm, **settings):
    run = fjsp.Run(K4, 4, parameters=replace(DEFAULT, **settings))
    return run, algorithm(run)


@pytest.mark.parametrize(
    "structure, count", [(fjsp.multipopulation, 3), (lambda base: fjsp.parallel(base, base), 2)]
)
def test_each_elite_replaces_the_worst_of_every_other_population(structure, count):
    run, search = start(structure(idle([], "a")))
    before = [members(population) for population in search.populations]
    elites = [min(individuals, key=lambda i: i[0]) for individuals in before]
    search.step()
    assert (len(before), run.evaluations) == (count, 9 * count)  # migrants are not counted again
    for i, population in enumerate(search.populations):
        guests = elites[:i] + elites[i + 1 :]
        assert set(members(population)) - set(before[i]) == set(guests)
        assert spans(members(population)) == sorted(spans(before[i])[: 1 - count] + spans(guests))


@pytest.mark.parametrize("rule, first", [("if_new", [2, 2, 2]), ("if_better", [0, 1, 2])])
def test_a_migrant_may_have_to_be_new_or_better(rule, first):
    _, search = start(fjsp.multipopulation(idle([], "a")), migrant_admitted=rule)
    assert len({population.best().makespan for population in search.populations}) == 3
    states = [list(map(members, search.populations))]
    for _ in range(2):
        search.step()
        states.append(list(map(members, search.populations)))
    assert sorted(len(set(new) - set(old)) for old, new in zip(*states[:2], strict=True)) == first
    assert states[2] == states[1]


def test_children_that_join_the_pool_displace_only_the_worst():
    crossed = {}
    for rule in ("always", "if_among_best"):
        _, search = start(
            fjsp.mixed(idle([], "a", 10)), crossover_probability=1, children_replace=rule
        )
        parents = members(search.populations[0])
        search.step()
        crossed[rule] = members(search.populations[0])
    assert spans(crossed["if_among_best"]) == spans(parents + crossed["always"])[:10]
    assert set(crossed["if_among_best"]) <= set(parents + crossed["always"])


def test_migration_waits_for_its_interval_and_islands_are_scaled():
    _, search = start(fjsp.multipopulation(idle([], "a")), migration_interval=3, island_size=2 / 3)
    states = []
    for _ in range(4):
        states.append(members(search.populations[0]))
        search.step()
    assert len(states[0]) == 6
    assert states[0] == states[1] == states[2] != states[3]


def test_mixed_crosses_after_each_step_and_counts_the_children():
    log = []
    run, search = start(fjsp.mixed(idle(log, "a", 10)), crossover_probability=1)
    before = search.populations[0].genes[:, :30].copy()
    search.step()
    after = search.populations[0].genes[:, :30]
    assert (log[1:], run.evaluations) == (["a"], 20)
    assert (after != before).any()
    assert list(map(sorted, after.T)) == list(map(sorted, before.T))  # genes only change owner


def test_mixed_waits_until_the_weeds_are_full_grown():
    sizes = []
    _, search = start(fjsp.mixed(fjsp.IWO, lambda run, population: sizes.append(len(population))))
    for _ in range(5):
        search.step()
    assert set(sizes) == {100} and len(sizes) < 5


def test_multistage_takes_turns_and_hands_over_all_then_a_third():
    log = []
    run, search = start(fjsp.multistage(idle(log, "w", 12), idle(log, "g")), ga_iterations=2)
    search.step()
    weeds, ga = (entry.populations[0] for entry in log if not isinstance(entry, str))
    assert spans(members(ga)) == spans(members(weeds))[:9]
    assert run.evaluations == 12  # the GA made no random individuals of its own

    for i, individual in enumerate(run.populate(12)):
        weeds[i] = individual
    old, new = spans(members(ga)), members(weeds)
    search.step()
    assert spans(members(ga)) == old
    search.step()
    assert spans(members(ga)) == sorted(old[:6] + spans(new)[:3])
    assert members(weeds) == new  # nothing goes back
    assert "".join(entry for entry in log if isinstance(entry, str)) == "wwwggwwwg"


def test_structures_nest():
    nested = fjsp.multistage(
        fjsp.multipopulation(fjsp.IWO), fjsp.mixed(fjsp.parallel(fjsp.GA, fjsp.IWO))
    )
    assert 19_500 <= fjsp.solve(K4, nested, tin=20_000).evaluations <= 20_000


def test_an_algorithm_that_evaluates_nothing_is_stopped():
    with pytest.raises(fjsp.InputError, match="evaluates nothing"):
        fjsp.solve(K4, idle([], "a"), tin=100)


def test_a_forged_makespan_is_refused():
    population = fjsp.Run(K4, 0).populate(1)
    with pytest.raises(fjsp.InputError, match="changed since"):
        population[0] = population[0]._replace(makespan=1)


def test_a_population_of_another_run_is_refused():
    def stranger(run):
        return fjsp.GA(fjsp.Run(fjsp.read("K1"), 0))

    with pytest.raises(fjsp.InputError, match="not a search"):
        fjsp.solve(K4, fjsp.parallel(fjsp.GA, stranger), tin=1000)


def test_each_member_has_its_own_settings():
    small = fjsp.with_parameters(fjsp.GA, ga_population=20)
    _, search = start(fjsp.parallel(small, fjsp.GA, fjsp.multipopulation(small)))
    assert list(map(len, search.populations)) == [20, 100, 20, 20, 20]

    run = fjsp.Run(K4, 0)  # as in a structure of a user's own, which calls its members itself
    assert [len(member(run).populations[0]) for member in (small, fjsp.GA)] == [20, 100]


def test_replacing_the_parameters_does_not_leak_into_other_members():
    def small(run):
        run.parameters = replace(run.parameters, ga_population=20)
        return fjsp.GA(run)

    assert list(map(len, start(fjsp.parallel(small, fjsp.GA))[1].populations)) == [20, 100]


def test_settings_of_an_algorithms_own_reach_it_and_others_are_refused():
    def mine(run, size=3, islands=1):
        return idle([], "a", size)(run)

    twice = fjsp.with_parameters(fjsp.with_parameters(mine, size=4, seeds_max=2), size=5)
    run, search = start(twice)
    assert len(search.populations[0]) == 5 and run.members[0].parameters.seeds_max == 2
    with pytest.raises(fjsp.InputError, match="did you mean 'size'"):
        fjsp.with_parameters(mine, sise=4)
    with pytest.raises(fjsp.InputError, match="both a setting of Table 2 and an argument"):
        fjsp.with_parameters(mine, islands=4)


@pytest.mark.parametrize(
    "budget", [{"tin": 0}, {"tin": -5}, {"tin": 1.5}, {"time_limit": 0}, {"workers": 0}]
)
def test_a_run_refuses_a_budget_that_is_none(budget):
    with pytest.raises(fjsp.InputError, match="must be"):
        fjsp.Run(K4, 0, **budget)
