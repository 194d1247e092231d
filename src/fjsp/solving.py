"""One run on one instance, for the command and the library: `solve` and its `Result`.

The solver counts time in whole *ticks*, and `instance.time` gives the input's unit.
"""

import csv
import io
import math
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from tqdm import tqdm

from fjsp.errors import InputError, whole_number
from fjsp.files import write_named_file
from fjsp.formats.encodings import BYTE_ORDER_MARK
from fjsp.formats.instances import read
from fjsp.problem.bounds import lower_bound
from fjsp.problem.instance import Instance
from fjsp.problem.schedule import COLUMNS, Schedule
from fjsp.registry import label, resolve
from fjsp.solver.budget import MAX_TIN
from fjsp.solver.parameters import Parameters
from fjsp.solver.run import Algorithm, Run, stream

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

MAX_SEED = 2**64
DEFAULT_TIN = 500_000
# The default TIN times the number of operations is at most this, so a large instance gets fewer.
DEFAULT_EFFORT = 200_000_000

FORMULA_STARTS = ("=", "+", "-", "@")  # a spreadsheet runs a cell that starts with one of these
MAX_NAME_IN_TITLE = 30  # characters of the instance's name in a chart's title

PROGRESS_DELAY = 0.5  # seconds before the bar appears, so that short runs never show it
PROGRESS_INTERVAL = 0.2  # seconds between its updates


@dataclass(frozen=True, repr=False)
class Result:
    """The best schedule of a run, already checked for feasibility. `solve` returns one.

    All makespans and times of the schedule are in the unit of the input.

    Attributes
    ----------
    schedule : Schedule
        The machine, start and end of each operation.
    evaluations : int
        The individuals (candidate schedules) that the run evaluated.
    seconds : float
        The time of the search alone, without reading or compiling.
    interrupted : bool
        Whether Ctrl-C ended the search.
    history : tuple of (int, int or float, float)
        For each improvement: the evaluations so far, the new makespan, and the seconds so far.
    lower_bound : int or float
        A makespan that no schedule can beat.
    makespan : int or float
        The time at which the last operation ends.
    optimal : bool
        Whether the makespan equals the lower bound.
    gap : float
        How far the makespan is above the lower bound, in percent.

    Examples
    --------
    >>> import fjsp
    >>> instance = fjsp.Instance.from_lists([[{"saw": 2}, {"lathe": 4}], [{"saw": 1}]])
    >>> result = fjsp.solve(instance, "S1", tin=100)
    >>> result.describe()
    'makespan 6, optimal (it equals a lower bound)'
    >>> result.to_frame()
       job  operation machine  start  end
    0    1          1     saw      0    2
    1    1          2   lathe      2    6
    2    2          1     saw      2    3
    """

    schedule: Schedule
    evaluations: int
    seconds: float
    interrupted: bool
    history: tuple[tuple[int, int | float, float], ...]
    lower_bound: int | float = 0

    @property
    def makespan(self) -> int | float:
        """The time at which the last operation ends, in the unit of the input."""
        return self.schedule.makespan

    @property
    def optimal(self) -> bool:
        """Whether the schedule is proved optimal, because its makespan equals the lower bound.

        A schedule above the bound may still be the best there is.
        """
        return self.makespan <= self.lower_bound

    @property
    def gap(self) -> float:
        """How far the makespan is above the lower bound, in percent of the bound.

        It is at most that far above the optimum. Above a bound of 0, the gap is infinite.
        """
        if self.optimal:
            return 0.0
        if self.lower_bound == 0:
            return math.inf
        return 100 * (self.makespan - self.lower_bound) / self.lower_bound

    def describe(self) -> str:
        """Say what the makespan is, and how good it is.

        Returns
        -------
        str
            One line, such as "makespan 14, lower bound 12: at most 16.67% above the optimum".
        """
        if self.optimal:
            return f"makespan {self.makespan}, optimal (it equals a lower bound)"
        summary = f"makespan {self.makespan}, lower bound {self.lower_bound}"
        if self.lower_bound == 0:
            return summary
        # Round up, so that "at most" stays true, but not because of floating-point noise.
        hundredths = math.ceil(round(100 * self.gap, 9))
        return f"{summary}: at most {hundredths / 100}% above the optimum"

    def to_frame(self) -> "pd.DataFrame":
        """Return the schedule as a table.

        Returns
        -------
        pandas.DataFrame
            A row for each operation, job after job, with the columns job, operation, machine,
            start and end. Names and times are those of the input.
        """
        import pandas as pd  # slow to import, and `fjsp solve` does without it

        return pd.DataFrame(self.schedule.rows())

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Save the schedule as a CSV file in UTF-8, with the rows and columns of `to_frame`.

        A name that a spreadsheet would run as a formula gets a leading ``'``.

        Parameters
        ----------
        path : str or path-like
            The file to write. One that exists is replaced, but only once the new one is complete.

        Raises
        ------
        OSError
            If the file cannot be written.
        """
        rows = [list(map(_quote_formula, row.values())) for row in self.schedule.rows()]
        is_ascii = all(str(cell).isascii() for row in rows for cell in row)
        text = io.StringIO()
        if not is_ascii:
            text.write(BYTE_ORDER_MARK)  # or Excel garbles the names
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(COLUMNS)
        writer.writerows(rows)
        write_named_file(path, text.getvalue().encode())

    def gantt(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """Draw the schedule as a Gantt chart, with a critical path marked.

        Parameters
        ----------
        path : str or path-like, optional
            A file to save the chart to. Its suffix, such as .png, .pdf or .svg, sets the format.

        Returns
        -------
        matplotlib.figure.Figure
            The chart, which a notebook shows.

        Raises
        ------
        OSError
            If the file cannot be written.
        ValueError
            If Matplotlib knows no format with that suffix.
        """
        from fjsp.gantt import gantt_figure  # Matplotlib is slow to import

        title = f"{self.schedule.instance.name[:MAX_NAME_IN_TITLE]}: {self.describe()}"
        return gantt_figure(self.schedule, path, title, explained=True)

    def __repr__(self) -> str:
        return f"<Result: makespan {self.makespan} after {self.evaluations:,} individuals>"


def _quote_formula(cell: object) -> object:
    """Put a quote before text that a spreadsheet would run, so that it stays text."""
    if isinstance(cell, str) and cell.lstrip().startswith(FORMULA_STARTS):
        return f"'{cell}"
    return cell


def solve(
    instance: Instance | str | os.PathLike[str],
    algorithm: str | Algorithm = "S9",
    *,
    tin: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    workers: int = 1,
    parameters: Parameters | str | None = None,
    progress: bool = False,
) -> Result:
    """Search for a schedule with a low makespan.

    The search ends when `tin` or `time_limit` is spent, whichever comes first. Ctrl-C ends it
    too, and gives the best schedule so far. S9 and CP-SAT also stop at a proven optimum.
    The first call on a computer compiles the solver, which takes 10 to 30 seconds.

    Parameters
    ----------
    instance : Instance, str or path-like
        The problem, or what `fjsp.read` takes: a file, or one of the names "K1" to "K5".
    algorithm : str or callable, default "S9"
        The paper's "S1" to "S7"; our "S8", "S9", "PSO", "ABC", "DE" or "Climber"; "CP-SAT", which
        needs OR-Tools and a time limit; or your own as "FILE.py:NAME" or "MODULE:NAME". It may
        also be an algorithm itself, such as ``fjsp.parallel(fjsp.GA, fjsp.IWO)``.
    tin : int, optional
        The total number of individuals (candidate schedules) that the run may evaluate. With no
        time limit either, it is 500,000, and less beyond 400 operations.
    time_limit : float, optional
        The seconds that the search may take. The generation under way is finished.
    seed : int, default 0
        The seed of the random draws. Without a time limit, the same arguments give the same
        schedule.
    workers : int, default 1
        The threads that S9 and CP-SAT use. The other algorithms use one.
    parameters : Parameters or str, optional
        The settings of S1 to S8, or the name of a reading of the paper: "literal", which is the
        default, "text" or "inferred". See `Parameters.named`.
    progress : bool, default False
        Whether to show a progress bar on stderr.

    Returns
    -------
    Result
        The best schedule that was found, with its makespan and a lower bound.

    Raises
    ------
    InputError
        If the instance cannot be read, the algorithm or reading is unknown, a number is out of
        range, or the budget ends before the first schedule.

    Examples
    --------
    >>> import fjsp
    >>> result = fjsp.solve("K1", "S5", tin=20_000)
    >>> result.makespan
    11
    >>> result.optimal
    True
    """
    if tin is not None:
        # The TIN enters the run's seed. It becomes an int, so that 1e5 and 100000 give one run.
        tin = whole_number("tin", tin, 1, MAX_TIN)
    seed = whole_number("seed", seed, 0, MAX_SEED)
    if not isinstance(instance, Instance):
        instance = read(instance)
    if tin is None and time_limit is None:
        tin = min(DEFAULT_TIN, DEFAULT_EFFORT // len(instance.operations))
    if isinstance(parameters, str):
        parameters = Parameters.named(parameters)
    algorithm_name = ""
    if isinstance(algorithm, str):
        algorithm_name = label(algorithm)
        algorithm = resolve(algorithm)

    # `stream` hashes these into the seed that a study would give its first run.
    run_seed = stream(seed, instance, algorithm_name, tin, run=1)
    run = Run(instance, run_seed, tin, time_limit, parameters, workers)
    with _stop_on_ctrl_c(run), _progress_bar(run, shown=progress):
        run.search(algorithm)
        seconds = run.budget.seconds
    return _result_of(run, seconds)


def _result_of(run: Run, seconds: float) -> Result:
    """Return what a finished run found, with its ticks turned into the unit of the input."""
    instance = run.instance
    budget = run.budget
    if not budget.trace:  # which lists the run's improvements
        raise InputError("the search ended before its first schedule; give it a larger budget")
    history = tuple(
        (evaluations, instance.time(makespan), seconds_so_far)
        for evaluations, makespan, seconds_so_far in budget.trace
    )
    best_bound = max(budget.bound, lower_bound(instance))  # CP-SAT may have proved a higher one
    return Result(
        schedule=Schedule.decode(instance, run.best.genes),
        evaluations=run.evaluations,
        seconds=seconds,
        interrupted=budget.interrupted,
        history=history,
        lower_bound=instance.time(best_bound),
    )


@contextmanager
def _stop_on_ctrl_c(run: Run) -> Iterator[None]:
    """Let the first Ctrl-C end the search in good order. A second one acts as usual."""
    usual_handler = signal.getsignal(signal.SIGINT)
    # Only the main thread may set a handler, and one from outside Python could not be put back.
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or usual_handler is None:
        yield
        return

    def stop_search(_signal_number: int, _frame: object) -> None:
        run.budget.interrupted = True
        signal.signal(signal.SIGINT, usual_handler)

    signal.signal(signal.SIGINT, stop_search)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual_handler)


@contextmanager
def _progress_bar(run: Run, shown: bool) -> Iterator[None]:
    """Show the run's progress meanwhile. A thread draws it, so the search pays nothing for it."""
    if not shown:
        yield
        return
    finished = threading.Event()
    thread = threading.Thread(target=_draw_progress, args=(run, finished), daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()


def _draw_progress(run: Run, finished: threading.Event) -> None:
    """Keep a bar up to date with the share of the budget that is spent, until `finished` is set."""
    bar = tqdm(
        total=1,
        bar_format="{percentage:3.0f}%|{bar}| {elapsed}<{remaining}{postfix}",
        delay=PROGRESS_DELAY,
        leave=False,
        miniters=0,
        # Without a size, tqdm draws nothing on a terminal that reports none.
        ncols=70,
        nrows=20,
    )
    with bar:
        while not finished.wait(PROGRESS_INTERVAL):
            if run.budget.trace:  # it has found a schedule
                best_makespan = run.instance.time(run.best.makespan)
                bar.set_postfix_str(f"best makespan {best_makespan}", refresh=False)
            bar.update(min(run.progress, 1) - bar.n)  # tqdm takes the step from its count, `n`
