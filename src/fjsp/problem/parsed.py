"""An instance as it was given, before its labels become indexes and its times become ticks."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from fjsp.problem.labels import Label

Jobs = dict[Label, dict[Label, dict[Label, Decimal]]]  # jobs[job][operation][machine] is a time


class Parsed(NamedTuple):
    """What a reader found, which `instance.assemble` turns into an `Instance`."""

    jobs: Jobs
    machines: Sequence[Label] | None = None  # by default, those that the jobs name
    notes: Sequence[str] = ()  # how the input was understood
