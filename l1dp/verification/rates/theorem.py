"""A rate theorem, stated as data. Its sweeps, and its judge, follow from the statement."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from l1dp import places
from l1dp.verification.claim import Claim, ClaimPart, Evidence, Findings
from l1dp.verification.rates.directions import Direction, usual_directions
from l1dp.verification.rates.instances import Instances
from l1dp.verification.rates.orders import Order
from l1dp.verification.rates.runs import Broken, Run
from l1dp.verification.rates.setting import Expression

BUDGETS = {"smoke": 0.02, "quick": 2.5, "full": 5.0}
"""What one search aims to spend in each profile, in seconds as `Run.cost` counts them."""

JUDGE = "l1dp.verification.rates.theorem_judge"


@dataclass(frozen=True, kw_only=True)
class RateTheorem(Claim):
    """The claim that a method's expected error is at most a constant times a rate.

    A search chooses the sizes and the runs, along n, along nε as ε falls, and along d. It also
    holds the error to the method's explicit bound, if that has one. It takes `id`, `title`,
    `statement`, `errata`, `printed` and `cause` as a `Claim` does.

    Args:
        method: The name of the method. Its schedules need `steps`, by which cost is counted.
        rates: For each class of problems, its rate: a function of a `Setting`, which may return a
            tuple of terms. A class is an instance's name, or a tuple of names.
        twins: Broken versions of the method, by name. Each must miss the rate, or the bound.
            The rate with ε dropped is a control too.
        along: The rays to judge, among "n", "epsilon" and "dim".
        dim: The dimension along n and along ε.
        quantile: If given, such as 0.99, that quantile of the error is held to the rate too.
        as_printed: The method or the rate as the text prints it, as a further control.
        plan: Replaces the method's `plan`, as for the schedule of a proof.
        orders: For each class, the explicit bound on the proof's schedule, whose order is checked.
        terms: `terms(constants, schedule)` gives each term of the proof's bound, by name.
        tail: A probability, and a function like `bound` for the level exceeded that rarely.
        transcription: A measure that returns an `Agreement`.
        proof_steps: A measure that follows the proof along `runs` paths.
        by_entropy: Whether growth in d is held to the proof's relative entropy, not to its limit ℓ.
        notes: Paragraphs for its section of the report.
        runner: Replaces `Run`, for an algorithm that is no `Method`.
        directions: Replaces the usual rays, for a `runner` with other sizes.
        part_of: The id of the claim or study that it adds its findings to.
        stem: Starts the names of its sweeps. By default it is the id.
    """

    method: str
    rates: Mapping[Any, Expression]
    twins: Sequence[Any] = ()
    along: Sequence[str] = ("n", "epsilon", "dim")
    dim: int = 8
    quantile: float | None = None
    as_printed: Broken | None = None
    plan: Callable[..., Any] | None = None
    orders: Mapping[Instances, Order] = field(default_factory=dict)
    terms: Callable[[Any, Any], Mapping[str, float]] | None = None
    tail: tuple[float, Callable[..., float]] | None = None
    transcription: Callable[..., Any] | None = None
    proof_steps: Callable[..., Any] | None = None
    by_entropy: bool = False
    notes: Sequence[str] = ()
    runner: Any = Run
    directions: Sequence[Direction] = ()
    part_of: str = ""
    stem: str = ""
    sweeps: Sequence[str] = field(init=False, default=())
    judge: Callable[[Evidence], Findings] = field(init=False, default=Findings)  # type: ignore[assignment]

    def __post_init__(self) -> None:
        def settle(name: str, value: Any) -> None:
            object.__setattr__(self, name, value)

        known = {each.key: each for each in usual_directions(self.dim)}
        if unknown := [key for key in self.along if key not in known]:
            raise ValueError(f"along takes {', '.join(map(repr, known))}, not {unknown[0]!r}")
        if not self.rates or isinstance(self.twins, str):
            raise ValueError("rates needs a class of problems, and twins is a list of names")
        named = [("method", twin) for twin in self.twins if isinstance(twin, str)]
        for given in (given for given in self.rates if not isinstance(given, Instances)):
            named += [("instance", name) for name in Instances.of(given)]
        for kind, name in [("method", self.method), *named]:
            if not places.find(kind, name):
                raise ValueError(f"there is no module for the {kind} {name!r}")
        settle("rates", {Instances.of(given): rate for given, rate in self.rates.items()})
        settle("twins", [Broken.of(twin) for twin in self.twins])
        settle("directions", self.directions or [known[key] for key in self.along])
        settle("stem", self.stem or self.id)
        settle("theorem", self)
        settle("sweeps", [])
        # Loaded by name, so that no cell depends on the judge or its captions.
        settle("judge", lambda evidence: import_module(JUDGE).judge(self, evidence))
        super().__post_init__()
        settle("sweeps", list(self.grids))

    @property
    def controls(self) -> list[Broken]:
        """The twins, and the form that is printed."""
        return [*self.twins, *filter(None, [self.as_printed])]

    def searches(self) -> list[tuple[Instances, Direction]]:
        """Each class of problems, with each direction in which it is judged."""
        return [(of, each) for of in self.rates for each in of.along or self.directions]

    def sweep(self, of: Instances, along: str, quantile: bool = False) -> str:
        """The name of the sweep that searches one class in one direction.

        Args:
            of: The class of problems.
            along: The direction's key, such as "n".
            quantile: Whether it is the search for the quantile, and not for the mean.
        """
        title = re.sub(r"[^a-z0-9]+", "-", of.title.lower()).strip("-")
        return f"{self.stem}-{title}-along-{along}{'-quantile' * quantile}"

    def controls_on(self, of: Instances, along: str) -> list[Broken]:
        """The controls that are run on one class in one direction."""
        first = next(iter(self.rates))
        alike = [each for each in self.controls if each.along == along]
        return [each for each in alike if (each.on or first).title == of.title]

    @property
    def part(self) -> ClaimPart:
        """It, as a part of another claim or study."""
        names = {name: getattr(self, name) for name in ("title", "statement", "sweeps", "judge")}
        part = ClaimPart(of=self.part_of, **names)
        vars(part).update(origin=self.origin, grids=self.grids, theorem=self)
        return part

    @property
    def grids(self) -> dict[str, dict[str, Any]]:  # type: ignore[override]
        """Its sweeps, as a grid file would have them."""
        shared = {"module": self.module, "theorem": self.id, "method": self.method}

        def entry(measure: str, profiles: Sequence[str], **parameters: Any) -> dict[str, Any]:
            blocks = {
                name: {"budget": budget, "depth": name} if name in profiles else []
                for name, budget in BUDGETS.items()
            }
            return {"measure": f"{__package__}.{measure}", "all": shared | parameters, **blocks}

        grids = {}
        for of, direction in self.searches():
            key, usual = direction.key, not of.along
            where: Any = {"of": of.title, "direction": key}
            profiles = list(BUDGETS)[key != self.directions[0].key :]
            grids[self.sweep(of, key)] = entry("theorem_measure.search", profiles, **where)
            if self.quantile and usual:
                profiles = ["quick", "full"][key != self.directions[0].key :]
                grids[self.sweep(of, key, quantile=True)] = entry(
                    "theorem_measure.search", profiles, **where, quantile=self.quantile
                )
        if self.terms:
            grids[f"{self.stem}-terms"] = entry("terms_measure.leading", list(BUDGETS))
        if self.transcription:
            grids[f"{self.stem}-faithful"] = {"measure": _name(self.transcription)}
        if self.proof_steps:
            runs = {"all": {"runs": 16}, "full": {"runs": 400}}
            grids[f"paths-{self.stem}"] = {"measure": _name(self.proof_steps), **runs}
        return grids


def _name(measure: Callable[..., Any]) -> str:
    return f"{measure.__module__}.{measure.__name__}"


def find_theorem(module: str, name: str) -> RateTheorem:
    """The theorem with this id, which a module holds alone or in a list, a tuple or a dict."""
    for value in vars(import_module(module)).values():
        held = list(value.values()) if isinstance(value, dict) else value
        for entry in held if isinstance(held, list | tuple) else [held]:
            if isinstance(entry, RateTheorem) and entry.id == name:
                return entry
    raise ValueError(f"the module {module} has no RateTheorem with the id {name!r}")
