"""Instances in planners' tables: CSV files, xlsx workbooks and DataFrames.

A table is either wide, like the paper's Table 1, or long::

    job   operation  Saw  Mill        job   operation  machine  time
    Gear  1          4    6           Gear  1          Saw      4
    Gear  2          -    5           Gear  1          Mill     6
                                      Gear  2          Mill     5

Real tables also have titles, totals, quantities and headers in any language. The rule is that a
table gives the shop that it means or is refused, and never gives another shop. So much of this
package looks for reasons to refuse. An assumption that is safe enough becomes a note.

Start at `reader`, which takes a table through these four stages.

1. From a file to a `Sheet`, which is numbered rows of text:

   sheet               the `Sheet`, and a value as text
   csv_sheet           from CSV text
   frame_sheet         from a DataFrame
   workbook            from an xlsx file
   workbook_xml        what openpyxl does not tell: merged cells, hidden rows, missing results
   sheet_choice        which of a workbook's sheets to read

2. From a sheet to a `Grid`, which is columns under their headers:

   grid                the `Grid`, which also knows the place of each cell for messages
   header_rows         the header, which may take two rows
   filler_rows         empty rows, comments, repeated headers and footnotes

3. Which column is which:

   column_roles        by the option `columns`, the headers and the data
   false_machines      columns of a wide table that only look like machines
   proposed_roles      a guess to propose when the headers are not understood

4. From the columns to jobs:

   table_to_jobs       the steps of this stage, in order
   name_cells          the names of jobs, operations and machines
   operation_rows      which rows make up each operation
   time_cells          times, their units, and marks for "cannot"
   total_rows          rows that only add up others
   operation_order     the order of a job's operations
   step_names          what names such as OP20 say about that order
   ignored_columns     whether it is safe to ignore a column
   eligible_machines   each operation's machines and times
   machine_lists       cells such as `M1, M3`

All stages use `vocabulary` (what words mean), `column_patterns` (running numbers, blocks and the
like) and `refusals` (the error, and the option that it proposes).

`template` stands aside, and writes an example table. `fjsp.formats.schedules` uses the first two
stages to read a schedule.

docs/glossary.md defines the terms.
"""
