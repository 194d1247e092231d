"""The limits on an instance's size, within which the compiled solver cannot overflow."""

from fjsp.errors import InputError

MAX_OPERATIONS = 20_000  # genes are 16 bits wide
MAX_MACHINES = 10_000
MAX_OPTIONS = 2_000_000  # processing times in all
MAX_TIME = 10**12  # of one operation
MAX_DECIMALS = 6
# The horizon is the sum of all operations' longest times, in ticks. Below this limit any makespan
# fits into 64 bits, and a float holds all of its digits.
MAX_HORIZON = 10**15


def check_size(count: int, limit: int, what: str, place: str) -> None:
    """Raise an InputError if there are more than `limit` of `what`, such as "machines"."""
    if count > limit:
        raise InputError(f"{place}: {count:,} {what} are more than the limit of {limit:,}")
