"""Table 2, reconstructed: every setting, with its range, its origin and who uses it.

S1 is its genetic algorithm (GA). S2 is invasive weed optimisation (IWO), in which individuals
called *weeds* sow mutated copies called *seeds*. S3 and S4 run several populations, or *islands*,
of one of these, which exchange their best individuals, the *elites*. S5 is IWO with crossover, S6
runs both side by side, and S7 runs them in turns.
"""

import textwrap
from collections.abc import Callable, Mapping
from dataclasses import Field, dataclass, field, fields
from inspect import Parameter, cleandoc, signature
from typing import Any, NamedTuple

from fjsp.errors import InputError, by_value, hint
from fjsp.solver.readings import READINGS

# Where a default comes from. The B claims are the paper's claims about its GA and its IWO.
STATED = "stated in the paper"
EXAMPLE = "the introduction's example"
FITTED = "our choice: fitted to the B claims"
LITERAL = "our choice: nearest to the text"
CHOSEN = "our choice"
AGAINST_TEXT = "our choice: the usual elitism, against the text"

# The algorithms that use a setting.
PAPER = ("S1", "S2", "S3", "S4", "S5", "S6", "S7")
_WITH_GA = ("S1", "S3", "S6", "S7")
_WITH_IWO = ("S2", "S4", "S5", "S6", "S7")
_WITH_ISLANDS = ("S3", "S4")
_WITH_MIGRATION = ("S3", "S4", "S6")

_ORDERED_PAIRS = (
    ("weeds_min", "weeds_max"),
    ("seeds_min", "seeds_max"),
    ("distance_min", "distance_max"),
)

_HELP_WIDTH = 88  # characters


class Contradiction(InputError):
    """Raised for settings that are each in range, but not together."""


def _setting(
    default: Any,
    *,
    allowed: tuple,
    meaning: str,
    origin: str,
    users: tuple[str, ...],
    symbol: str = "",
    details: str = "",
) -> Any:
    """Declare a field of `Parameters`, with what Table 2, the checks and `help` say of it.

    `allowed` is the lowest and highest value of a number, or else every choice. `symbol` is the
    paper's, if its text has one. `origin` says where the default comes from, and `users` names the
    algorithms that the setting affects. `details` are sentences for `help` alone.
    """
    metadata = {
        "allowed": allowed,
        "meaning": f"{symbol}, {meaning}" if symbol else meaning,
        "symbol": symbol,
        "origin": origin,
        "users": users,
        "details": details,
    }
    return field(default=default, metadata=metadata)


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The settings of the paper's algorithms: its Table 2, as we reconstruct it.

    Our copy of the paper lacks that table. The defaults are the *literal* settings, which follow
    its text except that they protect the GA's elite. `Parameters.named` gives our other sets. All
    are given by keyword, and cannot be changed afterwards; `dataclasses.replace` makes a changed
    copy.

    Parameters
    ----------
    {settings}

    Raises
    ------
    InputError
        If a setting has the wrong type or is out of range, or a minimum is above its maximum.

    Examples
    --------
    >>> import fjsp
    >>> parameters = fjsp.Parameters(ga_population=50, tournament_size=3)
    >>> fjsp.solve("K1", "S1", tin=120, parameters=parameters).evaluations
    100
    >>> fjsp.Parameters(ga_population=1)
    Traceback (most recent call last):
        ...
    fjsp.errors.InputError: ga_population must be a whole number from 2 to 5000, not 1
    """

    # The genetic algorithm (section 3.1)
    ga_population: int = _setting(
        100,
        allowed=(2, 5000),
        symbol="Pga",
        meaning="individuals in a GA",
        origin=EXAMPLE,
        users=_WITH_GA,
    )
    tournament_size: int = _setting(
        2,
        allowed=(1, 100),
        meaning="rivals in a tournament",
        origin=FITTED,
        users=_WITH_GA,
    )
    crossover_probability: float = _setting(
        0.9,
        allowed=(0, 1),
        meaning="chance that a pair is crossed",
        origin=FITTED,
        users=(*_WITH_GA, "S5"),
    )
    mutation_probability: float = _setting(
        0.1,
        allowed=(0, 1),
        symbol="Pmut",
        meaning="chance of each of the two mutations",
        details="One redraws machine genes, and the other swaps two operation genes.",
        origin=FITTED,
        users=_WITH_GA,
    )
    mutated_positions: int = _setting(
        1,
        allowed=(1, 1000),
        meaning="genes a machine mutation draws",
        details="It has no effect if `mutation_scope` is 'gene'.",
        origin=FITTED,
        users=_WITH_GA,
    )
    mutation_scope: str = _setting(
        "individual",
        allowed=("individual", "gene"),
        meaning="what Pmut is a chance for",
        origin=LITERAL,
        users=_WITH_GA,
    )
    elite_protected: bool = _setting(
        True,
        allowed=(False, True),
        meaning="whether the elite escapes crossover and mutation",
        details="As Steps 1-3 to 1-5 are written, it does not.",
        origin=AGAINST_TEXT,
        users=_WITH_GA,
    )

    # Invasive weed optimisation (section 3.2)
    weeds_min: int = _setting(
        10,
        allowed=(1, 5000),
        symbol="Pmin",
        meaning="weeds at the start",
        origin=EXAMPLE,
        users=_WITH_IWO,
    )
    weeds_max: int = _setting(
        100,
        allowed=(1, 5000),
        symbol="Pmax",
        meaning="most weeds",
        origin=EXAMPLE,
        users=_WITH_IWO,
    )
    seeds_min: int = _setting(
        1,
        allowed=(1, 50),
        symbol="Smin",
        meaning="seeds of the worst weed",
        origin=EXAMPLE,
        users=_WITH_IWO,
    )
    seeds_max: int = _setting(
        5,
        allowed=(1, 50),
        symbol="Smax",
        meaning="seeds of the best weed",
        origin=EXAMPLE,
        users=_WITH_IWO,
    )
    seeds_when_equal: str = _setting(
        "mean",
        allowed=("min", "mean", "max"),
        meaning="seeds when all makespans are equal",
        details="Each weed then sows Smin, the mean of Smin and Smax, or Smax.",
        origin=CHOSEN,
        users=_WITH_IWO,
    )
    distance_max: int = _setting(
        10,
        allowed=(1, 10_000),
        symbol="Dmax",
        meaning="mutations per seed at the start",
        origin=FITTED,
        users=_WITH_IWO,
    )
    distance_min: int = _setting(
        5,
        allowed=(1, 10_000),
        symbol="Dmin",
        meaning="mutations per seed at the end",
        origin=FITTED,
        users=_WITH_IWO,
    )
    distance_power: float = _setting(
        3.0,
        allowed=(0.1, 10),
        meaning="exponent of Eq. 11",
        details="The higher it is, the sooner the mutations per seed fall toward Dmin.",
        origin=FITTED,
        users=_WITH_IWO,
    )
    seed_mutation: str = _setting(
        "both",
        allowed=("both", "either"),
        meaning="chromosome parts that one mutation touches",
        details="The parts are the machine genes and the operation genes.",
        origin=FITTED,
        users=_WITH_IWO,
    )
    ties: str = _setting(
        "seeds",
        allowed=("seeds", "parents"),
        meaning="who survives at equal makespan",
        origin=FITTED,
        users=_WITH_IWO,
    )
    tied_seeds: str = _setting(
        "first",
        allowed=("first", "last", "random"),
        meaning="which weeds' seeds win a tie",
        origin=CHOSEN,
        users=_WITH_IWO,
    )

    # The multipopulation and parallel structures (sections 3.3 and 3.5)
    islands: int = _setting(
        3,
        allowed=(2, 50),
        meaning="populations",
        origin=STATED,
        users=_WITH_ISLANDS,
    )
    island_size: float = _setting(
        1.0,
        allowed=(0.01, 1),
        meaning="an island's size, as a share of Pga or Pmax",
        origin=LITERAL,
        users=_WITH_ISLANDS,
    )
    migration_interval: int = _setting(
        1,
        allowed=(1, 10**9),
        meaning="iterations between exchanges of elites",
        origin=LITERAL,
        users=_WITH_MIGRATION,
    )
    migrant_replaces: str = _setting(
        "worst",
        allowed=("worst", "random"),
        meaning="who makes room for an elite",
        origin=CHOSEN,
        users=_WITH_MIGRATION,
    )
    migrant_admitted: str = _setting(
        "always",
        allowed=("always", "if_new", "if_better"),
        meaning="when an elite gets in",
        details="'if_new' needs it to have no equal there, and 'if_better' to beat the best there.",
        origin=LITERAL,
        users=_WITH_MIGRATION,
    )

    # The mixed structure (section 3.4)
    children_replace: str = _setting(
        "always",
        allowed=("always", "if_no_worse", "if_among_best"),
        meaning="when a child takes a place",
        details="The place is its parent's, but with 'if_among_best' the best of all stay.",
        origin=LITERAL,
        users=("S5",),
    )

    # The multistage structure (section 3.6)
    iwo_iterations: int = _setting(
        3,
        allowed=(1, 10**6),
        symbol="Iiwo",
        meaning="IWO iterations a round",
        origin=STATED,
        users=("S7",),
    )
    ga_iterations: int = _setting(
        10,
        allowed=(1, 10**6),
        symbol="Iga",
        meaning="GA iterations a round",
        origin=CHOSEN,
        users=("S7",),
    )
    handover_share: float = _setting(
        1 / 3,
        allowed=(0, 1),
        meaning="share of the GA replaced in later rounds",
        origin=STATED,
        users=("S7",),
    )
    hand_back: bool = _setting(
        False,
        allowed=(False, True),
        meaning="whether the GA also hands its best to IWO",
        origin=LITERAL,
        users=("S7",),
    )

    # The measuring of diversity (section 5.2)
    diversity_sample: int = _setting(
        20,
        allowed=(2, 1000),
        symbol="x",
        meaning="individuals in Eq. 18",
        origin=STATED,
        users=PAPER,
    )
    diversity_scope: str = _setting(
        "pooled",
        allowed=("pooled", "each", "first", "last"),
        meaning="how several populations are sampled",
        details="'pooled' takes one sample of all, and 'each' averages a sample of each.",
        origin=CHOSEN,
        users=_WITH_MIGRATION,
    )

    def __post_init__(self) -> None:
        """Refuse settings that are out of range, or that contradict each other."""
        for setting in fields(self):
            value = by_value(getattr(self, setting.name), like=setting.default)
            object.__setattr__(self, setting.name, value)  # the usual way, in a frozen dataclass
            if not _is_allowed(setting, value):
                wanted = _describe_allowed(setting)
                raise InputError(f"{setting.name} must be {wanted}, not {value!r}")
        for minimum, maximum in _ORDERED_PAIRS:
            if getattr(self, minimum) > getattr(self, maximum):
                raise Contradiction(f"{minimum} must not be above {maximum}")

    @classmethod
    def named(cls, reading: str, /, **changes: Any) -> "Parameters":
        """Return the settings of a named reading of the paper, with any changes to them.

        Parameters
        ----------
        reading : {'text', 'literal', 'inferred', 'fitted'}
            'text' follows the paper's steps as they are written. 'literal' equals the defaults, and
            differs from it only in that it protects the GA's elite. 'inferred' best explains the
            paper's results, and draws our figures. 'fitted' drew those of version 0.2.
        **changes
            Settings that take the place of the reading's.

        Returns
        -------
        parameters : Parameters
            The reading's settings, and the defaults for those that it leaves alone.

        Raises
        ------
        InputError
            If there is no such reading, or a change is out of range.

        Examples
        --------
        >>> import fjsp
        >>> parameters = fjsp.Parameters.named("inferred", islands=5)
        >>> parameters.ga_population, parameters.islands
        (150, 5)
        """
        if reading not in READINGS:
            raise InputError(f"no settings are named {reading!r}; {hint(reading, list(READINGS))}")
        settings = READINGS[reading] | changes
        return cls(**settings)

    def used_by(self, algorithm: str) -> dict[str, Any]:
        """Return the settings that can change what an algorithm's runs record.

        Parameters
        ----------
        algorithm : str
            Its name. Any but S1 to S7 might read every setting, and so gets them all.

        Returns
        -------
        dict
            Each such setting's value, by its name.
        """
        return {
            setting.name: getattr(self, setting.name)
            for setting in fields(self)
            if algorithm in setting.metadata["users"] or algorithm not in PAPER
        }


def _is_allowed(setting: Field, value: Any) -> bool:
    """Tell whether a value has a setting's type and is in its range or among its choices.

    An int may stand for a float. Subclasses are refused, so True is no number.
    """
    allowed = setting.metadata["allowed"]
    if setting.type in (int, float):
        lowest, highest = allowed
        return type(value) in (int, setting.type) and lowest <= value <= highest
    return type(value) is setting.type and value in allowed


def _describe_allowed(setting: Field) -> str:
    """Return what a setting may be, in words such as "a number from 0 to 1"."""
    allowed = setting.metadata["allowed"]
    if setting.type in (int, float):
        lowest, highest = allowed
        kind = "a whole number" if setting.type is int else "a number"
        return f"{kind} from {lowest} to {highest}"
    return " or ".join(map(str, allowed))


def _help_entry(setting: Field) -> str:
    """Return a setting's entry for the docstring of `Parameters`, in NumPy's style."""
    about = setting.metadata
    if setting.type is str:
        values = "{" + ", ".join(map(repr, about["allowed"])) + "}"
    elif setting.type is bool:
        values = "bool"
    else:
        values = _describe_allowed(setting)
    heading = f"{setting.name} : {values}, default {setting.default!r}"

    meaning = about["meaning"]
    if not about["symbol"]:  # a symbol keeps its case
        meaning = meaning[0].upper() + meaning[1:]
    users = ", ".join(sorted(about["users"]))
    sentences = [f"{meaning}.", about["details"], f"Used by {users}."]
    description = textwrap.fill(" ".join(filter(None, sentences)), width=_HELP_WIDTH)
    return heading + "\n" + textwrap.indent(description, "    ")


# The list of settings in `help(Parameters)` is made from the fields, so the two cannot differ.
Parameters.__doc__ = cleandoc(Parameters.__doc__ or "").replace(
    "{settings}", "\n".join(map(_help_entry, fields(Parameters)))
)

NAMES = tuple(setting.name for setting in fields(Parameters))


def nearest_reading(parameters: Parameters) -> str:
    """Return the name of the reading from which the fewest of these settings differ."""

    def count_differences(reading: str) -> int:
        named = Parameters.named(reading)
        return sum(getattr(parameters, name) != getattr(named, name) for name in NAMES)

    return min(READINGS, key=count_differences)


def argument_defaults(algorithm: Callable[..., Any]) -> dict[str, Any]:
    """Return the keyword arguments that an algorithm takes after the run, with their defaults.

    An argument without a default has the value `...`.
    """
    arguments_after_run = list(signature(algorithm).parameters.values())[1:]
    defaults = {}
    for argument in arguments_after_run:
        if argument.kind in (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY):
            has_default = argument.default is not Parameter.empty
            defaults[argument.name] = argument.default if has_default else ...
    return defaults


def refuse_plain_search(algorithm: object) -> None:
    """Raise an InputError if an algorithm is a `Search` of plain.py, which has no `Run`."""
    function = getattr(algorithm, "func", algorithm)  # what a `partial` wraps
    if any(base.__module__ == "fjsp.plain" for base in getattr(function, "__mro__", ())):
        raise InputError(
            "plain.Search is for reading and for tests, and cannot run as an algorithm; to change "
            "an operator, override initial, select, cross or mutate in a subclass of fjsp.GA, or "
            "initial or mutate in one of fjsp.IWO"
        )


class SplitSettings(NamedTuple):
    """Settings for an algorithm, by where they go."""

    parameters: dict[str, Any]  # changes to `Parameters`
    arguments: dict[str, Any]  # keyword arguments of the algorithm itself


def split_settings(algorithm: Callable[..., Any], settings: Mapping[str, Any]) -> SplitSettings:
    """Sort settings into those of Table 2 and the algorithm's arguments.

    A name that could be both, or is neither, is refused.
    """
    defaults = argument_defaults(algorithm)
    argument_names = list(defaults)
    kinds = [argument.kind for argument in signature(algorithm).parameters.values()]
    takes_any_keyword = Parameter.VAR_KEYWORD in kinds

    split = SplitSettings(parameters={}, arguments={})
    for name, value in settings.items():
        if name in NAMES and name in argument_names:
            raise InputError(
                f"{name} is both a setting of Table 2 and an argument of this algorithm; "
                f"rename the argument, or read run.parameters.{name}"
            )
        if name in NAMES:
            split.parameters[name] = value
        elif name in argument_names or takes_any_keyword:
            split.arguments[name] = by_value(value, like=defaults.get(name))
        else:
            known = [*argument_names, *NAMES]
            raise InputError(f"{name} is no setting of this algorithm; {hint(name, known)}")
    return split
