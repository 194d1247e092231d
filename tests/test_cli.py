import csv
import json
import os
import pty
import re
import select
import shutil
import signal
import subprocess
import sys
import time

import pytest
from conftest import ROOT

import fjsp
from fjsp import plain
from fjsp.cli import main
from fjsp.registry import ALIASES, BUILT_IN


def solve(capsys, *arguments):
    assert main(["solve", *map(str, arguments), "--json"]) == 0
    out, err = capsys.readouterr()
    assert "operations" in err.splitlines()[0] and "Read as" in err
    return json.loads(out)


@pytest.mark.parametrize("algorithm", [f"S{n}" for n in range(1, 10)])
def test_json_is_a_feasible_schedule_and_repeats(capsys, algorithm):
    result, again = (solve(capsys, "K2", "--algorithm", algorithm, "--tin", 3000) for _ in "12")
    assert list(result)[:4] == ["makespan", "evaluations", "seconds", "operations"]
    assert (result["algorithm"], result["seed"], result["optimal"]) == (algorithm, 0, False)
    assert 0 < result["lower_bound"] <= 14
    assert result["gap"] == pytest.approx(100 * (result["makespan"] / result["lower_bound"] - 1))
    rows = result["operations"]
    assert list(rows[0].items())[:2] == [("job", 1), ("operation", 1)]
    slots = [(row["machine"] - 1, row["start"], row["end"]) for row in rows]
    assert not plain.faults(fjsp.read("K2").jobs, slots)
    assert result["makespan"] == max(row["end"] for row in rows)
    assert result["evaluations"] <= 3000
    assert again["operations"] == rows


@pytest.mark.parametrize(
    "arguments, verdict",
    [
        ("K4", "makespan 7, optimal (it equals a lower bound)"),
        ("K2 --tin 50000", "makespan 14, lower bound 12: at most 16.67% above the optimum"),
        (
            "K2 --algorithm CP-SAT --time-limit 300",
            "makespan 14, optimal (it equals a lower bound)",
        ),
    ],
)
def test_the_summary_says_how_good_the_answer_is(capsys, arguments, verdict):
    assert main(["solve", *arguments.split(), "--seed", "3"]) == 0
    *_, effort, last = capsys.readouterr().out.splitlines()
    assert last == verdict and effort.startswith(("S9, seed 3: ", "CP-SAT, seed 3: "))


def test_a_bound_of_zero_gives_no_gap(capsys, tmp_path):
    (file := tmp_path / "free.fjs").write_text("1 2\n30" + " 2 1 0 2 5" * 30)
    result = solve(capsys, file, "--algorithm", "S1", "--tin", 1)
    assert (result["lower_bound"], result["gap"], result["optimal"]) == (0, None, False)


def test_the_chart_gives_the_bound_and_outlines_a_critical_path():
    result = fjsp.solve("K2", "S1", tin=300)
    (ax,) = result.gantt().axes
    assert "lower bound 12" in ax.get_title()
    bold = [
        path for bars in ax.collections if bars.get_linewidth()[0] > 1 for path in bars.get_paths()
    ]
    assert sum(path.get_extents().width for path in bold) == result.makespan


def test_a_time_limit_alone_is_a_whole_budget():
    distances = []

    class Watched(fjsp.IWO):
        def distance(self):
            distances.append(super().distance())
            return distances[-1]

    settings = fjsp.Parameters(distance_max=9, distance_min=1)
    result = fjsp.solve("K5", Watched, time_limit=0.5, parameters=settings)
    assert result.seconds >= 0.5
    assert distances == sorted(distances, reverse=True) and distances[-1] == 1 < distances[0]


def test_names_stay_text_in_csv_and_charts(capsys, tmp_path):
    (file := tmp_path / "$a_$.csv").write_text("job,operation,$x_$,@M\n=A1,+1,2,\n$y^$,1,,3\n")
    result = solve(capsys, file, "--csv", tmp_path / "o.csv", "--gantt", tmp_path / "o.png")
    assert result["operations"][0]["job"] == "=A1"
    rows = list(csv.reader((tmp_path / "o.csv").read_text().splitlines()))
    assert rows[1:] == [["'=A1", "'+1", "$x_$", "0", "2"], ["$y^$", "1", "'@M", "0", "3"]]
    assert (tmp_path / "o.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ("missing.fjs", "missing.fjs: cannot be read"),
        ("K1 --algorithm S10", "unknown algorithm"),
        ("K1 --algorithm nowhere.py:Mine", "nowhere.py: cannot be loaded"),
        ("K1 --algorithm CP-SAT", "needs a time limit"),
        ("K5 --algorithm CP-SAT --time-limit 1e-9", "before its first schedule"),
        ("K1 --tin 0", "tin must be"),
        ("K1 --tin 1.5", "tin must be"),
        ("K1 --tin many", "--tin"),
        ("K1 --time-limit nan", "time limit"),
        ("K1 --seed -1", "seed must be"),
        ("K1 --workers 0", "workers must be"),
        ("K1 --csv no/such/folder.csv", "does not exist"),
        ("K1 --gantt chart.doc", "must end in"),
        ("shop.fjs --csv shop.fjs", "would be overwritten"),
    ],
)
def test_bad_input_exits_2_with_one_line(capsys, monkeypatch, tmp_path, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "shop.fjs").write_text("1 1\n1 1 1 1\n")
    assert main(["solve", *arguments.split()]) == 2
    out, err = capsys.readouterr()
    assert not out and cause in err and err.count("\n") == 1


def test_an_algorithm_from_the_users_file(capsys):
    spec = f"{ROOT}/config/example/annealing.py:AnnealingIslands"
    assert solve(capsys, "K1", "--algorithm", spec, "--tin", 500)["evaluations"] == 500


@pytest.mark.parametrize("algorithm", ["S5", "S9"])
@pytest.mark.long
def test_a_terminal_shows_progress_and_ctrl_c_gives_the_best_so_far(algorithm):
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "fjsp", "solve", "K5", "--json", "--algorithm", algorithm]
    process = subprocess.Popen(
        [*command, "--time-limit", "900"], stdout=subprocess.PIPE, stderr=terminal
    )
    try:
        shown, deadline = b"", time.monotonic() + 120
        while b"best makespan" not in shown and time.monotonic() < deadline:
            shown += os.read(screen, 4096) if select.select([screen], [], [], 1)[0] else b""
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=100)
    finally:
        process.kill()
    assert b"best makespan" in shown and process.returncode == 0
    assert len(json.loads(out)["operations"]) == 56


def test_the_public_names_exist():
    assert all(callable(getattr(fjsp, name)) for name in fjsp.__all__)


def test_the_command_gives_its_version_and_explains_every_algorithm(capsys):
    for arguments in (["--version"], ["solve", "--help"]):
        with pytest.raises(SystemExit):
            main(arguments)
    version, _, text = capsys.readouterr().out.partition("\n")
    assert version == f"fjsp {fjsp.__version__}"
    assert all(re.search(rf"(?m)^  (\w+, )?{name}\b.* \w+", text) for name in (*BUILT_IN, *ALIASES))


@pytest.mark.long
def test_without_the_compiler_the_kernels_give_the_same_runs():
    script = (
        "import fjsp\n"
        "small = fjsp.Parameters(ga_population=10, weeds_min=4, weeds_max=10)\n"
        "for name in [*(f'S{n}' for n in range(1, 10)), 'PSO']:\n"
        "    print(fjsp.solve('K2', name, tin=400, parameters=small).schedule.slots)"
    )
    compiled, plain = (
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"NUMBA_DISABLE_JIT": flag}
        )
        for flag in "01"
    )
    assert compiled == plain and len(set(plain.splitlines())) == 10


@pytest.mark.slow
@pytest.mark.long
def test_the_wheel_works_alone_and_where_nothing_is_writable(tmp_path):
    site, blocked = tmp_path / "sité packages", tmp_path / "a file"
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-index", "--no-deps"]
    subprocess.run([*pip, "--no-build-isolation", "--target", site, ROOT], check=True)
    subprocess.run(["chmod", "-R", "a-w", site], check=True)
    # Root ignores permissions, but nobody can make a folder inside a file.
    blocked.touch()
    before = sorted(site.rglob("*"))
    script = (
        "import sys; sys.modules.update(dict.fromkeys("
        "['snakemake', 'papermill', 'IPython', 'seaborn', 'yaml', 'ortools']));"
        "import fjsp; r = fjsp.solve('K1'); r.gantt(); r.to_frame();"
        "print(fjsp.__file__, r.makespan)"
    )
    env = os.environ | {"PYTHONPATH": str(site), "NUMBA_CACHE_DIR": str(blocked / "cache")}
    done = subprocess.run(
        [sys.executable, "-B", "-c", script], env=env, cwd=tmp_path, capture_output=True
    )
    assert done.stdout.decode() == f"{site}/fjsp/__init__.py 11\n", done.stderr
    assert sorted(site.rglob("*")) == before
    subprocess.run(["chmod", "-R", "u+w", site], check=True)


@pytest.mark.slow
@pytest.mark.long
def test_an_edit_to_a_callee_in_another_file_is_never_served_from_the_cache(tmp_path):
    shutil.copytree(ROOT / "src/fjsp", tmp_path / "fjsp")
    script = (
        "import numpy as np; from fjsp.solver.kernels import decode, shop;"
        "print(decode.decode(shop.build_shop([[[(0, 3), (1, 5)]]]), np.zeros(2, 'u2')))"
    )
    env = os.environ | {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def makespan(**more):
        return int(subprocess.check_output([sys.executable, "-c", script], env=env | more))

    assert makespan() == makespan() == 3
    callee = tmp_path / "fjsp/solver/kernels/shop.py"
    callee.write_text(callee.read_text().replace("genes[operation]]", "genes[operation] + 1]"))
    assert makespan() == 5
    assert makespan(NUMBA_CPU_NAME="generic") == 5
    assert len(list((tmp_path / "cache").iterdir())) == 3  # another processor, another folder


def test_a_schedule_replaces_a_file_whole_or_not_at_all_and_follows_a_link(tmp_path, monkeypatch):
    result = fjsp.solve("K1", "S1", tin=100)
    (plan := tmp_path / "plan.csv").write_text("the last plan")
    (link := tmp_path / "link.csv").symlink_to(plan)

    def full_disk(_):
        raise OSError("No space left on device")

    with monkeypatch.context() as patch, pytest.raises(OSError):
        patch.setattr(os, "fsync", full_disk)
        result.to_csv(link)
    assert plan.read_text() == "the last plan" and len(list(tmp_path.iterdir())) == 2
    result.to_csv(link)
    assert link.is_symlink() and len(plan.read_text().splitlines()) == 13
