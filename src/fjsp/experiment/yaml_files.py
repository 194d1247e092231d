"""Config files as people type them. `./run` checks those of a command before Snakemake reads them.

python -m fjsp.experiment.yaml_files ARGUMENTS OF SNAKEMAKE...
"""

import re
import sys
from pathlib import Path
from typing import Any

import yaml

from fjsp.errors import InputError


class Loader(yaml.SafeLoader):
    """Takes 1e4 for a number, as YAML 1.2 does, and refuses a key that is given twice."""

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node, lines = super().compose_mapping_node(anchor), dict[str, int]()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.value != "<<":
                if key.value in lines:
                    cause = f"{key.value!r} is given twice, here and on line {lines[key.value]}"
                    raise yaml.MarkedYAMLError(problem=cause, problem_mark=key.start_mark)
                lines[key.value] = key.start_mark.line + 1
        return node


def _number(_: Loader, node: yaml.ScalarNode) -> float:
    value = float(node.value)
    return int(value) if value.is_integer() else value


Loader.add_implicit_resolver("!number", re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$"), None)
Loader.add_constructor("!number", _number)


def read_text(path: Path, utf_16: bool = True) -> str:
    try:
        data = path.read_bytes()
        wide = utf_16 and data.startswith((b"\xff\xfe", b"\xfe\xff"))
        text = data.decode("utf-16" if wide else "utf-8")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: this is not UTF-8; save it as that") from None
    return text.expandtabs() if path.suffix == ".json" else text  # JSON is YAML, but for tabs


def read_yaml(path: Path) -> Any:
    text = read_text(path)
    try:
        return yaml.load(text, Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: {error.problem}") from None
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{path}: {' '.join(str(error).split())}") from None


def check_command(words: list[str]) -> None:
    """Snakemake reads only UTF-8, ends with a traceback otherwise, and names no line of a fault."""
    flag = ""
    for word in words:
        if word.startswith("-"):
            flag, _, word = word.partition("=")
        if flag.startswith("--configfile") and Path(word).is_file():
            read_text(Path(word), utf_16=False)
            read_yaml(Path(word))


if __name__ == "__main__":
    try:
        check_command(sys.argv[1:])
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
