"""`fjsp check`, which exits with 0 if a schedule is feasible, 1 if not, and 2 if it cannot tell."""

import csv
import io
import itertools
import json
import random
import subprocess
import sys
from collections import Counter
from decimal import Decimal

import pandas as pd
import pytest
from conftest import random_jobs

import fjsp
from fjsp import plain
from fjsp.cli import main
from fjsp.formats.schedules.verify import Violation, verify
from fjsp.problem.checker import Checker, Entry
from fjsp.problem.schedule import COLUMNS

# The job =B looks like a formula, so `fjsp solve --csv` writes it with a quote in front.
SHOP = "job,operation,Saw,Mill\nA,1,2,\nA,2,4,1.5\n=B,1,3,\n"
# A feasible schedule for SHOP, with makespan 5.
GOOD = "job,operation,machine,start,end\nA,1,Saw,0,2\nA,2,Mill,2,3.5\n'=B,1,Saw,2,5\n"


@pytest.fixture
def check(capsys, monkeypatch, tmp_path):
    """Give a function that checks a text against SHOP, and returns the status and last line."""

    def check(schedule):
        (tmp_path / "plan.csv").write_text(schedule)
        status = main(["check", "shop.csv", "plan.csv"])
        return status, "".join(capsys.readouterr()).splitlines()[-1]

    monkeypatch.chdir(tmp_path)
    (tmp_path / "shop.csv").write_text(SHOP)
    return check


@pytest.mark.parametrize(
    "text",
    [
        GOOD,
        GOOD.replace(",", ";").replace("3.5", "3,5"),
        GOOD.replace(",1,", ",1.0,").replace("Saw,0,2", "Saw,0,2.0000000000000004"),
        "sep=;\nPlan for May\n\n" + GOOD.replace(",", ";"),
        GOOD.replace(
            "job,operation,machine,start,end", "Order no,Step,Resource,Begin (min),Finish"
        ),
        "job,op,machine,start,duration\nA,1,Saw,0,2\nA,2,Mill,2,1.5\n=B,1,Saw,2,3\n",
        json.dumps(list(csv.DictReader(GOOD.splitlines()))),
        "End,note,Start,Machine,Operation,Job\n5,,2,Saw,1,=B\n\n2,x,0,Saw,1,A\n4,,2.5,Mill,2,A\n",
    ],
)
def test_a_feasible_schedule_gives_its_makespan(check, text):
    assert check(text) == (0, "plan.csv: feasible, with makespan 5")


@pytest.mark.parametrize(
    "old, new, status, cause",
    [
        ("A,1,", "C,1,", 2, "line 2: shop has no job C, and no one renaming"),
        ("A,2,", "A,7,", 2, "line 3: shop has no operation 7 of job A"),
        ("Mill", "Drill", 2, "line 3: shop has no machine Drill"),
        ("3.5", "3.50001", 1, "takes 1.5 on machine Mill, not 1.50001"),
        ("A,2,Mill,2,3.5", "A,1,Saw,5,7", 1, "line 3: operation 1 of job A is already on line 2"),
        ("A,2,Mill,2,3.5\n", "", 1, "plan.csv: operation 2 of job A is missing"),
        (
            "Saw,0",
            "Mill,0",
            1,
            "line 2: operation 1 of job A cannot run on machine Mill, only on Saw",
        ),
        ("3.5", "3.499", 1, "line 3: operation 2 of job A takes 1.5 on machine Mill, not 1.499"),
        ("0,2", "-1,1", 1, "line 2: operation 1 of job A starts before time 0"),
        ("2,3.5", "1,2.5", 1, "starts at 1, before operation 1 of job A (line 2) ends at 2"),
        ("2,5", "1,4", 1, "before operation 1 of job A (line 2) ends on machine Saw at 2"),
        ("3.5", "nan", 2, "line 3, column 'end': the time 'nan' is not"),
        ("3.5", "1e999999", 2, "line 3, column 'end': the time '1e999999' is not"),
        ("3.5", "3,5", 2, "line 3: '5' is left over"),
        ("3.5", '"3.5', 2, "broken quoting"),
        ("end", "fertig", 2, "line 1: found no column for the end"),
        (GOOD, "", 2, "line 1: holds no table"),
        (GOOD, '{"operations": [1]}', 2, "a schedule in JSON is a list"),
        (GOOD, '{\n"operations', 2, "line 2: broken JSON"),
    ],
)
def test_the_first_violation_or_fault_is_named(check, old, new, status, cause):
    found, said = check(GOOD.replace(old, new))
    assert found == status and cause in said


@pytest.mark.parametrize(
    "starts, cause",
    [
        ([0, 2, 2], None),
        ([0, 2], "operation 1 of job 2 is missing"),
        ([-1, 2, 2], "cut starts before time 0"),
        ([0, 1, 2], "turn starts at 1, before cut (row 1) ends at 2"),
        ([0, 2, 1], "trim starts at 1, before cut (row 1) ends on machine saw at 2"),
    ],
)
def test_the_checker_needs_no_file(starts, cause):
    instance = fjsp.Instance.from_lists([[{"saw": 2}, {"lathe": 4}], [{"saw": 1}]])
    operations = [("cut", 0, 0), ("turn", 0, 1), ("trim", 1, 0)]  # name, job and step
    entries = []
    for start, (name, job, step) in zip(starts, operations, strict=False):
        [(machine, time)] = instance.jobs[job][step]
        entry = Entry(
            job=job,
            step=step,
            machine=machine,
            start=Decimal(start),
            end=Decimal(start + time),
            duration=None,
            name=name,
            machine_name=instance.machine_labels[machine],
            place=f"row {len(entries) + 1}",
        )
        entries.append(entry)
    fault = Checker(instance).first_fault(entries)
    assert (fault.cause if fault else None) == cause


def test_what_solve_writes_is_accepted(check, capsys):
    assert main(["solve", "shop.csv", "--json", "--csv", "out.csv"]) == 0
    printed = capsys.readouterr().out
    with open("out.csv") as saved:
        assert check(printed) == check(saved.read()) == (0, "plan.csv: feasible, with makespan 5.0")


@pytest.mark.parametrize("times", [range(1, 6), [0, 0, 1, 3]])
@pytest.mark.long
def test_it_agrees_with_the_plain_checker_on_disturbed_schedules(tmp_path, times):
    rng, file, verdicts = random.Random(4), tmp_path / "plan.json", []
    for _ in range(300):
        instance = fjsp.Instance.from_lists(random_jobs(rng, times))
        schedule = fjsp.solve(instance, "S1", tin=1).schedule
        rows, slots = schedule.rows(), list(schedule.slots)
        i, shift = rng.randrange(len(rows)), rng.choice([-2, -1, 0, 1, 2])
        rows[i] |= {"start": rows[i]["start"] + shift, "end": rows[i]["end"] + shift}
        slots[i] = (slots[i].machine, rows[i]["start"], rows[i]["end"])
        file.write_text(json.dumps({"operations": rng.sample(rows, len(rows))}))
        verdicts.append(not plain.faults(instance.jobs, slots))
        if verdicts[-1]:
            assert verify(instance, file) == max(row["end"] for row in rows)
        else:
            with pytest.raises(Violation):
                verify(instance, file)
    assert 50 < sum(verdicts) < 250  # both verdicts were well tried


def test_a_workbook_may_hold_the_schedule_beside_the_instance(check, capsys):
    with pd.ExcelWriter("both.xlsx") as book:
        for name, text in [("Shop", SHOP), ("Plan", GOOD)]:
            frame = pd.read_csv(io.StringIO(text.replace("'", "").replace("=", "")))
            frame.to_excel(book, sheet_name=name, index=False)
    assert main(["check", "both.xlsx", "both.xlsx"]) == 0
    assert capsys.readouterr().out.endswith("feasible, with makespan 5\n")


def assert_never_wrong_and_seldom_undecided(seen):
    """Judge the counts of schedules, which are kept as `seen[is feasible, exit status]`."""
    assert not seen[True, 1] and not seen[False, 0]
    assert seen[True, 0] > 10 * seen[True, 2] and seen[False, 1] > 10 * seen[False, 2]


@pytest.mark.long
def test_renamed_and_noisy_schedules_pass_only_if_they_are_feasible(tmp_path):
    rng, file, seen = random.Random(5), tmp_path / "plan.json", Counter()
    for _ in range(500):
        instance = fjsp.Instance.from_lists(random_jobs(rng, range(1, 30)))
        schedule = fjsp.solve(instance, "S1", tin=1).schedule
        rows, slots = schedule.rows(), list(schedule.slots)
        i, fault = rng.randrange(len(rows)), rng.choice([None, "early", "short", "machine"])
        machine, start, end = slots[i]
        slots[i] = {
            None: slots[i],
            "early": (machine, start - 1, end - 1),
            "short": (machine, start, end - 1),
            "machine": (rng.randrange(len(instance.machine_labels)), start, end),
        }[fault]
        # Jobs, operations and machines are each spelled like 1, 001 or M1, and count from 1 or 0.
        forms = {key: rng.choice(["{}", "{:03}", key[0].upper() + "{}"]) for key in COLUMNS[:3]}
        shifts = {key: rng.choice([0, -1]) for key in forms}
        for row, (machine, *times) in zip(rows, slots, strict=True):
            row["machine"] = machine + 1
            row |= {key: forms[key].format(row[key] + shifts[key]) for key in forms}
            row["start"], row["end"] = (time + rng.uniform(-9e-7, 9e-7) for time in times)
        file.write_text(json.dumps(rows))
        try:
            assert verify(instance, file) == max(end for _, _, end in slots)
            status = 0
        except Violation:
            status = 1
        except fjsp.InputError:
            status = 2
        feasible = not plain.faults(instance.jobs, slots)
        seen[feasible, status] += 1
    assert_never_wrong_and_seldom_undecided(seen)


def test_machines_may_count_from_0_though_the_first_is_idle(check, tmp_path):
    (tmp_path / "shop.csv").write_text("job,op,1,2,3\nA,1,9,1,-\nA,2,-,5,2\nB,1,7,3,8\n")
    # The times fit only if the schedule's machines 1 and 2 are the shop's 2 and 3.
    rows = "job,operation,machine,start,end\nA,1,1,0,1\nA,2,2,1,3\nB,1,1,1,4\n"
    assert check(rows) == (0, "plan.csv: feasible, with makespan 4")
    assert check(rows.replace("B,1,1,1,4", "B,1,1,0,3"))[0] == 1


def test_it_loads_nothing_of_the_search(check):
    check(GOOD)
    script = (
        "import sys; from fjsp.cli import main; main(['check', 'shop.csv', 'plan.csv']);"
        "print([m for m in sys.modules if 'kernels' in m or m.endswith(('numba', '.decoding'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).endswith(b"makespan 5\n[]\n")


# The forms in which authors publish schedules.

CLASSIC_SHOP = "2 2\n2  2 1 3 2 4  1 2 2\n2  1 2 1  2 1 2 2 5\n"
# One feasible schedule for CLASSIC_SHOP, with makespan 5, in each form.
SPACED = "job op machine start end\n1 1 1 0 3\n1 2 2 3 5\n2 1 2 0 1\n2 2 1 3 5\n"
COMMAS = SPACED.replace(" ", ",")
# No job column: the operations are numbered through the whole instance.
THROUGH = "operation,machine,start,end\n0,0,0,3\n1,1,3,5\n2,1,0,1\n3,0,3,5\n"
NO_OPERATION = "job,machine,start,end\n2,2,0,1\n1,1,0,3\n2,1,3,5\n1,2,3,5\n"
ENTRIES = list(csv.DictReader(COMMAS.splitlines()))  # for JSON: an object for each row
# The same, grouped by job. An entry loses its first key, which is the job.
GROUPS = [
    {"job": job, "steps": [dict(list(entry.items())[1:]) for entry in entries]}
    for job, entries in itertools.groupby(ENTRIES, key=lambda entry: entry["job"])
]


@pytest.fixture
def check_published(capsys, monkeypatch, tmp_path):
    """Give a function that checks a text or a JSON value, and returns the status and output."""

    def check_published(schedule, shop=CLASSIC_SHOP, name="plan.sol"):
        text = schedule if isinstance(schedule, str) else json.dumps(schedule)
        (tmp_path / "shop.txt").write_text(shop)
        (tmp_path / name).write_text(text)
        status = main(["check", "shop.txt", name])
        return status, "".join(capsys.readouterr())

    monkeypatch.chdir(tmp_path)
    return check_published


@pytest.mark.parametrize(
    "schedule, assumption",
    [
        (SPACED, "Spaces separate the columns, which line 1 names."),
        ("jobs 2\nmachines 2\n# ids from 1\n# " + SPACED, "which line 4 names"),
        ("% columns: " + SPACED.replace("end", "end (in minutes)"), "which line 1 names"),
        ("# job, operation, machine, start, end\n" + SPACED, "which line 2 names"),
        ("# each job with its start\n# seed 1 of 10\n# " + SPACED, "which line 3 names"),
        (SPACED.replace("\n2 1", "\n\n# 2 of 2\n2 1").replace("0 3", "0 3 # first"), "Spaces"),
        (SPACED.replace("end\n", "end\n--- ---\n") + "\nFound in 2 s\n", "line 8 is ignored"),
        (SPACED.replace(" ", "  ").replace("start", "Start time"), "Spaces"),
        (SPACED.replace("start", '"Start time"'), "Spaces"),
        ({"plan": ENTRIES, "machines": [{"id": 1}]}, "The rows are those under 'plan'."),
        ({"runs": [{"best": {"plan": ENTRIES}}]}, "under 'runs[0].best.plan'"),
        ({"operations": 4, "by_job": ENTRIES, "reversed": ENTRIES[::-1]}, "under 'by_job'"),
        ({"first": ENTRIES[:1], "operations": ENTRIES}, "under 'operations'"),
        ({"jobs": GROUPS}, "under 'jobs'"),
        (json.dumps({"x": ENTRIES}).replace("job", "jobId").replace("end", "t_end"), "under 'x'"),
        (THROUGH, "numbered through the instance from 0"),
        ("op machine start end\n4 1 3 5\n1 1 0 3\n2 2 3 5\n3 2 0 1", "through the instance from 1"),
        ("# by us, for you, in May, with care, at last\n" + THROUGH, "from 0"),
        (NO_OPERATION, "in the order of their starts"),
        ({"plan": list(csv.DictReader(NO_OPERATION.splitlines()))}, "order of their starts"),
    ],
)
def test_a_published_form_is_read_and_the_assumption_printed(check_published, schedule, assumption):
    status, output = check_published(schedule)
    assert status == 0
    assert assumption in output
    assert output.endswith("feasible, with makespan 5\n")


@pytest.mark.parametrize("name", ["plan", "plan.csv", "plan.json"])
def test_spaces_may_separate_columns_under_any_suffix(check_published, name):
    assert check_published(SPACED, name=name)[0] == 0


@pytest.mark.parametrize("space", ["", " ", "\t", "\n", "\r\n"])
def test_a_json_list_is_known_by_its_start_under_any_suffix(check_published, space):
    schedule = "[" + space + json.dumps(ENTRIES).removeprefix("[")
    status, output = check_published(schedule, name="plan.sol")
    assert status == 0
    assert output.endswith("feasible, with makespan 5\n")


@pytest.mark.parametrize("first, second", [("2,7", "1,7"), ("7,2", "7,1")])
def test_either_of_two_columns_with_one_header_may_number_the_operations(
    check_published, first, second
):
    shop = "1 1\n2  1 1 2  1 1 2\n"
    schedule = f"job,Vaihe,Vaihe,machine,start,end\n1,{first},1,0,2\n1,{second},1,2,4\n"
    status, output = check_published(schedule, shop)
    assert status == 2
    assert "as the column 'Vaihe' numbers them" in output


def test_the_table_that_solve_prints_is_accepted(check, capsys, tmp_path):
    (tmp_path / "shop.csv").write_text(SHOP.replace("Saw", "Band saw"))
    assert main(["solve", "shop.csv"]) == 0
    assert check(capsys.readouterr().out) == (0, "plan.csv: feasible, with makespan 5.0")


@pytest.mark.parametrize(
    "schedule, rule",
    [
        ("# mine\n" + SPACED.replace("2 1 3 5", "2 1 2 4"), "line 6: operation 2 of job 2 starts"),
        ({"plan": ENTRIES[:3]}, "operation 2 of job 2 is missing"),
        (THROUGH.replace("1,1,3,5", "1,1,2,4"), "operation 1 (job 1's operation 2) starts at 2"),
        (THROUGH.replace("0,0,0,3\n", ""), "operation 1 of job 1 is missing"),
        (THROUGH.replace("3,0,3,5\n", ""), "operation 2 of job 2 is missing"),
        (THROUGH + "3,0,5,7\n", "line 6: operation 3 (job 2's operation 2) is already on line 5"),
        (NO_OPERATION.replace("1,2,3,5", "1,2,2,4"), "operation 2 of job 1 starts at 2, before"),
        (NO_OPERATION.replace("1,1,0,3\n", ""), "operation 1 of job 1 is missing"),
        (NO_OPERATION + "1,2,5,7\n", "line 6: operation 2 of job 1 is already on line 5"),
        # Job 2 does its operations in the wrong order, with names from 1 and from 0.
        (NO_OPERATION.replace("2,2,0,1", "2,2,5,6"), "operation 2 of job 2 takes 5 on machine 2"),
        ("job machine start end\n0 0 0 3\n0 1 3 5\n1 0 3 5\n1 1 5 6", "cannot run on machine 0"),
    ],
)
def test_a_published_form_with_a_fault_names_the_rule(check_published, schedule, rule):
    status, output = check_published(schedule)
    assert status == 1
    assert rule in output


@pytest.mark.parametrize(
    "schedule, cause",
    [
        (SPACED.partition("\n")[2], "line 1: found no header that names the columns"),
        (SPACED.replace("1 2 2 3 5", "2 2 3 5"), "line 3: '2 2 3 5' has 4 cells between spaces"),
        (SPACED.replace("machine", "kone"), "line 1: found no column for the machine"),
        (COMMAS.replace("job", "työ"), "found no column for the job, and 2 rows have operation 1"),
        ("machine,start,end\n1,0,3\n", "found no column for the job"),
        (THROUGH.replace("3,0,3,5", "4,0,3,5"), "operation 4 does not fit a numbering of the 4"),
        (THROUGH.replace(",5", ",9").replace(",0,3", ",0,9"), "is this a schedule for shop?"),
        ({"plan": [{"job": 1, "machine": 1}]}, "found no column for the start"),
    ],
)
def test_a_form_that_cannot_be_read_is_refused_with_its_cause(check_published, schedule, cause):
    status, output = check_published(schedule)
    assert status == 2
    assert cause in output


@pytest.mark.parametrize(
    "shop, schedule, interpretations",
    [
        (CLASSIC_SHOP, {"first": ENTRIES[:3], "best": ENTRIES}, ["under 'first'", "under 'best'"]),
        (
            CLASSIC_SHOP,
            [{"machine": "laptop", "plan": ENTRIES}, {"machine": "server", "plan": ENTRIES[:3]}],
            ["under '[0].plan'", "under '[1].plan'"],
        ),
        (
            "1 1\n2  1 1 2  1 1 2\n",
            "job,Vaihe,machine,start,end\n1,2,1,0,2\n1,1,1,2,4\n",
            ["in the order of their starts, the schedule is feasible", "the column 'Vaihe'"],
        ),
        (
            "job,op,Saw\nA,1,2\nA,3,2\nB,2,2\nB,4,2\n",
            "op,machine,start,end\n1,Saw,0,2\n2,Saw,2,4\n4,Saw,4,6\n3,Saw,6,8\n",
            ["named as in the instance, the schedule is feasible", "through the instance from 1"],
        ),
        (
            "1 2\n1  2 1 3 2 4\n",
            "job machine start end\n1 1 0 4\n",
            ["if that is the instance's 1", "is the instance's 2"],
        ),
    ],
)
def test_two_interpretations_that_disagree_are_named(
    check_published, shop, schedule, interpretations
):
    status, output = check_published(schedule, shop)
    assert status == 2
    assert all(interpretation in output for interpretation in interpretations)


def test_unnamed_operations_that_take_no_time_are_ordered_by_their_machines(tmp_path):
    instance = fjsp.Instance.from_lists([[{1: 0, 2: 0}, {1: 0}, {3: 2}]])
    (tmp_path / "plan.txt").write_text("job machine start end\n1 3 0 2\n1 1 0 0\n1 2 0 0\n")
    assert verify(instance, tmp_path / "plan.txt") == 2


@pytest.mark.parametrize(
    "template, place",
    [
        ("# Makespan: NUMBER\n" + COMMAS, "line 1"),
        ("instance shop\nmakespan NUMBER\n# " + SPACED, "line 2"),
        ("# best known makespan 3, our C_max = NUMBER\n" + SPACED, "line 1"),
        (SPACED + "makespan NUMBER\n", "line 6"),
        (SPACED + "# a makespan of NUMBER after 20 s\n", "line 6"),
        (COMMAS + "Makespan (min),,,,NUMBER\n", "line 6"),
        (COMMAS.replace("end\n", "end,Cmax\n").replace("0,3\n", "0,3,NUMBER\n"), "column 'Cmax'"),
        (json.dumps({"objective": "NUMBER", "lower_bound": 3, "x": ENTRIES}), "key 'objective'"),
        (json.dumps({"stats": {"makespan": "NUMBER"}, "x": ENTRIES}), "key 'stats.makespan'"),
        (json.dumps({"log": [{"cmax": 9}], "cmax": "NUMBER", "x": ENTRIES}), "key 'cmax'"),
        (json.dumps([*ENTRIES, {"makespan": "NUMBER"}]), "key '[4].makespan'"),
    ],
)
def test_a_stated_makespan_gets_a_note_only_if_it_differs(check_published, template, place):
    status, output = check_published(template.replace("NUMBER", "4"))
    assert status == 0
    assert f"The file states a makespan of 4 ({place}), but its rows give 5." in output

    status, output = check_published(template.replace("NUMBER", "5.0"))
    assert status == 0
    assert "states" not in output


def test_a_job_may_be_named_like_a_remark(check_published):
    shop = "job,op,Saw\nmakespan,1,2\n#7,1,3\n"
    schedule = "job,op,machine,start,end\nmakespan,1,Saw,0,2\n#7,1,Saw,2,5\n"
    assert check_published(schedule, shop)[0] == 0
    assert check_published(schedule.replace(",", " "), shop)[0] == 0


def published_text(rows, syntax):
    """Write rows as CSV, with spaces below a commented header, or as nested JSON."""
    if syntax == "json":
        return json.dumps({"result": {"plan": rows}})
    separator, top = (",", "") if syntax == "csv" else (" ", "instance random\n# ")
    lines = [rows[0].keys(), *(row.values() for row in rows)]
    return top + "\n".join(separator.join(map(str, line)) for line in lines)


def with_planted_fault(rows, rng, machine_count):
    """Return the rows with one of them changed, dropped or doubled, which may do no harm."""
    rows = list(rows)
    row = rows.pop(rng.randrange(len(rows)))
    replacements = [
        [row | {"start": row["start"] - 1, "end": row["end"] - 1}],
        [row | {"end": row["end"] + 1}],
        [row | {"machine": rng.randint(1, machine_count)}],
        [row, row],
        [] if rows else [row],  # dropped, unless it is the only row
    ]
    return rows + rng.choice(replacements)


def is_feasible(instance, rows, has_operations):
    """Ask the plain checker. Without operations, a job's rows count in the order of time."""
    order = ["job", "operation"] if has_operations else ["job", "start", "end"]
    rows = sorted(rows, key=lambda row: [row[column] for column in order])
    wanted_jobs = [job for job, steps in enumerate(instance.jobs, 1) for _ in steps]
    if [row["job"] for row in rows] != wanted_jobs:
        return False
    slots = [(row["machine"] - 1, row["start"], row["end"]) for row in rows]
    return not plain.faults(instance.jobs, slots)


@pytest.mark.long
@pytest.mark.parametrize("left_out", ["nothing", "job", "operation"])
def test_random_schedules_keep_their_verdict_in_every_form(tmp_path, left_out):
    rng, file, seen = random.Random(6), tmp_path / "plan.txt", Counter()
    for _ in range(300):
        instance = fjsp.Instance.from_lists(random_jobs(rng, range(1, 30)))
        schedule = fjsp.solve(instance, "S1", tin=1).schedule
        rows = schedule.rows()
        for number, (row, slot) in enumerate(zip(rows, schedule.slots, strict=True), 1):
            row["machine"] = slot.machine + 1
            if left_out == "job":
                row["operation"] = number
        if rng.random() < 0.6:
            rows = with_planted_fault(rows, rng, len(instance.machine_labels))
        feasible = is_feasible(instance, rows, has_operations=left_out != "operation")

        shift = rng.choice([0, -1])
        written_rows = []
        for row in rng.sample(rows, len(rows)):
            shifted = row | {column: row[column] + shift for column in COLUMNS[:3]}
            shifted.pop(left_out, None)
            written_rows.append(shifted)
        file.write_text(published_text(written_rows, rng.choice(["csv", "spaces", "json"])))
        try:
            assert verify(instance, file) == max(row["end"] for row in rows)
            seen[feasible, 0] += 1
        except Violation:
            seen[feasible, 1] += 1
        except fjsp.InputError:
            seen[feasible, 2] += 1
    assert_never_wrong_and_seldom_undecided(seen)


def test_a_repeated_key_in_json_is_refused(check):
    rows = '[{"job": "A", "operation": 1, "machine": "Saw", "start": 7, "start": 0, "end": 2}]'
    status, message = check(rows)
    assert status == 2 and "twice, 'start'" in message


@pytest.mark.parametrize("with_machines", [False, True])
@pytest.mark.parametrize("form", ["csv", "json"])
def test_rows_for_plotlys_chart_are_told_that_dates_cannot_be_checked(check, form, with_machines):
    row = {"Task": "A", "Start": "2026-01-05 08:00:00", "Finish": "2026-01-05 08:02:00"}
    table = pd.DataFrame([row | {"Resource": "Saw"} if with_machines else row])
    status, message = check(
        table.to_csv(index=False) if form == "csv" else table.to_json(orient="records")
    )
    assert status == 2 and "'2026-01-05 08:00:00' is a date" in message
