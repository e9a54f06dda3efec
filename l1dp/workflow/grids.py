"""Reading sweeps from YAML and expanding them into cells. A mistake names its file and line."""

import inspect
import itertools
import math
import re
import sys
import typing
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import yaml
from pydantic import TypeAdapter, ValidationError

from l1dp import old_names, places
from l1dp.workflow.cell import find_measure, measure_module
from l1dp.workflow.discovery import hint
from l1dp.workflow.fingerprint import BY_NAME, Sources

Profile = Literal["smoke", "quick", "full"]
PROFILES: tuple[Profile, ...] = typing.get_args(Profile)
MAX_CELLS = 10_000
"""The most cells in one sweep."""


@dataclass(frozen=True)
class Sweep:
    """A grid entry as written, and its file."""

    name: str
    entry: Mapping[str, Any]
    file: Path
    line: int = 0
    """Of the claim that generated it, if it is in no grid file."""

    def mistake(self, key: str, message: str) -> ValueError:
        line = self.line or _line_of(self.file, [self.name, *re.findall(r"[^.\[\]]+", str(key))])
        return ValueError(f"{self.file}:{line}: {self.name}{'.' * bool(key)}{key}: {message}")


@dataclass(frozen=True)
class Point:
    """A measure with every parameter filled in, and the modules that it starts from."""

    measure: str
    parameters: Mapping[str, Any]
    modules: tuple[str, ...]


def read_grids(files: Iterable[Path]) -> dict[str, Sweep]:
    """The sweeps of these files, by name."""
    sweeps: dict[str, Sweep] = {}
    for file in files:
        for name, entry in read_yaml(file).items():
            sweep = Sweep(str(name), entry, file)
            if sweep.name in sweeps:
                raise sweep.mistake("", f"{sweeps[sweep.name].file} has this name too: rename one")
            if not isinstance(entry, dict):
                raise sweep.mistake("", "a sweep is a mapping, with a measure and parameters")
            keys = ("measure", "all", *PROFILES)
            for key in entry:
                if key not in keys:
                    raise sweep.mistake(key, f"unknown key{hint(key, keys)}; use {', '.join(keys)}")
            if not isinstance(entry.get("all", {}), dict):
                raise sweep.mistake("all", "must be a mapping from parameters to values")
            sweeps[sweep.name] = sweep
    return sweeps


def override(sweep: Sweep | None, own: Sweep | None) -> Sweep:
    """A user's entry on top of the package's. With another measure, it inherits nothing."""
    if own is None:
        assert sweep
        return sweep
    if sweep is None or own.entry.get("measure") not in (None, sweep.entry.get("measure")):
        return own
    shared = {**sweep.entry.get("all", {}), **own.entry.get("all", {})}
    entry = {**sweep.entry, **own.entry, "all": shared}
    # The user's `all` must also win over the package's blocks, or it would be silently ignored.
    for profile in set(PROFILES) & (sweep.entry.keys() - own.entry.keys()):
        entry[profile] = [
            _without(block, own.entry.get("all", {})) for block in _blocks(sweep, profile).values()
        ]
    return Sweep(own.name, entry, own.file)


def _without(block: Mapping[str, Any], names: Container[str]) -> dict[str, Any]:
    kept = {name: value for name, value in block.items() if name not in names}
    if isinstance(kept.get("along"), dict):
        kept["along"] = _without(kept["along"], names)
    return {name: value for name, value in kept.items() if value != {}}


def expand(sweep: Sweep, profile: Profile, sources: Sources) -> list[Point]:
    """The points of a sweep in the grid's order, checked against the measure's signature."""
    measure = sweep.entry.get("measure")
    module, types, defaults = _signature(sweep, sources)
    # Under either of its names, a measure that moved makes the same cells.
    function = str(measure).rpartition(".")[2]
    stable_name = old_names.first_name(module, function) or str(measure)
    points: list[Point] = []
    by_name = module.startswith("l1dp.") or any(
        f"load_{kind}" in vars(sys.modules[module]) for kind in BY_NAME
    )
    for place, block in _blocks_and_rays(sweep, profile, types):
        axes: dict[str, list[Any]] = {}
        for name, values in {**defaults, **sweep.entry.get("all", {}), **block}.items():
            key = f"{place if name in block else 'all'}.{name}"
            if name not in types:
                known = f"{hint(name, types)}; it takes {', '.join(types) or 'none'}"
                raise sweep.mistake(key, f"{measure} has no such parameter{known}")
            listed = values if isinstance(values, list) else [values]
            adapter = TypeAdapter(types[name])
            axes[name] = [_checked(sweep, key, adapter, value) for value in listed]
            # A Literal lists its own choices, and a project's measure may mean its own methods.
            for value in axes[name] if by_name and name in BY_NAME and types[name] is str else ():
                if not places.find(name, value):
                    guess = hint(value, [each.rpartition(".")[2] for each in places.listed(name)])
                    raise sweep.mistake(key, f"there is no module for the {name} {value!r}{guess}")
        if missing := [name for name in types if name not in axes]:
            raise sweep.mistake(place, f"{measure} also needs {', '.join(missing)}")
        if len(points) + math.prod(map(len, axes.values())) > MAX_CELLS:
            raise sweep.mistake(place, f"over {MAX_CELLS:,} cells: shorten an axis")
        written = [*sweep.entry.get("all", {}), *block, *defaults]
        order = list(dict.fromkeys(written))
        for values in itertools.product(*(axes[name] for name in order)):
            parameters = dict(zip(order, values, strict=True))
            points.append(Point(stable_name, parameters, (module, *sources.named(values))))
    return points


def _blocks(sweep: Sweep, profile: str) -> dict[str, dict[str, Any]]:
    given = sweep.entry.get(profile, {})
    blocks = {profile: given}
    if isinstance(given, list):
        blocks = {f"{profile}[{index}]": block for index, block in enumerate(given)}
    for place, block in blocks.items():
        if not isinstance(block, dict):
            raise sweep.mistake(place, "must map parameters to values, or be [] for no cells")
    return blocks


def _blocks_and_rays(
    sweep: Sweep, profile: Profile, parameters: Container[str]
) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Each block; one with `along` gives a block for each place in its lists, read together."""
    for place, block in _blocks(sweep, profile).items():
        if "along" not in block or "along" in parameters:
            yield place, block
            continue
        ray = block["along"]
        lists = ray.values() if isinstance(ray, dict) else [None]
        if not all(isinstance(one, list) for one in lists) or len(set(map(len, lists))) != 1:
            raise sweep.mistake(f"{place}.along", "must map parameters to lists of equal length")
        for values in zip(*lists, strict=True):
            fixed = {name: value for name, value in block.items() if name != "along"}
            yield place, fixed | {name: [value] for name, value in zip(ray, values, strict=True)}


def _signature(sweep: Sweep, sources: Sources) -> tuple[str, dict[str, Any], dict[str, Any]]:
    """The measure's module, and its parameters' types and defaults."""
    name = sweep.entry.get("measure")
    if not isinstance(name, str):
        raise sweep.mistake("measure", "name a function, such as measures.rates.error")
    module = measure_module(name)
    if not sources.exists(module):
        raise sweep.mistake("measure", f"there is no module {name.rpartition('.')[0]!r}")
    try:
        function = find_measure(name)
    except AttributeError as error:
        raise sweep.mistake("measure", str(error)) from None
    parameters = dict(inspect.signature(function).parameters) if callable(function) else {}
    if not parameters.pop("rng", None):
        raise sweep.mistake("measure", f"{name} is not a measure: it must take rng")
    if not sources.path(module):  # an old name, which may stand for several modules
        module = function.__module__
    hints = typing.get_type_hints(function)
    if bare := [parameter for parameter in (*parameters, "return") if parameter not in hints]:
        raise sweep.mistake("measure", f"{name} needs an annotation on {', '.join(bare)}")
    defaults = {key: p.default for key, p in parameters.items() if p.default is not p.empty}
    return module, {key: hints[key] for key in parameters}, defaults


def _checked(sweep: Sweep, key: str, adapter: TypeAdapter[Any], value: Any) -> Any:
    try:
        checked = adapter.validate_python(value)
    except ValidationError as error:
        problem = error.errors()[0]
        mend = "; write tuples as a list of lists" if problem["type"] == "tuple_type" else ""
        raise sweep.mistake(key, f"{problem['msg']}, not {problem['input']!r}{mend}") from None
    if isinstance(value, bool) != isinstance(checked, bool) or checked != checked:
        raise sweep.mistake(key, f"{value!r} is not a value of this parameter's type")
    return checked


class _Loader(yaml.SafeLoader):
    """YAML in which 1e5 is a number and a repeated key is an error."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = [key for key, _ in node.value]
        for index, key in enumerate(keys):
            if any(key.value == earlier.value for earlier in keys[:index]):
                raise yaml.MarkedYAMLError(None, None, f"{key.value} is repeated", key.start_mark)
        return super().construct_mapping(node, deep)


_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"^[-+]?\d+(\.\d*)?[eE][-+]?\d+$"), list("-+0123456789")
)


def read_yaml(file: Path) -> dict[Any, Any]:
    try:
        with file.open("rb") as stream:
            document = yaml.load(stream, _Loader)
    except yaml.YAMLError as error:
        raise ValueError(f"{file} is not valid YAML: {' '.join(str(error).split())}") from None
    if not isinstance(document, dict | None):
        raise ValueError(f"{file} must map the names of sweeps to their entries")
    return document or {}


def _line_of(file: Path, keys: Sequence[str]) -> int:
    """The line of the last of these nested keys or indices that the file has."""
    node, line = yaml.compose(file.read_bytes(), _Loader), 0
    for key in keys:
        if isinstance(node, yaml.MappingNode):
            found = [(name, value) for name, value in node.value if name.value == key]
        elif isinstance(node, yaml.SequenceNode):
            found = [(item, item) for index, item in enumerate(node.value) if str(index) == key]
        else:
            break
        if not found:
            break
        line, node = found[0][0].start_mark.line, found[0][1]
    return line + 1
