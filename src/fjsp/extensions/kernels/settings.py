"""S9's settings. They are fitted, by benchmarks/tune_s9.py, and the same for every instance."""

from typing import NamedTuple


class Settings(NamedTuple):
    weight: float = 1.2  # the price of a unit of time on a machine that is never idle
    power: int = 4  # the price falls with this power of the share that the machine is busy
    pace: float = 0.2  # how much of the way to that price each update goes
    sample: int = 16  # critical operations whose other machines are tried before each move
    tenure: int = 4  # undoing a move is tabu for 3 moves, and a random share of these more...
    order_tenure: float = 0.5  # ...and of these for each critical operation, within a machine
    machine_tenure: float = 0.25  # or these, after a change of machine
    searches: int = 400  # tabu searches that the budget is spread over
    spacing: float = 0.2  # least distance between parents at first, over the first mean distance
