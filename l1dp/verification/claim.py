"""What a claim is. Any `Claim`, `ClaimPart` or `Study` at the top of a claims module is found.

A *measure* is a function `measure(*, rng, <parameters>) -> <a dataclass>`. A *sweep*, in a
grid file, names a measure and its parameters; each combination is one *cell*, run as one
job. A *judge* turns the cells of its sweeps into findings, and simulates nothing.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any, Generic, NamedTuple, TypeVar

from l1dp.verification.exhibits import Figure, Table
from l1dp.verification.verdicts import Check

Result = TypeVar("Result")


@dataclass(frozen=True)
class Cell(Generic[Result]):
    """One job of a sweep: a measure's parameters, and what it returned.

    Args:
        parameters: Each argument by name, defaults included. `cell["n"]` reads one.
        result: The dataclass that the measure returned.
    """

    parameters: Mapping[str, Any]
    result: Result

    def __getitem__(self, parameter: str) -> Any:
        return self.parameters[parameter]


@dataclass(frozen=True)
class Evidence:
    """The measurements that a judge is given.

    Args:
        sweeps: The cells of each sweep in the grid's order, by the sweep's name.
    """

    sweeps: Mapping[str, Sequence[Cell[Any]]]

    def cells(self, sweep: str, result_type: type[Result], **where: Any) -> list[Cell[Result]]:
        """The cells of a sweep whose parameters match `where`.

        Args:
            sweep: The name of one of the claim's sweeps.
            result_type: The class that the sweep's measure returns. Any other raises TypeError.
            **where: Values that parameters must equal, such as `dim=16`.
        """
        if sweep not in self.sweeps:
            raise KeyError(f"the judge reads the sweep {sweep!r}: add it to its claim's sweeps")
        cells = self.sweeps[sweep]
        if not all(isinstance(cell.result, result_type) for cell in cells):
            raise TypeError(f"the measure of sweep {sweep!r} does not return {result_type}")
        return [cell for cell in cells if all(cell[key] == value for key, value in where.items())]


@dataclass(frozen=True, kw_only=True)
class Findings:
    """What a judge returns: the checks that decide a verdict, and what the report shows.

    Args:
        controls: Checks of deliberately broken variants, which must come out refuted. No claim is
            supported without one.
        notes: Its paragraphs of text.
        headline: Numbers that the docs quote, by name.
        as_printed: Checks of the printed text, where it differs from the corrected statement.
    """

    checks: Sequence[Check] = ()
    controls: Sequence[Check] = ()
    figures: Sequence[Figure] = ()
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()
    headline: Mapping[str, float] = field(default_factory=dict)
    as_printed: Sequence[Check] = ()

    def titled(self, title: str) -> "Findings":
        """A copy with a title before the name of each check and control.

        Args:
            title: The text to put before a colon. If it is empty, the names stay as they are.
        """

        def renamed(checks: Sequence[Check]) -> list[Check]:
            return [replace(c, name=f"{title}: {c.name}") if title else c for c in checks]

        return replace(self, checks=renamed(self.checks), controls=renamed(self.controls))


def combine(*parts: Findings) -> Findings:
    """All these findings as one."""
    listed: dict[str, Any] = {
        key: [entry for part in parts for entry in getattr(part, key)]
        for key in vars(Findings())
        if key != "headline"
    }
    headline = {name: value for part in parts for name, value in part.headline.items()}
    return Findings(**listed, headline=headline)


Judge = Callable[[Evidence], Findings]


class Erratum(NamedTuple):
    """A slip in a paper's text.

    Args:
        survives: Whether the result holds once the slip is corrected.
        kind: "typo", "constant", "missing hypothesis" or "slip in a proof".
    """

    id: str
    where: str
    printed: str
    right: str
    survives: str
    kind: str = "typo"


class Declaration:
    """Remembers the file and line at which it was written, so that an error can name them."""

    origin: tuple[str, int]
    module: str
    grids: Mapping[str, Mapping[str, Any]] = MappingProxyType({})
    """Sweeps of its own, which no grid file need hold."""

    def __post_init__(self) -> None:
        frame = inspect.currentframe()
        # Past this method come the generated __init__, and perhaps dataclasses.replace.
        own = __name__, type(self).__module__, "dataclasses"
        while frame and frame.f_globals.get("__name__") in own:
            frame = frame.f_back
        origin = (frame.f_code.co_filename, frame.f_lineno) if frame else ("", 0)
        vars(self).update(origin=origin, module=frame.f_globals.get("__name__") if frame else "")
        if isinstance(vars(self)["sweeps"], str):
            raise TypeError("sweeps must be a list of names, not one string")


@dataclass(frozen=True, kw_only=True)
class Claim(Declaration):
    """A statement of a paper, and how to judge it.

    Args:
        id: The short name that selects it on the command line and names its files.
        statement: The statement in its corrected form, with formulas between dollar signs.
        sweeps: The names of the sweeps, in the grid files, whose cells the judge reads.
        judge: `judge(evidence)` turns those cells into `Findings`, and simulates nothing.
        errata: The ids of the errata that bear on it, such as "E5".
        printed: How the printed text differs, and whether its statement or only its proof slips.
        cause: The erratum that the checks of the printed text put to the test.
    """

    id: str
    title: str
    statement: str
    sweeps: Sequence[str]
    judge: Judge
    errata: Sequence[str] = ()
    printed: str = ""
    cause: Erratum | None = None


@dataclass(frozen=True, kw_only=True)
class ClaimPart(Declaration):
    """More findings for a claim or a study, kept in another module.

    Args:
        of: The id of that claim or study.
        title: If given, it starts the names of this part's checks.
        statement: If given, a paragraph to add to the statement of the whole.
    """

    of: str
    sweeps: Sequence[str]
    judge: Judge
    title: str = ""
    statement: str = ""


@dataclass(frozen=True, kw_only=True)
class Study(Declaration):
    """A section of the report that measures something the paper does not claim.

    Args:
        extra: Maps a module that it needs to the optional extra that installs it. Without the
            module, the study is listed as skipped.
        former_ids: Earlier ids, each of which selects it too.
    """

    id: str
    title: str
    statement: str
    sweeps: Sequence[str]
    judge: Judge
    extra: Mapping[str, str] = field(default_factory=dict)
    former_ids: Sequence[str] = ()
