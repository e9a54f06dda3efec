"""A class of problems, over which a theorem bounds the error."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from l1dp.problems import Instance, load_instance
from l1dp.verification.rates.directions import Direction
from l1dp.verification.worst_case_search import Knobs

Sizes = Mapping[str, Any]


class Instances(dict[str, str]):
    """A class of problems: the label of each instance, by its name.

    `build(name, sizes, variant)` draws one. `shaped(knobs, sizes, variant)` draws one of a wider
    family, with its description, for the search for the worst. A class with directions `along`
    which it is judged tests one regime of a theorem, and only by its slope.
    """

    def __init__(
        self,
        title: str,
        labels: Mapping[str, str],
        *,
        build: Callable[[str, Sizes, int], Any] | None = None,
        shaped: Callable[[Knobs, Sizes, int], tuple[Any, str]] | None = None,
        along: Sequence[Direction] = (),
    ) -> None:
        super().__init__(labels)
        self.title, self.build, self.shaped, self.along = title, build or _load, shaped, along

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(self.title)

    @classmethod
    def of(cls, given: "Instances | str | Sequence[str]") -> "Instances":
        if isinstance(given, Instances):
            return given
        names = [given] if isinstance(given, str) else given
        return cls(", ".join(names), {name: name for name in names})


def _load(name: str, sizes: Sizes, variant: int) -> Instance:
    return load_instance(name, sizes["dim"], variant)
