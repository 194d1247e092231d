"""A table as an instance: wide like the paper's Table 1, or long."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, compress, groupby

from fjsp.problem.readers import doubts, names, options, words
from fjsp.problem.readers.columns import Said
from fjsp.problem.readers.grid import Grid, Sheet
from fjsp.problem.readers.layout import lay_out
from fjsp.problem.readers.names import label
from fjsp.problem.readers.times import read_times
from fjsp.problem.readers.values import (
    MAX_OPERATIONS,
    Jobs,
    Label,
    Parsed,
    check_size,
    natural_order,
)


def parse_table(sheet: Sheet, said: Said) -> Parsed:
    lay_out(grid := Grid(sheet, said))
    return _Table(grid).parse()


class _Table:
    def __init__(self, grid: Grid) -> None:
        self.grid, self.roles, self.long = grid, grid.roles, "machine" in grid.roles
        self.used = {column for own in self.roles.values() for column in own}
        # A step is an operation's place in the sequence if there is one, and otherwise its name.
        self.rows: dict[Label, dict[Label, list[range]]] = {}  # by job and step
        self.titles: dict[tuple[Label, Label], Label] = {}  # the names beside a sequence

    def parse(self) -> Parsed:
        grid = self.grid
        self.check_shape()
        names.check_names(grid)
        self.group()
        times = read_times(grid, self.roles["time" if self.long else "machines"])
        if len(grid.numbers) <= MAX_OPERATIONS:  # no one adds totals to more
            rows = [sorted(chain(*chain(*own.values()))) for own in self.rows.values()]
            if (row := doubts.row_of_totals(grid, rows, times)) is not None:
                raise grid.error(f"{grid.quoted(row)} is a row of totals; remove it", row)

        numbered = len({re.sub("[0-9]+", "", str(job)) for job in self.rows}) == 1
        order = natural_order(self.rows) if numbered else list(self.rows)
        steps = [(job, *named) for job in order for named in self.named(job, self.in_order(job))]
        operations = [self.rows[job][step] for job, step, _ in steps]
        if self.long:
            found, machines = options.long(grid, operations, times), None
        else:
            found, machines = options.wide(grid, operations, times)
        jobs: Jobs = {}
        for (job, step, name), own in zip(steps, found, strict=True):
            if not own:
                cause = f"no machine can do job {job}, operation {name}"
                raise grid.error(cause, self.rows[job][step][0][0])
            jobs.setdefault(job, {})[name] = own
        return Parsed(jobs, machines, [*self.describe(), *dict.fromkeys(grid.notes)])

    def check_shape(self) -> None:
        grid, needed = self.grid, max(self.used) + 1
        for row, number in enumerate(grid.numbers) if grid.lengths else ():
            if (length := grid.lengths.get(number, needed)) < needed:
                cause = f"{length} cells where the header has {needed}"
                raise grid.error(f"{grid.quoted(row)} is cut off: {cause}", row)
        for column in range(min(self.used), len(grid.names)):
            if not (grid.names[column] or column in self.used) and any(cells := grid.cells[column]):
                row = next(compress(range(len(cells)), cells))
                raise grid.left_over(cells[row], grid.place(row, column))

    def group(self) -> None:
        """A blank job is the one above. So is a blank operation in the long layout."""
        grid, start, count = self.grid, 0, 0
        keys = [*self.roles["job"], *self.roles["sequence"], *self.roles["operation"]]
        cells: list[Sequence] = [grid.cells[column] for column in keys]
        if not (self.long and self.roles["operation"]):
            cells.append(range(len(grid.numbers)))  # each row is an operation
        job: Label = ""
        step: Label = ""
        for key, run in groupby(zip(*cells, strict=True)):
            rows = range(start, start := start + len(list(run)))
            if key[0] and label(key[0]) != job:
                job, step = label(key[0]), ""
            own, title = self.rows.setdefault(job, {}), label(key[2]) if len(keys) == 3 else ""
            if len(keys) == 1:
                step = len(own) + 1
            elif key[1] or not self.long or title not in ("", self.titles.get((job, step))):
                step = label(key[1])
            if job == "" or step == "":
                role = "job" if job == "" else "sequence" if len(keys) == 3 else "operation"
                cause = f"the {role} is missing in {grid.quoted(rows[0])}"
                raise grid.error(cause, rows[0], self.roles[role][0])
            if step in own:
                self.check_repeat(job, step, rows[0])
            else:
                check_size(count := count + 1, MAX_OPERATIONS, "operations", grid.place(rows[0]))
            if title != "" and (first := self.titles.setdefault((job, step), title)) != title:
                cause = f"step {step} of job {job} is both {first!r} and {title!r}"
                raise grid.error(cause, rows[0], keys[2])
            own.setdefault(step, []).append(rows)

    def check_repeat(self, job: Label, step: Label, row: int) -> None:
        grid, own = self.grid, self.rows[job]
        if self.long and (step == next(reversed(own)) or names.is_numbered(step)):
            return
        first = f"{grid.sheet.unit} {grid.numbers[own[step][0][0]]}"
        if not self.long:
            raise grid.error(f"job {job}, operation {step} is also on {first}", row)
        cause = f"job {job} already had {step!r} on {first}, before another operation"
        raise grid.error(f"{cause}; number the operations, or keep the rows of each together", row)

    def in_order(self, job: Label) -> list[Label]:
        grid, own = self.grid, self.rows[job]
        column, steps = (self.roles["sequence"] + self.roles["operation"] + [0])[0], list(own)
        seen: dict[str, Label] = {}
        for step in steps:
            if (other := seen.setdefault(names.loosely(step), step)) != step:
                cause = f"is operation {step!r} of job {job} the same as {other!r}?"
                raise grid.error(f"{cause} Spell them alike", own[step][0][0], column)
        choice, first = "".join(grid.said.get("order", [])), own[steps[0]][0][0]
        if (ordered := names.in_order(steps, job, choice)) is None:
            cause = f"the rows of job {job} ({', '.join(map(str, steps[:6]))}) and their numbers"
            cause += " disagree on the order; add order=rows or order=numbers"
            raise grid.error(cause, first, column, order="rows")
        if ordered != steps:
            grid.notes.append("Operations go by their numbers, which is not the order of the rows.")
        elif len(steps) > 1 and not (
            self.roles["operation"] and all(map(names.is_numbered, steps))
        ):
            grid.notes.append("Operations are done in the order of their rows.")
            if self.long and not choice and self.sorted_by_machine:
                cause = "the rows are sorted by machine, so they may not be in the order of work"
                raise grid.error(f"{cause}; number the operations", first, order="rows")
        return ordered

    @cached_property
    def sorted_by_machine(self) -> bool:
        machines, jobs = (
            [name for name, _ in groupby(filter(None, self.grid.cells[self.roles[role][0]]))]
            for role in ("machine", "job")
        )
        orders = [sorted(set(machines)), natural_order(sorted(set(machines)))]
        return len(jobs) > len(self.rows) and len(machines) > 1 and machines in orders

    def named(self, job: Label, steps: list[Label]) -> Iterator[tuple[Label, Label]]:
        """Each step with its operation's name, which gets the step too if it comes twice."""
        titles = [self.titles.get((job, step), step) for step in steps]
        if len(set(titles)) < len(titles):
            if all(isinstance(title, int) for title in titles):
                cause = f"job {job} has one operation number at two places of its sequence"
                raise self.grid.error(cause, self.rows[job][steps[0]][0][0])
            titles = [f"{step} {title}" for step, title in zip(steps, titles, strict=True)]
        return zip(steps, titles, strict=True)

    def describe(self) -> Iterator[str]:
        grid = self.grid

        def listed(columns: Sequence[int]) -> str:
            return ", ".join(repr(grid.names[c][:40] or f"#{c + 1}") for c in columns)

        keys = (
            f"{r} from {listed(own)}" for r, own in self.roles.items() if own and r != "machines"
        )
        layout = "long table" if self.long else "wide table (a column per machine)"
        yield f"Read as a {layout}: {'; '.join(keys)}."
        if not self.roles["operation"]:
            yield "There is no column of operations, so each row is one."
        ignored = [c for c in range(len(grid.names)) if c not in self.used and any(grid.cells[c])]
        if ignored:
            yield f"Columns ignored: {listed(ignored)}."
        for column in ignored:
            if what := words.outside(grid.names[column]):
                yield f"{what} are outside the model, so {listed([column])} has no effect."
