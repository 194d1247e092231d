"""What the user asked Snakemake for: which targets, and which config."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from snakemake.cli import get_argument_parser
from snakemake.settings.types import ConfigSettings, DAGSettings
from snakemake.utils import update_config

from fjsp import released
from fjsp.experiment.config import PAPER_CONFIG
from fjsp.experiment.config_overrides import with_schema_types
from fjsp.experiment.yaml_files import read_yaml
from fjsp.locations import short_path
from workflow.job_cache import EVERYTHING


def requested_targets(arguments: Sequence[str]) -> list[str]:
    """Return the rules and files that a Snakemake command with these arguments is to make.

    Some rules depend on the targets, but Snakemake reveals them only after all rules are defined.
    So its parser reads the arguments once more.
    """
    options, _ = get_argument_parser().parse_known_args(list(arguments))
    targets = list(options.targets or ["all"])
    for named_by_option in (options.until, options.forcerun, options.prioritize):
        targets += named_by_option or []  # Snakemake makes these too
    # A target may be given by the name that it had in an earlier release.
    return [released.TARGETS.get(target, target) for target in targets]


def forced_jobs(settings: DAGSettings) -> list[str]:
    """Return the rules and files whose runs the user wants computed again, and not reused."""
    forced = [*settings.forcerun, *(settings.targets if settings.forcetargets else [])]
    if settings.forceall:
        forced.append(EVERYTHING)
    return [short_path(name) for name in forced]


def requested_config(config: Mapping[str, Any], given: ConfigSettings) -> dict[str, Any]:
    """Return the values of the files after --configfile, or else of the paper's config.

    `given` has those files and the keys after --config, which override them. `config` is what
    Snakemake itself made of both. A config file of the user's stands alone: the paper's is
    not merged in.
    """
    # The files are read again, since Snakemake overlooks a repeated key, and takes 1e4 for text.
    values: dict[str, Any] = {}
    for file in given.configfiles:
        update_config(values, read_yaml(Path(file)))
    if "__use_yte__" in values:  # a template, which only Snakemake can fill in
        values = dict(config)
    update_config(values, with_schema_types(given.config, given.config_args or []))
    return values if given.configfiles else read_yaml(PAPER_CONFIG) | values
