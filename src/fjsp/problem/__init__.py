"""The flexible job-shop problem itself. This package knows nothing of files or of the search.

Start at `instance.py`, then read `schedule.py`.

- `instance.py`: `Instance`, the jobs with their operations, machines and processing times.
- `schedule.py`: `Schedule`, a machine and a start for each operation, and its critical path.
- `bounds.py`: a lower bound on the makespan, which says how good a schedule is.
- `checker.py`: the rules of the shop, applied to a schedule that any tool may have made.

An instance is built from these parts:

- `parsed.py`: `Parsed`, the jobs as they were given.
- `labels.py`: the names of jobs, operations and machines, and their natural order.
- `times.py`: processing times as exact decimals.
- `limits.py`: how large an instance may be.

Two conveniences import from other packages when they are called: `Instance.from_frame` needs
the table reader, and `Schedule.decode` needs the solver's decoder.

docs/glossary.md defines the terms.
"""
