import csv
import io
import json
import pickle
from datetime import datetime

import openpyxl
import pandas as pd
import pytest

import fjsp

JOBS = ((((0, 5), (2, 3)), ((1, 4),)), (((0, 2), (1, 6), (2, 1)),))
ROUTES = [[(0, 4), (1, 5), (2, 2)], [(1, 3), (2, 6), (0, 1)]]
CLASSIC = "2 3\n2 2 1 5 3 3 1 2 4\n1 3 1 2 2 6 3 1\n"
WIDE = "job,operation,M1,M2,M3\n1,1,5,0,3\n1,2,0,4,0\n2,1,2,6,1\n"
LONG = "job,operation,machine,time\n1,1,1,5\n1,1,3,3\n1,2,2,4\n2,1,1,2\n2,1,2,6\n2,1,3,1\n"


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def cells(text):
    return [[int(c) if c.isdigit() else c for c in row] for row in csv.reader(text.splitlines())]


@pytest.mark.parametrize(
    "content",
    [
        CLASSIC,
        CLASSIC.replace("2 3\n", "2 3 2\n"),
        CLASSIC.replace("2 3\n", "2\t3\t1.67\n").replace("\n", " \r\n"),
        CLASSIC.replace("\n", "\r"),
        "2 3\n2 2 0 5 2 3 1 1 4\n1 3 0 2 1 6 2 1",
        "2 3\n2 2 3 3 1 5 1 2 4\n1 3 3 1 2 6 1 2",
        "# a shop\n\n2 3\n// first job\n2\n2 1 5 3 3\n\n1 2 4 # done\n1 3 1 2\n2 6 3 1\n",
        "# job, operation, machine, time\n" + CLASSIC,
        "# Büro\n".encode("cp1252") + CLASSIC.encode(),
        *(CLASSIC.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")),
        WIDE,
        WIDE.replace(",0", ",X").replace("2,X", "2,-").replace("4,X", "4,"),
        WIDE.replace("job,operation", " JOB , Op").replace(",", ";").encode("utf-16"),
        "Plan for week 7\n\n" + WIDE.replace("\n1,2", "\n,,,,\n,2").replace(",", "\t"),
        "job,operation,M1,M2,M3\n2,1,2,6,1\n1,2,0,4,0\n1,1,5.0,0,3\n",
        "job,M3,Remarks,operation,M1,M2\n1,3,rush,1,5,0\n1,0,,2,0,4\n2,1,,1,2,6\n",
        LONG,
        "Time (min),Machine,Operation,Job\n3,M3,1,1\n5,M1,,\n4,M2,2,\n2,M1,1,2\n6,M2,,\n1,M3,,\n",
        workbook(cells(WIDE)),
        workbook([["notes"]], [["Title"], [], *cells(LONG)]),
    ],
    ids=lambda content: "",  # pytest numbers them. A workbook's bytes depend on the clock.
)
def test_every_dialect_gives_the_same_problem(load, content):
    assert load(content).jobs == JOBS


@pytest.mark.parametrize(
    "content",
    [
        "2 3\n0 4 1 5 2 2\n1 3 2 6 0 1",
        "instance t\n+++++\nA 2x3 instance\n 2 3\n0 4 1 5\n2 2\n1 3 2 6 0 1\n+++++",
        "2 3\n1 4 2 5 3 2 -1 -1\n2 3 3 6 1 1 -1 -1",
        "Nb of jobs, Nb of Machines, Seed, Bound\n2 3 84 11\n"
        "Times\n4 5 2\n3 6 1\nMachines\n1 2 3\n2 3 1",
        "2 3\n4 5 2\n3 6 1\n1 2 3\n2 3 1",
        json.dumps(
            {
                "machines": 3,
                "jobs": [[[{"machine": m, "processing": t}] for m, t in job] for job in ROUTES],
            }
        ),
    ],
)
def test_plain_job_shops_and_json(load, content):
    assert load(content).jobs == tuple(tuple((pair,) for pair in job) for job in ROUTES)


def test_a_job_shop_may_have_uneven_jobs_and_the_user_settles_an_ambiguous_one(load):
    assert load("2 3\n0 4 1 5 0 2\n2 3").jobs == ((((0, 4),), ((1, 5),), ((0, 2),)), (((2, 3),),))
    assert load("1 2\n1 1 0 5", columns="format=jobshop").jobs == ((((1, 1),), ((0, 5),)),)
    assert load("1 2\n1 1 0 5", columns="format=flexible").jobs == ((((0, 5),),),)
    assert load(CLASSIC, "shop.csv").jobs == JOBS


def test_lists_and_frames_give_it_too():
    lists = fjsp.Instance.from_lists([[{1: 5, 3: 3}, [(2, 4)]], [{3: 1, 2: 6, 1: 2}]])
    frames = [pd.read_csv(io.StringIO(text)) for text in (LONG, WIDE, WIDE.replace(",0", ","))]
    frames.append(frames[1].set_index(["job", "operation"]))
    assert {lists.jobs, *(fjsp.Instance.from_frame(frame).jobs for frame in frames)} == {JOBS}


def test_names_and_decimals_are_kept_exactly(load):
    instance = load("Job;Operation;车床;Fräse\nВал;a;0,1;-\n;b;0,2;-\n;c;-;1,25\n", "shop.csv")
    result = fjsp.solve(instance, "S1", tin=100)
    assert result.to_frame().to_numpy().tolist() == [
        ["Вал", "a", "车床", 0, 0.1],
        ["Вал", "b", "车床", 0.1, 0.3],
        ["Вал", "c", "Fräse", 0.3, 1.55],
    ]
    assert fjsp.Instance.from_lists([[{1: 0.1 + 0.2}]]).jobs == ((((0, 3),),),)


def test_zero_means_no_time_except_in_the_wide_layout(load):
    assert load("1 2 1\n1 1 2 0").jobs == ((((1, 0),),),)
    assert load("job,operation,machine,time\n1,1,1,0").jobs == ((((0, 0),),),)


def test_a_code_page_is_read_when_named(load):
    text = "job,operation,Fräse\n1,1,2\n".encode("cp1252")
    assert load(text, encoding="cp1252").machine_labels == ("Fräse",)


@pytest.mark.parametrize(
    "content, place, cause",
    [
        ("2 2\n1 1 1 5 7\n1 1 2 3", "line 2", "'7' is left over"),
        ("2 2\n1 1 3 5\n1 1 2 3", "line 2", "machine 3 does not exist"),
        ("1 2\n1 2 1 5 1 6", "line 2", "two times"),
        ("2 2\n1 1 0 5\n1 1 2 3", "line 3", "cannot both exist"),
        ("2 2\n1 1 1 5\n1 1 2", "line 3", "cut off"),
        ("2 2\n1 1 1 5\n", "line 2", "cut off"),
        ("1 2\n1 1 1 5\n1 1 1 5", "line 3", "left over"),
        ("1 2\n1 1 1 -5", "line 2", "negative"),
        ("1 2\n1 1 1 nan", "line 2", "not a number"),
        ("1 2\n1 1 1 1e999", "line 2", "above the limit"),
        ("1 2\n1 1 1 0.1234567", "line 2", "decimals"),
        ("1 2\n1 0", "line 2", "no machine can do"),
        ("1 2\n0", "line 2", "no operations"),
        ("1 2\n99999999 1 1 1", "line 2", "limit"),
        ("99999999999 2\n", "line 1", "limit"),
        ("4 2 2\n0 1\n2 3\n2 0 4 1 6\n1 1 5\n1 0 3\n1 0 2", "line 1", "precedence graph"),
        ("1 2 1\n1 1 1 4\n\n0 2\n3 0", "line 4", "set-up"),
        ("1 3\n12 14\n1 1 3 5", "line 2", "more lines"),
        ("instance a\n1 2\n0 3 1 2\ninstance b\n1 2\n0 3 1 2", "line 2", "several instances"),
        ("jobs\n1 2 7 8\nprocessing times :\n4 5\nmachines :\n2 1", "line 2", "open shops"),
        ('{"machines": 1,\n"jobs": [[[', "line 2", "broken JSON"),
        ('{"machines": 1, "jobs": [[[{"machine": 2, "processing": 1}]]]}', "job 1", "machine 2"),
        ('{"machines": 1, "jobs": [[[]]]}', "operation 1", "expected a list"),
        ("1 2\n1 1 0 5", "line 1", "ambiguous"),
        ("", "line 1", "no instance"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "line 3", "binary"),
        (WIDE + "2,2,0,-,X\n", "line 5", "no machine can do"),
        (WIDE + "2,1,1,1,1\n", "line 5", "also on line 4"),
        (WIDE + "2,2,1", "line 5", "cut off"),
        (WIDE + "2,2,1,5,2,3\n", "line 5", "left over"),
        (WIDE + "2,2,1,five,2\n", "line 5", "not a number"),
        (WIDE + '2,2,1,"1,250",2\n', "line 5", "ambiguous"),
        (WIDE + '"2,2,1,1,2\n', "line 5", "quoting"),
        (WIDE.replace("M3", "M1"), "line 1", "two columns"),
        (WIDE.replace("M3", "Фреза").encode("cp1251"), "line 1", "--encoding"),
        (
            LONG.encode() + "3,1,Fräse,1\n".encode() + "3,2,Fräse,1".encode("cp1252"),
            "line 9",
            "UTF-8",
        ),
        (WIDE + "Total,,7,10,4\n", "line 5", "row of totals"),
        (WIDE + "Ab,1,1,1,1\nＡB.,2,1,1,1\n", "line 6", "Spell them alike"),
        (LONG + "3,cut,1,1\n3,mill,2,1\n3,cut,3,1\n", "line 10", "number the operations"),
        (LONG + "2,1,3,9\n", "line 8", "two times"),
        (LONG + "2,2,3,\n", "line 8", "time is missing"),
        (workbook([*cells(WIDE), [2, 2, "=1+1", 3]]), "cell C5", "never calculated"),
        (workbook([*cells(WIDE), [2, 2, datetime(2026, 5, 1)]]), "row 5", "not a number"),
        (workbook(cells(WIDE), cells(LONG)), "", "each hold an instance"),
        (workbook(cells(WIDE))[:500], "", "not a readable xlsx"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_bad_input_names_file_line_and_cause(load, content, place, cause):
    with pytest.raises(fjsp.InputError, match=rf"shop\.txt.*{place}\b.*{cause}"):
        load(content)


@pytest.mark.parametrize(
    "jobs",
    [
        [],
        [[]],
        [[{}]],
        [[{1: -1}]],
        [[5]],
        [[[(1, 2), (1, 3)]]],
        [[{1: True}]],
        [[{1: 10**12}]] * 1000,
    ],
)
def test_bad_lists_are_refused(jobs):
    with pytest.raises(fjsp.InputError):
        fjsp.Instance.from_lists(jobs)


@pytest.mark.long
def test_nothing_overflows_at_the_limits():
    jobs = [[{1 + job % 10_000: 49 * 10**9}] for job in range(20_000)]
    for algorithm in ("S5", "S9"):
        assert fjsp.solve(fjsp.Instance.from_lists(jobs), algorithm, tin=60).makespan == 98 * 10**9
    with pytest.raises(fjsp.InputError, match="limit"):
        fjsp.Instance.from_lists([*jobs, [{1: 1}]])


@pytest.mark.parametrize(
    "name, content, named",
    [
        ("shop.dzn", "% a shop\nno_mach = 6;\ntasks = [1..6,\n 7..11];\n", "MiniZinc"),
        ("shop.dat", "nbJobs = 10;\nOps = {<1,1,0>};\n", "OPL"),
        ("shop.npy", b"\x93NUMPY\x01\x00v\x00{'descr': '<i8'}", "NumPy array"),
        ("shop.npz", b"PK\3\4\0", "NumPy arrays"),
        ("shop.pkl", pickle.dumps([[1, 2]]), "pickle"),
        ("shop.txt.gz", b"\x1f\x8b\x08\0", "gzip"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.startswith("shop") else "",
)
def test_a_format_that_is_not_read_is_named(load, name, content, named):
    with pytest.raises(fjsp.InputError, match=f"{name}: this is .*{named}"):
        load(content, name)


def test_the_classic_format_is_read_under_the_suffix_of_another(load):
    assert load(CLASSIC, "shop.dat").jobs == load(CLASSIC, "shop.dzn").jobs == JOBS


def test_public_files(benchmarks):
    if not (benchmarks / "dialects").is_dir():
        pytest.skip("needs ../shared/benchmarks/dialects; docs/development.md lists its files")
    files = [*benchmarks.glob("brandimarte/*"), *benchmarks.glob("dialects/*")]
    found = {file.stem: fjsp.read(file) for file in files}
    assert found["mk01"].jobs == found["BrandimarteMk1"].jobs
    assert found["mk10"].jobs == found["BrandimarteMk10"].jobs
    assert (found["mk10"].machine_labels[0], found["BrandimarteMk10"].machine_labels[0]) == (0, 1)
    assert len(found["lar04_1"].operations) == 500
    assert found["orb7-rdata"].jobs[-1][-1] == ((0, 0),)
