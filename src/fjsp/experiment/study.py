"""A study: which algorithms run on which instances, and where its outputs go."""

import os
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from fjsp.errors import InputError
from fjsp.reading import KACEM, locate, read
from fjsp.registry import BUILT_IN, label, resolve
from fjsp.solver.parameters import PAPER, Parameters

ROOT = Path(__file__).resolve().parents[3]  # studies run in a checkout
PAPER_CONFIG = Path("config/paper.yaml")
_NAME = re.compile(r"[^\W_]([^\x00-\x7f]|[\w .,+()-])*")


class Problem(NamedTuple):
    file: str
    tins: list[int]
    best_known: float | None = None
    url: str | None = None
    sha256: str | None = None


@dataclass(frozen=True)
class Study:
    name: str
    seed: int
    runs: int
    problems: dict[str, Problem]
    algorithms: dict[str, str]  # label: what `registry.resolve` takes
    parameters: Parameters
    report: str
    folder: str  # for records and logs
    followups: str  # the file with the plans of the optional targets
    published: bool  # do figures and notebooks replace the committed ones?

    @property
    def figures(self) -> str:
        return "figures" if self.published else f"{self.folder}/figures"

    @property
    def notebooks(self) -> str:
        return "notebooks/executed" if self.published else f"{self.folder}/notebooks/executed"

    def job(self, instance: str, algorithm: str) -> dict[str, Any]:
        """All that one job's records depend on, besides the code and the instance file."""
        return {
            "tins": self.problems[instance].tins,
            "runs": self.runs,
            "seed": self.seed,
            "settings": self.parameters.used_by(algorithm),
        }

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> "Study":
        problems = {name: Problem(*problem) for name, problem in values["problems"].items()}
        parameters = Parameters(**values["parameters"])
        return cls(**{**values, "problems": problems, "parameters": parameters})


def read_yaml(path: Path) -> Any:
    return yaml.safe_load(path.read_text(encoding="utf-8"))


def paper_study() -> Study:
    return load_study(read_yaml(ROOT / PAPER_CONFIG), ROOT / PAPER_CONFIG)


def load_study(config: Mapping[str, Any], file: Path, downloads: str = "") -> Study:
    """Checks a config, and all that it names. Its paths are tried beside `file` first.

    Instances to download go under the folder `downloads`; by default, the study's own.
    """
    return _Loader(dict(config), file).study(downloads)


class _Loader:
    def __init__(self, config: dict[str, Any], file: Path) -> None:
        self.config, self.file = config, file

    def error(self, cause: str, *keys: str | int) -> InputError:
        """Names the line on which the config has these nested keys, if it does."""
        node, line = yaml.compose(self.file.read_bytes()), ""
        for key in keys:
            if isinstance(node, yaml.MappingNode):
                mark, node = next((p for p in node.value if p[0].value == key), (None, None))
            elif isinstance(node, yaml.SequenceNode) and isinstance(key, int):
                mark = node = dict(enumerate(node.value)).get(key)
            else:
                break
            line = f", line {mark.start_mark.line + 1}" if mark else line
        return InputError(f"{_shown(self.file)}{line}: {cause}")

    def unknown(self, given: Mapping[str, Any], known: list[str], *keys: str | int) -> None:
        for key in given:
            if key not in known:
                close = get_close_matches(str(key), known, 1)
                hint = f"did you mean {close[0]!r}?" if close else f"known: {', '.join(known)}"
                raise self.error(f"unknown key {key!r}; {hint}", *keys, key)

    def validate(self) -> None:
        from jsonschema import Draft202012Validator, exceptions

        schema = read_yaml(ROOT / "config/schema.yaml")
        self.unknown(self.config, list(schema["properties"]))
        if found := exceptions.best_match(Draft202012Validator(schema).iter_errors(self.config)):
            keys = list(found.absolute_path)
            if found.validator == "additionalProperties":
                self.unknown(found.instance, list(found.schema["properties"]), *keys)
            where = "".join(f"{key}: " for key in keys if isinstance(key, str))
            raise self.error(where + found.message, *keys)

    def study(self, downloads: str) -> Study:
        self.validate()
        config = self.config
        name = self.name(config.get("name", self.file.stem), "name")
        # Where the race finds its instance files changes no result.
        settings = {key: value for key, value in config.items() if key != "instance_folder"}
        published = settings == read_yaml(ROOT / PAPER_CONFIG)
        folder = self.folder("paper-changed" if name == "paper" and not published else name)
        problems: dict[str, Problem] = {}
        for i, entry in enumerate(config["instances"]):
            entry = {"file": entry} if isinstance(entry, str) else entry
            key = self.name(entry.get("name", locate(entry["file"]).stem), "instances", i)
            if key.casefold() in map(str.casefold, problems):
                raise self.error(
                    f"two instances are called {key}; give one a `name`", "instances", i
                )
            problems[key] = self.problem(entry, downloads or folder, i)
        algorithms: dict[str, str] = {}
        for i, spec in enumerate(config["algorithms"]):
            if label(spec).casefold() in map(str.casefold, algorithms):
                raise self.error(f"two algorithms are called {label(spec)}", "algorithms", i)
            algorithms[label(spec)] = self.algorithm(spec, i)
        report = config.get("report", "study")
        if report == "paper" and (tuple(problems), tuple(algorithms)) != (KACEM, PAPER):
            raise self.error("`report: paper` needs K1 to K5 and S1 to S7, in order", "report")
        seed, runs = int(config.get("seed", 1)), int(config.get("runs", 20))
        parameters = self.parameters()
        plans = self.find(config["followups"]) if "followups" in config else "config/followups.yaml"
        return Study(
            name, seed, runs, problems, algorithms, parameters, report, folder, plans, published
        )

    def name(self, name: str, *keys: str | int) -> str:
        """Names go into file names, Markdown and spreadsheets, so they are kept harmless."""
        if not _NAME.fullmatch(name) or not name.isprintable():
            raise self.error(
                f"{name!r} cannot be used as a name; add a `name` that starts with a letter or "
                "digit and has only letters, digits, spaces and _ . , + ( ) -",
                *keys,
            )
        return name

    def folder(self, name: str) -> str:
        if "out" not in self.config:
            return f"results/{name}"
        out = Path(self.path(str(self.config["out"]), "out")).expanduser()
        real, own = out.resolve(), ("figures", "notebooks", "data", "src", "results/paper")
        if real == ROOT or any(real.is_relative_to(ROOT / folder) for folder in own):
            raise self.error(f"out={out} would write over the project's own files", "out")
        return _shown(out)

    def path(self, path: str, *keys: str | int) -> str:
        if re.search(r"[{}\n]", path):
            raise self.error(f"{path!r}: Snakemake cannot use a path with braces", *keys)
        return path

    def find(self, path: str, *keys: str | int) -> str:
        given = Path(path).expanduser()
        beside = self.file.parent / given
        return self.path(_shown(beside if beside.exists() else given), *keys)

    def problem(self, entry: dict[str, Any], folder: str, i: int) -> Problem:
        config, file = self.config, entry["file"]
        if not (tins := entry.get("tins", config.get("tins"))):
            raise self.error(f"{file} has no `tins`, and the study has none", "instances", i)
        problem = Problem(file, sorted(map(int, tins)), entry.get("best_known"))
        if file.upper() in KACEM:
            file = os.path.relpath(locate(file), ROOT)
            return problem._replace(file=file)
        if "download" in config and "sha256" in entry and not config.get("instance_folder"):
            target = self.path(f"{folder}/instances/{Path(file).name}", "instances", i)
            url = f"{config['download'].rstrip('/')}/{file}"
            return problem._replace(file=target, url=url, sha256=entry["sha256"])
        file = self.find(os.path.join(config.get("instance_folder") or "", file), "instances", i)
        try:
            read(Path(file))
        except InputError as error:
            raise self.error(str(error), "instances", i) from None
        return problem._replace(file=file)

    def algorithm(self, spec: str, i: int) -> str:
        if spec.upper() in BUILT_IN:
            return spec.upper()
        where, colon, name = spec.rpartition(":")
        if label(spec) in BUILT_IN:
            raise self.error(f"{name} is the name of a built-in algorithm", "algorithms", i)
        if Path(self.find(module := f"{where.replace('.', '/')}.py")).is_file():
            where = module
        spec = (
            (self.find(where, "algorithms", i) if where.endswith(".py") else where) + colon + name
        )
        try:
            resolve(spec)
        except InputError as error:
            raise self.error(str(error), "algorithms", i) from None
        self.name(name, "algorithms", i)
        return spec

    def parameters(self) -> Parameters:
        given = self.config.get("parameters", {})
        self.unknown(given, [field.name for field in fields(Parameters)], "parameters")
        try:
            return Parameters(**given)
        except InputError as error:
            raise self.error(str(error), "parameters", str(error).split()[0]) from None


def _shown(path: Path) -> str:
    """Relative to the checkout if inside it, so that no output names this machine's folders."""
    full = Path(os.path.abspath(path))
    return str(full.relative_to(ROOT) if full.is_relative_to(ROOT) else full)
