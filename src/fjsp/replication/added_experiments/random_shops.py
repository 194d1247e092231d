"""Makes the random shops of data/shops, on which we tune and judge the paper's algorithms.

A *shop* is an instance of the flexible job shop. There are two kinds. In those like Kacem's, every
operation can run on every machine. In those like Brandimarte's, it can run on only a few.

To write the files again: `python -m fjsp.replication.added_experiments.random_shops`.
"""

import random
from typing import NamedTuple

from fjsp.locations import PROJECT

Span = tuple[int, int]  # the lowest and the highest value; each is equally likely


class Kind(NamedTuple):
    """The ranges from which the shops of one kind are drawn."""

    jobs: Span
    operations: Span  # of a job
    machines: Span
    eligible: Span | None  # machines of an operation; None stands for all
    time: Span


KINDS = {
    "kacem-like": Kind(
        jobs=(10, 14), operations=(3, 4), machines=(7, 10), eligible=None, time=(1, 12)
    ),
    "brandimarte-like": Kind(
        jobs=(10, 15), operations=(5, 7), machines=(6, 10), eligible=(1, 4), time=(1, 15)
    ),
}

# Each folder of data/shops has these numbers of both kinds, so no shop serves two purposes.
NUMBERS_BY_FOLDER = {"tuning": range(1, 16), "judging": range(16, 36), "diversity": range(36, 42)}


def shop_text(kind_name: str, number: int) -> str:
    """Return a random shop in the classic text format. Its kind and number are its seed."""
    kind = KINDS[kind_name]
    generator = random.Random(f"{kind_name} {number}")
    job_count = generator.randint(*kind.jobs)
    machine_count = generator.randint(*kind.machines)
    lines = [f"{job_count} {machine_count}"]
    for _ in range(job_count):
        operation_count = generator.randint(*kind.operations)
        operations = [
            _operation_text(kind, machine_count, generator) for _ in range(operation_count)
        ]
        lines.append(f"{operation_count}  {'  '.join(operations)}")
    return "\n".join(lines) + "\n"


def _operation_text(kind: Kind, machine_count: int, generator: random.Random) -> str:
    """Return the number of eligible machines, followed by each of them with its time."""
    eligible_count = generator.randint(*kind.eligible) if kind.eligible else machine_count
    machines = sorted(generator.sample(range(1, machine_count + 1), eligible_count))
    options = [f"{machine} {generator.randint(*kind.time)}" for machine in machines]
    return f"{eligible_count} {' '.join(options)}"


def texts_by_path() -> dict[str, str]:
    """Return the text of every shop, by the path of its file in the project."""
    return {
        f"data/shops/{folder}/{kind_name}-{number:02}.fjs": shop_text(kind_name, number)
        for folder, numbers in NUMBERS_BY_FOLDER.items()
        for kind_name in KINDS
        for number in numbers
    }


if __name__ == "__main__":
    for path, text in texts_by_path().items():
        (PROJECT / path).parent.mkdir(parents=True, exist_ok=True)
        (PROJECT / path).write_text(text)
