"""Puts the report's table of conclusions into the README, between two marks."""

import argparse
import re
import sys
from pathlib import Path

from fjsp.files import write_whole

START = "<!-- The target update_readme writes from here to the next mark. -->\n"
END = "\n<!-- End of what update_readme writes. -->"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--answer", type=Path, required=True, help="the report's verdict.md")
    parser.add_argument("--readme", type=Path, required=True)
    options = parser.parse_args()

    before, _, rest = options.readme.read_text("utf-8").partition(START)
    _, has_end, after = rest.partition(END)
    if not has_end:
        sys.exit(f"{options.readme}: it needs the lines {START.strip()} and {END.strip()}")
    # The answer's links start from notebooks/, where the report is.
    answer = options.answer.read_text("utf-8").strip()
    answer = re.sub(r"\]\((?=[\w/]+\.ipynb)", "](notebooks/executed/", answer)
    write_whole(options.readme, f"{before}{START}\n{answer}\n{END}{after}".encode())


if __name__ == "__main__":
    main()
