"""The arguments and the help of the `fjsp` command."""

from argparse import ArgumentParser, RawDescriptionHelpFormatter
from pathlib import Path
from typing import NoReturn

from fjsp import __version__
from fjsp.errors import InputError
from fjsp.solver.readings import READINGS

PICTURE_SUFFIXES = (".png", ".pdf", ".svg", ".jpg", ".jpeg")

_LIST_OF_ALGORITHMS = """algorithms of Shi et al. (2018):
  S1      genetic algorithm (GA)
  S2      invasive weed optimisation (IWO)
  S3, S4  three populations of the GA, or of IWO, which exchange migrants
  S5      IWO mixed with the GA's crossover
  S6      GA and IWO in parallel
  S7      IWO and GA in stages
ours:
  S8      S5, with its mutation steered by the population's diversity
  S9      crossover and tabu search: the default, and by far the strongest of these
  PSO     particle swarm
  ABC     artificial bee colony
  DE      differential evolution
  Climber a hill-climber
a yardstick:
  CP-SAT  the exact solver of OR-Tools; it needs --time-limit"""

_ABOUT_STUDY = """Runs a study through Snakemake, into results/NAME in the current folder.
Without a config, it runs the paper's study, with every table and figure."""

_EXAMPLES_OF_STUDY = """examples:
  fjsp study pilot.yaml --cores 8
  fjsp study pilot.yaml --cores 8 --config runs=5
  fjsp study pilot.yaml analysis --cores 8    redraws from the stored runs
  fjsp study --cores 8                        the paper's study"""


class _Parser(ArgumentParser):
    """A parser whose errors are one line, like all our others."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def build_parser() -> ArgumentParser:
    """Return the parser of the command, which stores the subcommand's name as `command`."""
    parser = _Parser(
        prog="fjsp",
        description="Flexible job-shop scheduling.",
        epilog=_LIST_OF_ALGORITHMS,
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"fjsp {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    solve = commands.add_parser(
        "solve",
        help="find a short schedule",
        description="Finds a short schedule. Ctrl-C gives the best one so far.",
        epilog=_LIST_OF_ALGORITHMS,
        formatter_class=RawDescriptionHelpFormatter,
    )
    _add_instance_arguments(solve)
    _add_search_arguments(solve)
    _add_output_arguments(solve)

    check = commands.add_parser(
        "check",
        help="say how a file is understood, or verify a schedule for it",
        description="Exits with 1 if the schedule breaks a rule, and names the first violation.",
    )
    _add_instance_arguments(check)
    check.add_argument("schedule", nargs="?", type=Path, help="a text, CSV, xlsx or JSON file")

    template = commands.add_parser("template", help="write an example table to fill in")
    template.add_argument("file", type=Path, metavar="FILE.xlsx|FILE.csv")

    # This one only gives the help. `launcher.py` reads its arguments.
    study = commands.add_parser(
        "study",
        help="compare algorithms on instances, with tables and figures",
        description=_ABOUT_STUDY,
        epilog=_EXAMPLES_OF_STUDY,
        formatter_class=RawDescriptionHelpFormatter,
    )
    study.add_argument("config", nargs="?", metavar="CONFIG.yaml", help="the study to run")
    study.add_argument("more", nargs="*", metavar="ARGUMENT", help="passed on to Snakemake")
    return parser


def _add_instance_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE|K1..K5", help="a text, JSON, CSV or xlsx file, or a paper's instance"
    )
    parser.add_argument(
        "--columns",
        metavar="'KEY=NAME; ...'",
        help="how to read a table: job=, operation=, sequence=, sheet=, and either machine= "
        "and time=, or machines=A,B,C with a column each",
    )
    parser.add_argument(
        "--encoding", metavar="NAME", help="of a file that is neither UTF-8 nor UTF-16"
    )


def _add_search_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--algorithm",
        default="S9",
        help="one of those below (default: S9), or your own as FILE.py:NAME",
    )
    parser.add_argument(
        "--reading",
        choices=list(READINGS),
        default="literal",
        help="the settings of S1 to S8 (default: literal; the report uses text and inferred)",
    )
    parser.add_argument(
        "--tin", type=float, metavar="N", help="budget in individuals (default: up to 500000)"
    )
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="budget in seconds of search"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    parser.add_argument(
        "--workers", type=int, default=1, metavar="N", help="cores that S9 uses (default: 1)"
    )


def _add_output_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--json", action="store_true", help="print the result as JSON; notes go to stderr"
    )
    parser.add_argument("--csv", type=Path, metavar="FILE", help="save the schedule as a table")
    parser.add_argument(
        "--gantt", type=Path, metavar="FILE", help=f"save a chart: {' '.join(PICTURE_SUFFIXES)}"
    )
