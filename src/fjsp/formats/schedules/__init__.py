"""Schedules in files, as `fjsp check` reads them. Start at `verify.py`.

- `verify.py`: checks a schedule's file against an instance, by the two steps below and then the
  rules in `fjsp.problem.checker`.

The first step reads the file, and knows nothing of the instance:

- `reader.py`: reads the rows, with the code that reads an instance's table. `rows.py` has the
  records that it returns.
- `text_sheet.py` and `json_sheet.py`: turn a text or JSON into a sheet for that code.
- `header.py`: finds the row that names the columns.
- `remarks.py`: takes the comments out of a sheet, and finds the makespan that a file states.

The second finds the job, operation and machine that each row stands for:

- `name_matching.py`: by the rows' names, which may count from 0 or be spelled otherwise.
- `numbered_through.py`: where no column names the job.
- `start_order.py`: where no column names the operation.

docs/glossary.md defines the terms.
"""
