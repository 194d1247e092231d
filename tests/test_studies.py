"""Configs and stored records."""

import hashlib
import json
from dataclasses import replace

import pandas as pd
import pytest
from conftest import ROOT

import fjsp
from fjsp.analysis.results import instances_of
from fjsp.experiment import records
from fjsp.experiment.config import load_study, paper_study, read_yaml
from fjsp.experiment.runs import run_grid, run_job
from fjsp.experiment.study import Study
from fjsp.experiment.yaml_files import check_command
from workflow.planning import cores
from workflow.planning.optional_studies import Studies
from workflow.planning.search_jobs import SearchJobs

GOOD = "instances: [K1]\nalgorithms: [S1]\ntins: [100]\n"
K1 = fjsp.read("K1")
JOB = records.origin(K1, "S1", {"tins": [300], "runs": 3, "seed": 1, "settings": {"ties": "seeds"}})


OWN = """
import dataclasses, fjsp

def Sized(run, size=30, note="x"):
    return fjsp.with_parameters(fjsp.GA, ga_population=size)(run)

def Needy(run, size): ...

def Replacing(run):
    run.parameters = dataclasses.replace(run.parameters, ga_population=20)
    return fjsp.GA(run)
"""


def study_of(folder, text):
    (folder / "own.py").write_text(OWN)
    (file := folder / "mine.yaml").write_text(text)
    return load_study(read_yaml(file), file)


@pytest.mark.parametrize(
    "text, message",
    [
        (GOOD + "run: 3\n", "line 4: unknown key 'run'; did you mean 'runs'"),
        (GOOD + "algorithms: [S3]\n", "line 4: 'algorithms' is given twice, here and on line 2"),
        (GOOD + "parameters:\n  ties: seeds\n  ties: parents\n", "line 6: .* and on line 5"),
        (GOOD + "runs: [3\nseed: 1\n", "line 5: expected ','"),
        (GOOD + "migration_interval: 5\n", "line 4: .*belongs under `parameters`"),
        (GOOD + "runs: 0\n", "line 4: runs"),
        (GOOD + "reading: best\n", "line 4: reading: .*'literal', 'inferred'"),
        (GOOD + "figure_width: 3.4\n", "line 4: figure_width: .*minimum"),
        (GOOD + "parameters:\n  tie: seeds\n", "line 5: .*did you mean 'ties'"),
        (GOOD + "parameters:\n  ga_population: -1\n", "line 5: ga_population must be"),
        (GOOD + "report: paper\n", "line 4: .*needs K1 to K5"),
        (GOOD + f"out: {ROOT}\n", "line 4: .*write over"),
        (GOOD + "name: ../..\n", "line 4: .*cannot be used as a name"),
        (GOOD.replace("S1", "S11"), "line 2: unknown algorithm 'S11'"),
        (GOOD.replace("S1", "S1, s1"), "line 2: two algorithms"),
        (GOOD.replace("S1", "'fjsp:Nothing'"), "line 2: .*no algorithm named 'Nothing'"),
        (GOOD.replace("K1", "K6"), "line 1: K6: there is no such file.*K1 to K5"),
        (GOOD + "own_algorithm: S2\n", "line 4: own_algorithm: .*no algorithm called 'S2'"),
        (GOOD + "own_algorithm: S1\n", "line 4: own_algorithm: S1 has no rival"),
        (GOOD.replace("K1", "K1, K1"), "line 1: two instances"),
        (GOOD.replace("K1", "{file: K1, tin: [5]}"), "line 1: .*did you mean 'tins'"),
        (GOOD.replace("K1", "{file: K1, name: =A1}"), "line 1: .*cannot be used as a name"),
        (GOOD.replace("tins: [100]\n", ""), "line 1: K1 has no `tins`"),
        (GOOD.replace("K1", f"{{file: K1, sha256: {'a' * 64}}}"), "line 1: .*its SHA-256 is"),
        (GOOD.replace("K1", "K1, {file: K2, time_limits: [1]}"), "line 1: K1 has no `time_limits`"),
        (GOOD + "time_limits: [0]\n", "line 4: time_limits"),
        (GOOD + "notebooks: [none.ipynb]\n", "line 4: there is no notebook none.ipynb"),
        (GOOD + "extends: mine.yaml\n", "line 4: .*extends this one"),
        (GOOD + "extends: none.yaml\n", "line 4: none.yaml: cannot be read"),
        *(
            (GOOD.replace("[S1]", f"\n  - S2\n  - {entry}"), f"line 4: .*{cause}")
            for entry, cause in {
                "CP-SAT": "needs `time_limits`",
                "{algorithm: S1, name: S3}": "the name of a built-in",
                "{algorithm: S1, sweeps: {}}": "did you mean 'sweep'",
                "{algorithm: S1, parameters: {weeds_max: 20}}": "weeds_max is no setting of S1",
                "{algorithm: S1, sweep: {ga_population: [9, 1]}}": "ga_population must be",
                "{algorithm: S2, sweep: {weeds_max: [3, 4]}}": "weeds_min must not be above",
                "{algorithm: S2, sweep: {ties: [seeds]}, parameters: {ties: seeds}}": "in both",
                "{algorithm: 'own.py:Sized', parameters: {sise: 2}}": "did you mean 'size'",
                "{algorithm: 'own.py:Sized', parameters: {note: 2020-01-01}}": "a setting holds",
                "{algorithm: S1, ga_population: 9}": "belongs under `parameters`",
                "own.py:Needy": "needs a value for size",
            }.items()
        ),
        ("instances: [K1]\n", "'algorithms' is a required"),
    ],
)
def test_a_bad_config_is_refused_with_its_line(tmp_path, text, message):
    with pytest.raises(fjsp.InputError, match=rf"mine\.yaml.*{message}"):
        study_of(tmp_path, text)


def test_numbers_may_have_an_exponent_and_quoted_text_stays_text(tmp_path):
    more = "name: '1e4'\nparameters: {mutation_probability: 5e-2, migration_interval: 1E9}\n"
    study = study_of(tmp_path, GOOD.replace("100", "1e4, 2.5e4") + more)
    assert (study.name, study.problems["K1"].tins) == ("1e4", [10_000, 25_000])
    assert study.parameters == fjsp.Parameters(mutation_probability=0.05, migration_interval=10**9)


@pytest.mark.parametrize("encoding, line", [("cp1252", 4), ("utf-16", 1)])
def test_a_config_that_snakemake_cannot_decode_is_named_first(tmp_path, encoding, line):
    (file := tmp_path / "mine.yaml").write_text(GOOD + "# Fräse\n", encoding)
    for words in (["--configfile", str(file), "--cores", "8"], [f"--configfile={file}"]):
        with pytest.raises(fjsp.InputError, match=f"mine.yaml, line {line}: this is not UTF-8"):
            check_command(["snakemake", *words])


def test_only_the_papers_config_is_published(tmp_path):
    text = (ROOT / "config/paper.yaml").read_text()
    assert study_of(tmp_path, text).figures == "figures"
    changed = study_of(tmp_path, text.replace("runs: 20", "runs: 3"))
    assert changed.figures == "results/paper-changed/figures"
    assert study_of(tmp_path, text + f"out: {tmp_path}").figures == f"{tmp_path}/figures"
    assert study_of(tmp_path, GOOD).notebooks == "results/mine/notebooks/executed"


def test_a_study_survives_its_trip_to_the_notebooks():
    assert Study.from_dict(json.loads(json.dumps(paper_study().to_dict()))) == paper_study()


def test_the_brandimarte_config_matches_the_public_files(benchmarks):
    file = ROOT / "config/brandimarte.yaml"
    for name, problem in load_study(read_yaml(file), file).problems.items():
        data = (benchmarks / f"brandimarte/{name}.txt").read_bytes()
        assert problem.sha256 == hashlib.sha256(data).hexdigest()


def with_algorithms(folder, entries, more=""):
    return study_of(folder, GOOD.replace("S1", entries) + more)


def ran(study, name, timed=False):
    return run_job(K1, name, study.algorithms[name], study.job("K1", name, timed))


def test_a_local_file_is_checked_against_its_hash(tmp_path):
    (file := tmp_path / "a.fjs").write_text("1 1\n1 1 1 1\n")
    digest = hashlib.sha256(file.read_bytes()).hexdigest()
    text = GOOD.replace("K1", f"{{file: a.fjs, sha256: {digest}}}")
    assert list(study_of(tmp_path, text).problems) == ["a"]
    file.write_text("1 1\n1 1 1 2\n")
    with pytest.raises(fjsp.InputError, match="line 1: .*a.fjs: its SHA-256 is"):
        study_of(tmp_path, text)


TUNED = "algorithms: [{algorithm: S1, tune: true}]\ntins: [100]\n"


def test_the_tuning_has_seen_an_instance_under_another_name_or_as_a_copy(tmp_path):
    (tmp_path / "shop.fjs").write_text("1 2\n2 1 1 3 1 2 4\n")
    (tmp_path / "copy.csv").write_text("job,operation,machine,time\nA,1,M1,3\nA,2,M2,4\n")
    (tmp_path / "other.fjs").write_text("1 2\n2 1 1 3 1 2 5\n")
    instances = "instances: [{file: K2, name: eight}, K3, K4, copy.csv, other.fjs]\n"
    study = study_of(tmp_path, f"{TUNED}{instances}tuning: {{instances: [K2, K4, shop.fjs, K1]}}")
    (tmp_path / "shop.fjs").unlink()
    stored = Study.from_dict(json.loads(json.dumps(study.to_dict())))
    assert stored.seen_in_tuning == ["eight", "K4", "copy"]
    assert stored.tuned_on == "tuned on K2 (here eight), K4, shop (here copy), K1"
    assert paper_study().seen_in_tuning == []


def test_a_released_study_without_digests_knows_what_its_tuning_saw(tmp_path):
    instances = "instances: [{file: K2, name: eight}, K3]\n"
    study = study_of(tmp_path, f"{TUNED}{instances}tuning: {{instances: [K2]}}")
    stored = json.loads(json.dumps(study.to_dict()))
    for fields in [*stored["problems"].values(), *stored["tuning"][0].values()]:
        del fields[7:]
    assert Study.from_dict(stored).seen_in_tuning == ["eight"]


def test_a_download_is_seen_by_its_hash_and_then_by_its_content(tmp_path):
    first, second = "a" * 64, "b" * 64
    text = f"""{TUNED}download: https://example.invalid\nout: {tmp_path}
instances: [{{file: a.fjs, sha256: {first}}}, {{file: b.fjs, sha256: {second}}}]
tuning: {{instances: [{{file: c.fjs, sha256: {first}}}, K1]}}"""
    assert study_of(tmp_path, text).seen_in_tuning == ["a"]
    (tmp_path / "instances").mkdir()
    (tmp_path / "instances/b.fjs").write_bytes((ROOT / "data/instances/K1.fjs").read_bytes())
    assert study_of(tmp_path, text).seen_in_tuning == ["a", "b"]


def write_shops(folder, *names):
    """Write a different instance under each name."""
    folder.mkdir(exist_ok=True)
    for time, name in enumerate(names, 1):
        (folder / name).write_text(f"1 1\n1 1 1 {time}\n")


@pytest.mark.parametrize(
    "instances, names",
    [
        ("[shops]", "la1 MK1 mk2 mk10 plain"),
        ("[K1, shops/mk*.txt]", "K1 mk2 mk10"),
        ("['**/mk?.txt', {file: 'shops/[lp]*'}]", "mk2 la1 plain"),
        ("['m*']\ninstance_folder: shops", "mk2 mk10"),
        ("[{file: 'shops/old/a[1].txt', name: a}]", "a"),
    ],
)
def test_a_folder_or_pattern_gives_its_files_in_natural_order(tmp_path, instances, names):
    write_shops(tmp_path / "shops", "mk10.txt", "plain.fjs", "mk2.txt", "MK1.txt", "la1.txt")
    write_shops(tmp_path / "shops", "README.md", "LICENSE", ".hidden", "~$open.xlsx")
    write_shops(tmp_path / "shops/old", "a[1].txt")
    assert list(study_of(tmp_path, GOOD.replace("[K1]", instances)).problems) == names.split()


def test_a_tuning_takes_a_pattern_and_an_entrys_budgets_hold_for_all_its_files(tmp_path):
    write_shops(tmp_path / "shops", "a1.txt", "a2.txt", "b1.txt")
    write_shops(tmp_path / "copies", "a1.txt")
    text = "instances: [{file: shops, tins: [7]}]\ntuning: {instances: [shops/b*, copies]}"
    study = study_of(tmp_path, TUNED + text)
    assert [problem.tins for problem in study.problems.values()] == [[7]] * 3
    assert study.tuning_plan("S1 tuned")["tins"] == {"b1": 7, "a1": 7}
    assert study.seen_in_tuning == ["a1", "b1"]


@pytest.mark.parametrize(
    "entry, message",
    [
        ("shops/x*.txt", r"shops/x\*.txt: this folder or pattern has no instance file"),
        ("{file: shops, best_known: 3}", "`best_known` is for a single file"),
        ("{file: shops/a*, name: x}", "`name` is for a single file"),
        ("shops", ".*notes.txt"),
        ("{file: shops/b*, time_limits: [1]}", None),
    ],
)
def test_a_bad_folder_or_pattern_is_refused_at_its_line(tmp_path, entry, message):
    write_shops(tmp_path / "shops", "a1.txt", "a2.txt", "b1.txt")
    write_shops(tmp_path / "more", "c1.txt", "c2.txt")
    (tmp_path / "shops/notes.txt").write_text("Ask about these.")
    expected = f"line 5: {message}" if message else "line 4: c1 has no `time_limits`"
    with pytest.raises(fjsp.InputError, match=expected):
        study_of(tmp_path, f"algorithms: [S1]\ntins: [9]\ninstances:\n- more\n- {entry}")


def test_a_known_instance_gets_its_best_known_makespan_by_its_content(tmp_path):
    rows = ["job,operation,machine,time"]
    for job, operations in enumerate(K1.jobs, 1):
        for step, options in enumerate(operations, 1):
            rows += [f"{job},{step},M{machine + 1},{time / 10}" for machine, time in options]
    (tmp_path / "tenths.csv").write_text("\n".join(rows))
    write_shops(tmp_path, "mk01.txt", "K3.fjs")
    instances = "K2, K5, {file: K4, best_known: 8}, tenths.csv, mk01.txt, K3.fjs"
    study = study_of(tmp_path, GOOD.replace("K1", instances))
    assert [p.best_known for p in study.problems.values()] == [14, 11, 8, 1.1, None, None]
    assert study.best_known_sources == (
        "Best known makespans of K2, tenths: proven optimal with CP-SAT; of K5: FJSPLib "
        "(ScheduleOpt/benchmarks, August 2026); of K4: as given in the study's config."
    )


def test_the_known_optima_are_those_of_the_papers_config(tmp_path):
    study = study_of(tmp_path, GOOD.replace("K1", "K1, K2, K3, K4, K5"))
    for name, problem in paper_study().problems.items():
        assert study.problems[name].best_known == problem.best_known
    assert paper_study().best_known_sources == ""


def test_a_download_gets_its_best_known_makespan_by_its_hash(tmp_path):
    mk01 = "449ada8093e03a84bf2255fa2a1673ccbc80cce7b82e855c5216533a330751ff"
    instances = f"{{file: a.txt, sha256: {mk01}}}, {{file: mk02.txt, sha256: {'a' * 64}}}"
    study = study_of(tmp_path, GOOD.replace("K1", instances) + "download: https://example.invalid")
    assert [problem.best_known for problem in study.problems.values()] == [40, None]


@pytest.mark.long
def test_every_listed_benchmark_is_recognised(tmp_path, benchmarks):
    listed = pd.read_csv(ROOT / "data/benchmarks.csv", index_col="instance")
    folders = ", ".join(str(benchmarks / family) for family in listed["family"].unique())
    problems = study_of(tmp_path, GOOD.replace("K1", folders)).problems
    assert [problems[name].best_known for name in listed.index] == list(listed["best_known"])


def test_entries_become_named_variants(tmp_path):
    entries = """S1, {name: small GA, algorithm: S1, parameters: {ga_population: 20}},
        {name: GA, algorithm: s1, sweep: {mutation_probability: [0.02, 0.2]}},
        {algorithm: S2, sweep: {seeds_min: [2, 4], seeds_max: [3]}},
        {algorithm: [S1, S2, S3], parameters: {islands: 2}},
        {algorithm: "own.py:Sized", parameters: {size: 7}}"""
    assert with_algorithms(tmp_path, entries).settings == {
        "small GA": {"ga_population": 20},
        "GA mutation_probability=0.02": {"mutation_probability": 0.02},
        "GA mutation_probability=0.2": {"mutation_probability": 0.2},
        "S2 seeds_min=2 seeds_max=3": {"seeds_min": 2, "seeds_max": 3},
        "S3 islands=2": {"islands": 2},
        "Sized": {"size": 7},
    }


def test_a_variant_runs_as_its_algorithm_would_with_those_settings_and_that_seed(tmp_path):
    entry = "{name: small, algorithm: S1, parameters: {ga_population: 20}, seed: 9}"
    table, made_by = ran(with_algorithms(tmp_path, entry), "small")
    direct = run_grid(K1, "S1", fjsp.GA, [100], 20, 9, fjsp.Parameters(ga_population=20))
    assert table.drop(columns="seconds").equals(direct.assign(algorithm="small"))
    assert (made_by["settings"]["ga_population"], made_by["variant_of"]) == (20, "S1")


def test_records_state_the_settings_that_really_ran(tmp_path):
    entries = "'own.py:Replacing', {algorithm: 'own.py:Sized', parameters: {size: 7}}"
    study = with_algorithms(tmp_path, entries)
    table, made_by = ran(study, "Replacing")
    assert (made_by["settings"]["ga_population"], made_by["requested"]) == (
        20,
        {"ga_population": 100},
    )
    records.save(tmp_path / "runs.csv", table, [made_by])
    records.load(
        tmp_path / "runs.csv", [records.origin(K1, "Replacing", study.job("K1", "Replacing"))]
    )

    table, made_by = ran(study, "Sized")
    assert set(table["evaluations"]) == {14 * 7}
    assert (made_by["settings"]["size"], made_by["settings"]["note"]) == (7, "x")
    assert [(m["algorithm"], m["settings"]["ga_population"]) for m in made_by["members"]] == [
        ("GA", 7)
    ]


def test_seconds_are_kept_apart_from_the_records(tmp_path):
    study, files = with_algorithms(tmp_path, "S1"), [tmp_path / "a.csv", tmp_path / "b.csv"]
    for file, seconds in zip(files, (0.5, 2.0), strict=True):
        table, made_by = ran(study, "S1")
        records.save(file, table := table.assign(seconds=seconds), [made_by])
        records.save_seconds(tmp_path / "seconds.csv", table)
        assert set(records.load_seconds(tmp_path / "seconds.csv", table)) == {seconds}
    for suffix in (".csv", ".json"):
        assert len({file.with_suffix(suffix).read_bytes() for file in files}) == 1


def test_timed_runs_keep_their_seconds_proofs_and_failures(tmp_path):
    study = with_algorithms(tmp_path, "S1, CP-SAT", "time_limits: [1.0e-9, 200]\nruns: 1\n")
    assert list(study.part(timed=False).algorithms) == ["S1"]
    table, made_by = ran(study, "CP-SAT", timed=True)
    records.save(tmp_path / "timed.csv", table, [made_by])
    none, best = records.load(tmp_path / "timed.csv")[0].itertuples()
    assert none.makespan != none.makespan and not none.proven
    assert (best.makespan, best.proven, best.trace[-1][1]) == (11, True, 11)
    assert best.trace[-1][0] <= best.seconds < 200


@pytest.mark.parametrize("local_cores, threads", [(4, [1, 2]), (8, [8, 8]), (None, [1, 2])])
def test_timed_jobs_do_not_share_cores(monkeypatch, local_cores, threads):
    monkeypatch.setattr(cores, "physical_cores", lambda: 4)
    assert [cores.threads_to_reserve(spec, 2, local_cores) for spec in ("S1", "S9")] == threads


def test_many_variants_run_in_batches_without_notebooks(tmp_path):
    sweep = f"{{algorithm: S1, sweep: {{ga_population: {list(range(2, 152))}}}}}"
    study = with_algorithms(tmp_path, sweep)
    assert [len(batch.algorithms) for batch in SearchJobs(study).batches.values()] == [100, 50]
    assert not [file for file in SearchJobs(study).all_files if file.endswith(".ipynb")]


def test_a_config_extends_another(tmp_path):
    text = f"extends: {ROOT}/config/example/study.yaml\ntins: null\ntime_limits: [2]\n"
    study = study_of(tmp_path, text)
    assert (study.name, study.runs, list(study.algorithms)) == (
        "mine",
        10,
        ["S1", "S5", "Annealing"],
    )
    assert (study.problems["workshop"].tins, study.problems["workshop"].time_limits) == ([], [2])


def test_optional_studies_use_the_main_studys_instances_and_settings(monkeypatch):
    monkeypatch.chdir(ROOT)
    main = replace(paper_study(), published=False, folder="results/other")
    other = main.problems["K2"]._replace(file="other.fjs", best_known=3)
    main = replace(
        main, problems=main.problems | {"K2": other}, parameters=fjsp.Parameters(islands=5)
    )
    studies = Studies(main)
    for name in ("repeats", "ablation", "race-kacem"):
        study = studies.study_in(studies.folder_of(name))
        assert (study.problems["K2"].file, study.problems["K2"].best_known) == ("other.fjs", 3)
        assert study.parameters.islands == 5


@pytest.fixture
def stored(tmp_path):
    runs = run_grid(K1, "S1", fjsp.GA, [300], 3, 1)
    records.save(path := tmp_path / "runs.csv", runs, [JOB])
    return path, runs


def test_records_come_back_whole(stored):
    path, runs = stored
    loaded, jobs = records.load(path, [JOB])
    assert loaded.to_dict("records") == runs.to_dict("records") and jobs == [JOB]


@pytest.mark.parametrize(
    "suffix, damage, message",
    [
        (".csv", lambda text: text[:-20], "runs.csv: cut off"),
        (".csv", lambda text: "".join(text.splitlines(True)[:-1]), "runs.csv: cut off"),
        (".csv", lambda text: "a,b\n1,2\n", "runs.csv: cut off"),
        (".json", lambda text: text[:-20], "runs.json: cut off"),
        (".json", lambda text: "[]", "runs.json: cut off, or not a record"),
        (
            ".json",
            lambda text: text.replace('"format": 1', '"format": 2'),
            "runs.json: record format 2",
        ),
        (".json", lambda text: text.replace('"seed":1', '"seed":2'), "another study .other seed"),
        (".json", lambda text: text.replace("seeds", "parents"), "another study .other settings"),
    ],
)
def test_damaged_or_foreign_records_are_named(stored, suffix, damage, message):
    file = stored[0].with_suffix(suffix)
    file.write_text(damage(file.read_text()))
    with pytest.raises(fjsp.InputError, match=message):
        records.load(stored[0], [JOB])


def test_the_comparison_sees_a_single_changed_value(stored):
    _, runs = stored
    other = runs.iloc[:2].assign(diversity=[runs["diversity"][0], 0.123])
    assert records.compare(runs, runs) == "3 of 3 fresh runs equal the reference."
    assert records.compare(runs, other).startswith(
        "1 of 3 fresh runs equal the reference; 1 differ;"
    )


def test_a_reading_is_asked_for_by_name(tmp_path):
    fitted, paper = fjsp.Parameters.named("fitted"), f"extends: {ROOT}/config/paper.yaml\n"
    assert fjsp.Parameters.named("literal") == fjsp.Parameters() != fitted
    study = study_of(tmp_path, GOOD + "reading: fitted\nparameters: {islands: 2}\n")
    assert study.parameters == replace(fitted, islands=2)
    assert study_of(tmp_path, paper).parameters == fjsp.Parameters.named("inferred")
    assert study_of(tmp_path, paper + "reading: fitted\n").parameters == fitted
    assert study_of(tmp_path, paper + "reading: literal\n").parameters == fjsp.Parameters()

    both = study_of(tmp_path, GOOD.replace("S1", "S5, {algorithm: S5, reading: fitted}"))
    assert both.job("K1", "S5")["settings"] == fjsp.Parameters().used_by("S5")
    assert both.job("K1", "S5 fitted")["settings"] == fitted.used_by("S5")
    by_name, by_value = (fjsp.solve(K1, "S5", tin=3000, parameters=p) for p in ("fitted", fitted))
    assert by_name.evaluations == by_value.evaluations != fjsp.solve(K1, "S5", tin=3000).evaluations
    with pytest.raises(fjsp.InputError, match="did you mean 'fitted'"):
        fjsp.Parameters.named("fited")


def test_an_instance_entry_names_its_columns(tmp_path):
    (tmp_path / "t.csv").write_text("Työ,Vaihe,Kone,Aika\nA,1,Saha,4\nA,2,Sorvi,5\n")
    with pytest.raises(
        fjsp.InputError, match="line 1: .*entry's columns: 'job=Työ; operation=Vaihe"
    ):
        study_of(tmp_path, GOOD.replace("K1", "t.csv"))
    entry = "{file: t.csv, columns: {job: Työ, operation: Vaihe, machine: Kone, time: Aika}}"
    study = study_of(tmp_path, GOOD.replace("K1", entry))
    stored = Study.from_dict(json.loads(json.dumps(study.to_dict())))
    assert instances_of(stored)["t"].machine_labels == ("Saha", "Sorvi")


def test_our_bases_take_settings_and_leave_their_names_to_users(tmp_path):
    (tmp_path / "mine.py").write_text("import fjsp\ndef PSO(run): return fjsp.GA(run)\n")
    entries = "mine.py:PSO, abc, {algorithm: DE, name: DE, sweep: {size: [5]}}"
    study = study_of(tmp_path, GOOD.replace("S1", entries))
    assert list(study.algorithms) == ["PSO", "ABC", "DE size=5"]
    _, made_by = run_job(
        K1, "DE size=5", study.algorithms["DE size=5"], study.job("K1", "DE size=5")
    )
    assert made_by["settings"]["size"] == 5
    with pytest.raises(fjsp.InputError, match="did you mean 'inertia'"):
        study_of(tmp_path, GOOD.replace("S1", "{algorithm: PSO, parameters: {inertie: 1}}"))


def test_a_setting_that_kwargs_take_is_recorded(tmp_path):
    (tmp_path / "mine.py").write_text("import fjsp\ndef Any(run, **more): return fjsp.GA(run)\n")
    study = with_algorithms(tmp_path, "{algorithm: 'mine.py:Any', parameters: {heat: 2}}")
    assert ran(study, "Any")[1]["settings"]["heat"] == 2
