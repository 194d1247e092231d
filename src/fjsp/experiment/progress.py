"""Tells how far a long job has come, in plain lines that suit a shared terminal and a log."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from fjsp.solver.run import Run

# The pause between two lines starts at the first and doubles up to the second.
FIRST_PAUSE_SECONDS = 5.0
LONGEST_PAUSE_SECONDS = 300.0


class Progress:
    """Prints to stderr how much of a task is done, while its `with` block runs.

    A line reads "S5 on K4: 35% done, about 2 min left". A task of a few seconds prints none.
    `total` is the task's size in any unit that grows with its time, such as individuals.
    """

    def __init__(self, task: str, total: float) -> None:
        self.task = task
        self.total = total
        self._done = 0.0
        self._under_way: tuple[Run, float] | None = None  # a run, and its size
        self._has_ended = threading.Event()
        # A thread, so that a job of one long run reports too.
        self._printer = threading.Thread(target=self._print_now_and_then, daemon=True)

    def __enter__(self) -> "Progress":
        self._printer.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._has_ended.set()
        self._printer.join()

    @contextmanager
    def following(self, run: Run, size: float) -> Iterator[None]:
        """Count a run's share of the task while the block makes that run.

        `size` is in the unit of `total`. A run that has used half its budget counts with half its
        size, and after the block it counts in full.
        """
        self._under_way = (run, size)
        try:
            yield
        finally:
            self._under_way = None
            self._done += size

    def skip(self, size: float) -> None:
        """Take a run that was made earlier out of the task, since it says nothing of the pace."""
        self.total -= size

    @property
    def share_done(self) -> float:
        done = self._done
        if under_way := self._under_way:
            run, size = under_way
            done += size * run.budget.progress
        return done / self.total if done < self.total else 1

    def _print_now_and_then(self) -> None:
        start = time.monotonic()
        pause = FIRST_PAUSE_SECONDS
        while not self._has_ended.wait(pause):
            status = describe_progress(self.share_done, time.monotonic() - start)
            sys.stderr.write(f"{self.task}: {status}\n")  # in one piece, as jobs share a terminal
            sys.stderr.flush()
            pause = min(2 * pause, LONGEST_PAUSE_SECONDS)


def describe_progress(share_done: float, seconds_so_far: float) -> str:
    """Return words such as "35% done, about 2 min left", assuming that the pace stays the same."""
    if share_done == 0:
        return f"nothing done after {_duration(seconds_so_far)}"
    seconds_left = seconds_so_far * (1 - share_done) / share_done
    return f"{int(100 * share_done)}% done, about {_duration(seconds_left)} left"


def _duration(seconds: float) -> str:
    minutes = seconds / 60
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    if minutes < 90:
        return f"{minutes:.0f} min"
    return f"{minutes / 60:.1f} h"
