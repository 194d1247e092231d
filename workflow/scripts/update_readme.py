"""Puts the report's abstract into the README, between its heading and the next picture."""

import argparse
import sys
from pathlib import Path

from fjsp.files import write_whole

HEADING = "## Does the paper hold?\n"
START_OF_PICTURE = "\n!["


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--answer", type=Path, required=True, help="a Markdown file")
    parser.add_argument("--readme", type=Path, required=True)
    options = parser.parse_args()

    before, _, section = options.readme.read_text("utf-8").partition(HEADING)
    _, has_picture, after = section.partition(START_OF_PICTURE)
    if not has_picture:
        sys.exit(f"{options.readme}: it needs the line {HEADING.strip()!r}, and a picture below")
    answer = options.answer.read_text("utf-8").strip()
    write_whole(options.readme, f"{before}{HEADING}\n{answer}\n{START_OF_PICTURE}{after}".encode())


if __name__ == "__main__":
    main()
