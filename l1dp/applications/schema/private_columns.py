"""Finding out privately what one column holds. proofs/tables.md lists the stages."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from l1dp.applications.files import amounts, dates, numerals, parsing, steps
from l1dp.applications.files.frames import convert, notation_of
from l1dp.applications.files.numerals import Kind
from l1dp.applications.schema import misfits, shapes
from l1dp.applications.schema.column import DEFAULT_BINS, MISSING, Column
from l1dp.applications.schema.findings import Labels, Numbers, on_grid, shortened
from l1dp.applications.schema.misfits import OTHER, Misfit
from l1dp.numerics import Array
from l1dp.privacy.exact.gaussian import noisy_counts
from l1dp.privacy.histograms import common_labels, sketch

MAX_LABELS = 100
MISFITS_SHARE = 0.15
"""The least share of a column's ρ that counts the fields for which it has no category."""

# Shares for its kind, the form of dates or amounts, common numbers, and steps or distinct numbers.
_KIND_SHARE, _FORM_SHARE, _CODES_SHARE, _DETAIL_SHARE = 0.05, 0.15, 0.2, 0.04
_DECIMALS_SHARE, _RAGGED = 0.02, 0.05
# Marks a number that is counted by its value, and not by how it is written.
_BARE = "="
# In standard deviations: a count that earns a category, and one that stands out among dozens.
_NOTABLE, _SURE = 3.0, 4.0
# Text is free if its common labels hold less than this share of the rows.
_LEAST_LABELLED = 0.2
# Where one of a pair is common, the other is listed unseen.
_PAIRS = [("0", "1"), ("no", "yes"), ("No", "Yes"), ("NO", "YES")]
_PAIRS += [("false", "true"), ("False", "True"), ("FALSE", "TRUE")]


class LeftOut(Exception):
    """Why a column is not in the draft."""


@dataclass
class ColumnDraft:
    """The stages for one column. Each takes its ρ from what is left, so none can overspend.

    Args:
        rho: Its part of ρ.
        delta: Its part of δ.
        needed: Whether it is a target, and so never an identifier.
    """

    series: pd.Series
    rho: float
    delta: float
    rng: Generator
    needed: bool = False
    notes: list[str] = field(default_factory=list, init=False)
    _left: float = field(default=1 - 1e-12, init=False)

    def find(self) -> Labels | Numbers:
        """What the column holds. It raises `LeftOut` if that cannot be told."""
        decimal, rho = notation_of(self.series).decimal, self._spend(_KIND_SHARE)
        kinds = self._each(lambda value: numerals.kind_of(value, decimal)).astype(np.int64)
        counts = noisy_counts(np.bincount(kinds, minlength=len(Kind)), rho, self.rng)
        try:
            return self._with_misfits(self._of_kind(counts, _NOTABLE / math.sqrt(rho)))
        except LeftOut as cause:
            if counts[Kind.BLANK] < max(len(self.series) / 2, _NOTABLE / math.sqrt(rho)):
                raise
            empty = misfits.about(counts[Kind.BLANK], len(self.series))
            raise LeftOut(f"{empty} of it is empty, and {cause}") from None

    def _spend(self, share: float) -> float:
        assert 0 < share <= self._left
        self._left -= share
        return share * self.rho

    def _each(self, read: Callable[[object], Any]) -> Any:
        return convert(self.series, lambda values: np.array([*map(read, values)], dtype=object))

    def _of_kind(self, counts: Array, notable: float) -> Labels | Numbers:
        _, whole, fractional, text, dated, amount = counts
        amount *= amount > notable
        if text > max(whole + fractional + amount, dated):
            return self._labels()
        notation = notation_of(self.series)
        if dated > max(whole + fractional + amount, notable):
            votes = self._forms(lambda value: dates.vote(value, notation.date_order), "dates")
            return self._numbers(dates.winner(votes, self.series.name), None, False)
        if not amount:
            return self._numbers(None, None, bool(fractional <= notable and whole > fractional))
        # A mark in doubt is refused before it can vote.
        convert(self.series, lambda v: numerals.numbers_among(v, replace(notation, unit=None)))
        form = amounts.merged(self._forms(lambda v: numerals.form_of(v, notation), "amounts"))
        return self._numbers(None, str(form), not form.decimals)

    def _forms(self, vote: Callable[[object], str], what: str) -> dict[str, float]:
        """The common ways of writing. One that no row has cannot be among them."""
        self.delta /= 2  # the other half is for the common numbers
        votes = self._common(Counter(self._each(vote)), _FORM_SHARE)[0]
        votes.pop("", None)
        if not votes:
            raise LeftOut(f"too few of its {what} are written alike to find their form")
        return votes

    def _common(self, counts: Mapping[str, int], share: float) -> tuple[dict[str, float], bool]:
        """The common labels by falling noisy count, and whether the rest together are notable."""
        records, rho = len(self.series), self._spend(share)
        noisy = common_labels(counts, records=records, rho=rho, delta=self.delta, rng=self.rng)
        others = records - sum(noisy.values()) > _NOTABLE * math.sqrt(len(noisy) / rho)
        return dict(sorted(noisy.items(), key=lambda item: (-item[1], item[0]))), others

    def _labels(self) -> Labels:
        """Empty fields are counted under the label "", which is never listed."""
        texts = Counter(self._each(parsing.spelling_of))
        return self._listed(self._common(texts, self._left - MISFITS_SHARE)[0])

    def _listed(self, noisy: dict[str, float]) -> Labels:
        for word in [label for label in noisy if label and not parsing.label_of(label)]:
            noisy[""] = noisy.get("", 0) + noisy.pop(word)
            self.notes.append(shapes.taken_as_missing(self.series.name, word))
        spellings: dict[str, str] = {}
        for label in noisy:
            if label not in ("", OTHER, MISSING):
                spellings.setdefault(label.casefold(), label)
        common, filled = list(spellings.values())[:MAX_LABELS], len(self.series) - noisy.get("", 0)
        if not common or sum(noisy[label] for label in common) < _LEAST_LABELLED * filled:
            raise LeftOut(
                "it holds no numbers or dates of a known form, and too few rows share a label"
            )
        paired = _paired(common)
        return Labels(paired, False, "" in noisy, guessed=paired != common)

    def _numbers(self, date: str | None, form: str | None, integer: bool) -> Labels | Numbers:
        notation = notation_of(self.series).of_form(form)
        numbers = convert(self.series, lambda v: numerals.numbers_among(v, notation, date))
        if date:
            integer, numbers = not dates.has_time(date), np.minimum(numbers, dates.limits(date)[1])
            numbers = np.floor(numbers) if integer else np.floor(numbers * 86_400 + 0.5) / 86_400
        known = numbers[np.isfinite(numbers)]
        written = (
            self._each(lambda v: _with_decimals(v, notation))
            if not (date or form)
            else np.full(len(numbers), "")
        )
        spelt, others = self._common(_codes(numbers, written), _CODES_SHARE)
        common: Any = Counter()
        for text in filter(None, spelt):
            common[float(text.removeprefix(_BARE).replace(",", "."))] += spelt[text]
        codes = [code for code, _ in common.most_common()]
        few = not others and len(codes) <= shapes.MAX_CODES
        if numerals.are_codes(spelt, few=few) and not self.needed:
            return self._listed(_as_labels(spelt))
        if not (few and codes):
            decimals = None if date or form else self._decimals()
            spikes = [c for c, n in common.items() if n > shapes.SPIKE * len(numbers)]
            apart = [code for code in codes if code in spikes or _stands_apart(code, codes)]
            if found := self._spread(known, codes, apart, date, shapes.written_step(integer, form)):
                self.notes += [] if date else shapes.undated(self.series.name, found.middle)
                return replace(found, form=form, decimals=decimals)
        integer = integer if date else not any(code % 1 for code in codes)
        counts = {numerals.decimals_of(text) for text in spelt if text}
        decimals = (counts.pop() or None) if len(counts) == 1 else None
        if len(codes) > (0 if date or form else 2 if integer else 1):
            shape: Any = {"form": form, "decimals": decimals}
            return Numbers(sorted(codes), None, codes[0], integer, date, False, **shape)
        if not codes:
            raise LeftOut("too few rows share a number or a range")
        labels = [*map(parsing.label_of, codes)]
        if (paired := _paired(labels)) != labels and self._is_bit(known):
            return Labels(paired, False, False, guessed=True)
        return Labels(labels, False, False)

    def _decimals(self) -> int | None:
        """The count of decimals that nearly every field is written with, if there is one."""
        written = self._each(lambda v: numerals.decimals_of(v) if parsing.label_of(v) else 16)
        rho = self._spend(_DECIMALS_SHARE)
        counts = noisy_counts(np.bincount(written.astype(int), minlength=17), rho, self.rng)[:16]
        (*_, second, first), sure = np.argsort(counts), _SURE / math.sqrt(rho)
        # Where last zeros are dropped, a tenth of the fields are shorter.
        alone = counts[second] < min(sure, _RAGGED * counts[first] + sure / 2) < counts[first] / 2
        return int(first) if first and alone else None

    def _spread(
        self,
        known: Array,
        codes: list[float],
        points: list[float],
        date: str | None,
        least: steps.Grid | None,
    ) -> Numbers | None:
        """The steps and the sketch of the numbers that are no `points`.

        `codes` are all the common numbers, and `least` is the grid if noise hides theirs.
        """
        rest, rho = known[~np.isin(known, points)], self._spend(_DETAIL_SHARE)
        votes = noisy_counts(steps.votes(rest, date), rho, self.rng)
        sure = _SURE / math.sqrt(rho)
        if (
            np.count_nonzero(codes) >= shapes.CODES_FOR_A_STEP
        ):  # they were released, so they are free
            votes += 2 * sure * steps.votes(np.array(codes), date)
        grid = steps.winner(votes, sure, date)
        grid = shapes.writable(grid, date) if date else grid or least
        identifying = grid == steps.Grid(1.0) and not self.needed
        share = self._left - MISFITS_SHARE - _DETAIL_SHARE * identifying
        places = grid.places(rest) if grid else rest
        found = sketch(places, whole=grid is not None, rho=self._spend(share), rng=self.rng)
        if found is None:
            self._left += share * 2 / 3 - 1e-12  # it stopped after the first of its thirds
            return None
        if found.is_coarse(whole=grid is not None):
            self.notes.append(
                f"the range of {self.series.name!r} is unsure, since its rows are few, so many of "
                "its values may come out beyond the real ones; give its `range` in a --schema."
            )
        if identifying:
            distinct = np.array([len(np.unique(known))])
            noisy = noisy_counts(distinct, self._spend(_DETAIL_SHARE), self.rng)[0]
            name, rows = str(self.series.name), len(self.series)
            if shapes.is_identifier(name, rows, noisy, np.ptp(found.cuts)):
                raise LeftOut("it looks like an identifier")
        middle = shortened(found.quantiles(np.array([0.5]))[0], found, grid)
        if grid:
            middle, points = on_grid(middle, grid, date), grid.snapped(np.array(points)).tolist()
        whole = bool(grid and grid.size % 1 == 0 and not any(point % 1 for point in points))
        return Numbers(sorted({*points}), found, middle, whole, date, False, grid)

    def _is_bit(self, numbers: Array) -> bool:
        """Whether the rarer of 0 and 1 outnumbers the numbers that are neither."""
        places = np.where(numbers == 0, 0, np.where(numbers == 1, 1, 2))
        rho = self._spend(self._left - MISFITS_SHARE)
        zeros, ones, others = noisy_counts(np.bincount(places, minlength=3), rho, self.rng)
        return bool(min(zeros, ones) > others)

    def _with_misfits(self, found: Labels | Numbers) -> Labels | Numbers:
        """With a category and a note for each kind of field that is common and has none."""
        rho, rows = self._spend(self._left), len(self.series)
        column = Column(**found.column(DEFAULT_BINS))
        counts = misfits.noisy_misfits(column, self.series, rho, self.rng)
        if counts[Misfit.BLANK] > _NOTABLE / math.sqrt(rho):
            found = replace(found, missing=True)
        for misfit in misfits.possible(column):
            if misfit == Misfit.BLANK or counts[misfit] <= misfits.least_noticed(rows, rho):
                continue
            share, cause = misfits.about(counts[misfit], rows), misfits.CAUSES[misfit]
            if isinstance(found, Numbers) and misfit != Misfit.UNREAD:
                found = found.with_bins(misfit)
                fate = "gets bins" if misfit == Misfit.UNLISTED else "is clamped into its own bin"
            elif isinstance(found, Labels) and not all(map(parsing.is_number, found.common)):
                found, cause = replace(found, others=True), "labels too rare to list"
                fate = f"counts as {OTHER}"
            else:
                found, fate = replace(found, unread=True), "counts as missing"
            self.notes.append(f"{share} of {self.series.name!r} is {cause}, and {fate}.")
        return found


def _stands_apart(code: float, codes: list[float]) -> bool:
    """Whether a common number is far from all the other common ones, like −999 among ages."""
    rest = [other for other in codes if other != code]
    return len(rest) < 2 or bool(min(abs(code - other) for other in rest) > 2 * np.ptp(rest))


def _with_decimals(value: object, notation: numerals.Notation) -> str:
    text = parsing.tidy(str(value)).replace("−", "-") if numerals.decimals_of(value) else ""
    # The other mark would part thousands.
    return text if (notation.decimal or "") in text else ""


def _codes(numbers: Array, written: Any) -> Mapping[str, int]:
    """The count of each number, as it is `written` if that has decimals.

    A field that is no number, or too large to list, counts under "".
    """
    listed = np.abs(numbers) < numerals.LARGEST_WHOLE
    bare = listed & (written == "")
    distinct, counts = np.unique(numbers[bare] + 0.0, return_counts=True)
    found = Counter(written[listed & ~bare].tolist()) + Counter({"": int((~listed).sum())})
    return found | Counter(
        {f"{_BARE}{n!r}": int(c) for n, c in zip(distinct.tolist(), counts, strict=True)}
    )


def _as_labels(spelt: Mapping[str, float]) -> dict[str, float]:
    return {
        parsing.label_of(float(text[1:])) if text[:1] == _BARE else text: count
        for text, count in spelt.items()
    }


def _paired(labels: list[str]) -> list[str]:
    pair = next((pair for pair in _PAIRS if len(labels) == 1 and labels[0] in pair), ())
    return [*dict.fromkeys([*labels, *pair])]
