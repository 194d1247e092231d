import re
from pathlib import Path

import pandas as pd
import pytest
from project_copy import copy_project

import fjsp

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted(p for f in (".", "study", "beyond") for p in ROOT.glob(f"notebooks/{f}/*.ipynb"))
# The tests that share one of these stay on one core, so that it is made only once.
COSTLY_FIXTURES = {"smoke", "own", "site", "answers", "papers_pages"}


def random_jobs(rng, times, most=6):
    machines = rng.randint(1, most)

    def operation():
        eligible = sorted(rng.sample(range(machines), rng.randint(1, machines)))
        return [(machine, rng.choice(times)) for machine in eligible]

    return [[operation() for _ in range(rng.randint(1, 5))] for _ in range(rng.randint(1, most))]


def quotes(text, *numbers):
    """Tell whether a text has these numbers one after the other, whatever words lie between."""
    in_text = re.findall(r"-?\d[\d,]*(?:\.\d+)?", text.replace("−", "-"))
    in_text = [number.replace(",", "") for number in in_text]
    return f" {' '.join(map(str, numbers))} " in f" {' '.join(in_text)} "


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="also run the tests marked as long")


@pytest.hookimpl(tryfirst=True)  # before pytest-xdist reads the groups
def pytest_collection_modifyitems(config, items):
    if not config.getoption("--long"):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("long")])
        items[:] = [item for item in items if not item.get_closest_marker("long")]
    for item in items:
        shared = COSTLY_FIXTURES.intersection(getattr(item, "fixturenames", []))
        if shared:
            item.add_marker(pytest.mark.xdist_group(min(shared)))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    # Always at one place, since the solver is compiled anew for each place.
    return copy_project(tmp_path_factory.getbasetemp() / "copy")


@pytest.fixture
def benchmarks():
    folder = ROOT.parent / "shared" / "benchmarks"
    if not folder.is_dir():
        pytest.skip(
            "needs public instances in ../shared/benchmarks: "
            "git clone https://github.com/SchedulingLab/fjsp-instances ../shared/benchmarks"
        )
    return folder


@pytest.fixture
def fjsplib(benchmarks):
    if not (benchmarks / "best-known.csv").is_file():
        pytest.skip(
            "needs ../shared/benchmarks/best-known.csv, with the bounds of "
            "https://github.com/ScheduleOpt/benchmarks; docs/development.md has its columns"
        )
    return pd.read_csv(benchmarks / "best-known.csv", index_col="instance")


@pytest.fixture
def load(tmp_path):
    def load(content, name="shop.txt", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return fjsp.read(tmp_path / name, **options)

    return load
