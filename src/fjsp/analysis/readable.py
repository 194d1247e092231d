"""Prepares a table of results for a notebook's reader. The CSV files keep the plain numbers."""

import math

import pandas as pd

from fjsp.analysis.indexes import short

SMALLEST_PRINTED_P = 0.001


def readable(table: pd.DataFrame) -> pd.DataFrame:
    """Return a table to show, with words in place of what pandas would print as 0.000 or <NA>.

    A p-value below 0.001 becomes "< 0.001", a first TIN that is missing "never", and any other
    missing value a dash. Columns are recognised by their names: `p_...` and `first_tin_...`.

    Examples
    --------
    >>> readable(pd.DataFrame({"first_tin_at_target": [5000, None], "p_holm": [1e-9, 0.25]}))
      first_tin_at_target   p_holm
    0                  5k  < 0.001
    1               never    0.250
    """
    shown = table.copy()
    for name, column in table.items():
        if str(name).startswith("first_tin_"):
            shown[name] = column.astype(float).fillna(math.inf).map(short)
        elif str(name).startswith("p_"):
            shown[name] = column.map(_p_value)
        elif column.isna().any():
            shown[name] = column.map(_cell)
    return shown


def _p_value(p: float) -> str:
    return f"< {SMALLEST_PRINTED_P}" if p < SMALLEST_PRINTED_P else _cell(p)


def _cell(value: object) -> str:
    if pd.isna(value):
        return "–"
    return f"{value:.3f}" if isinstance(value, float) else str(value)
