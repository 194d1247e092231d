"""Instances and schedules in files. docs/formats.md describes what is accepted.

Start at `instances.read`, which finds out a file's format and calls the reader for it.

instances
    `read` for a file, and `read_frame` for a DataFrame.
encodings
    From a file's bytes to its text.
format_detection
    Whether a file is a workbook, JSON, a table or classic text.
header_words
    The headers by which a table is recognised, such as Job, Step and Work centre.
columns_option
    The option `columns`, in which users say how to read a table.
classic_text, job_shop_text, instance_json
    The readers of the formats in which benchmark instances are published.
spreadsheets/
    The reader of planners' tables. It is large, and is imported only when a table is read.
schedules/
    Reading a schedule, and checking it against its instance.

docs/glossary.md defines the terms.
"""
