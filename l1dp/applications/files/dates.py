"""Dates, as numbers of days since 1970. A time of day is a fraction, and its zone is ignored."""

import datetime
import math
import re
from collections import Counter
from collections.abc import Mapping

OLD_FORMS = (
    "%Y-%m-%d",
    "%Y-%m-%d %H:%M:%S",
    "%Y-%m-%dT%H:%M:%S",
    "%Y%m%d",
    "%m/%d/%Y",
    "%d/%m/%Y",
    "%d.%m.%Y",
    "%Y/%m/%d",
)
"""The forms that a schema of format 2 may name."""

_NAMED = ("%d-%b-%Y", "%d %b %Y", "%d/%b/%Y", "%d%b%Y", "%b %d, %Y", "%b %d %Y", "%Y-%b-%d")
_DAYS = (OLD_FORMS[0], *OLD_FORMS[4:], "%m-%d-%Y", "%d-%m-%Y", "%Y.%m.%d", *_NAMED)
_MONTHS = ("%Y%m", "%Y-%m", "%Y/%m", "%m/%Y", "%b %Y", "%b-%Y")
_TIMES = ("%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M:%S %p")
_ALL = (*_DAYS, *_MONTHS, *_TIMES, *(f"{day} {time}" for day in _DAYS for time in _TIMES))
_SPELT = (*_ALL, *(form.replace("%b", "%B") for form in _ALL))
NEWEST_FORMS = ("%m%d%Y", "%d%m%Y", "%Y%m%d%H%M", "%Y%m%d%H%M%S")
"""The forms that need a schema of format 4."""

FORMS = tuple(dict.fromkeys([*OLD_FORMS, "%Y-%m-%dT%H:%M", *_SPELT, *NEWEST_FORMS]))
"""The ways to write a date or a time. A field's form is the first that reads it."""

ORDERS = ("dmy", "mdy")
COMPACT = FORMS[3]
BARE_DIGITS = (COMPACT, "%Y%m", *NEWEST_FORMS)
_START, _DAY = datetime.datetime(1970, 1, 1), datetime.timedelta(days=1)
FIRST, LAST = (datetime.datetime.min - _START).days, (datetime.datetime.max - _START).days
_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}([ T][0-9]{2}[0-9:.,Z +-]*)?")
_ISO_TIME = re.compile(r"[0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?")
_DIGITS, _LETTERS = re.compile("[0-9]+"), re.compile("[A-Za-z]+")
_RUN_TOGETHER = re.compile("(19|20)[0-9]{4}([0-9]{2}|[0-9]{6}|[0-9]{8})?")
_YEAR_LAST = re.compile("[0-3]?[0-9][0-3][0-9](19|20)[0-9]{2}")
_LONGEST, _EITHER = 40, " or "


def _outline(text: str) -> str:
    """The punctuation, which spares trying every form. Bare digits are told by their number."""
    if text.isdigit():
        return (
            "9" * len(text) if _RUN_TOGETHER.fullmatch(text) or _YEAR_LAST.fullmatch(text) else ""
        )
    return _LETTERS.sub("a", _DIGITS.sub("9", text)) if len(text) <= _LONGEST else ""


_CANDIDATES: dict[str, list[str]] = {}
for _form in FORMS:
    _CANDIDATES.setdefault(_outline(_START.strftime(_form)), []).append(_form)


def has_time(form: str) -> bool:
    """Whether the `form` has a time of day."""
    return "%M" in form


def has_date(form: str) -> bool:
    """Whether the `form` has more than a time of day."""
    return "%Y" in form


def limits(form: str) -> tuple[float, float]:
    """The least and the greatest number that the `form` can write."""
    return (FIRST, LAST) if has_date(form) else (0.0, 86_399 / 86_400)


def readable(form: str) -> tuple[float, float]:
    """The `limits` of what reads back in this `form`. Bare digits must start with 19 or 20."""
    return (days("1900-01-01"), days("2099-12-31")) if form in BARE_DIGITS else limits(form)


def days(value: object, form: str = FORMS[0]) -> float:
    """The date of a `value` written in this `form` or as in ISO 8601; NaN if it is neither."""
    text = _text(value)
    try:
        if has_date(form) and _ISO.fullmatch(text):
            moment = datetime.datetime.fromisoformat(text).replace(tzinfo=None)
        elif not has_date(form) and _ISO_TIME.fullmatch(text):
            moment = datetime.datetime.combine(_START, datetime.time.fromisoformat(text))
        elif form in _CANDIDATES.get(_outline(text), ()):
            moment = datetime.datetime.strptime(text, form)
            # With no mark between them, fields of one digit would let many numbers pass for dates.
            if form in NEWEST_FORMS and (
                moment.strftime(form) != text or not 1900 <= moment.year < 2100
            ):
                return math.nan
            moment = moment if has_date(form) else moment.replace(year=_START.year)
        else:
            return math.nan
    except ValueError:
        return math.nan
    return (moment - _START) / _DAY


def form_of(value: object) -> int:
    """The place in FORMS of the form of a `value`, or their number if it is no date."""
    text = _text(value)
    if _ISO.fullmatch(text) and not math.isnan(days(text)):
        time = "" if len(text) == 10 else text[10] + _TIMES[len(text) > 16]
        return FORMS.index(FORMS[0] + time)
    if _ISO_TIME.fullmatch(text) and not math.isnan(days(text, _TIMES[0])):
        return FORMS.index(_TIMES[len(text) > 5])
    candidates = _CANDIDATES.get(_outline(text), ())
    forms = (form for form in candidates if not math.isnan(days(text, form)))
    return next(map(FORMS.index, forms), len(FORMS))


def in_order(form: str, order: str | None) -> str:
    """The `form` with day and month in this `order`, where it could have either."""
    if order is None:
        return form
    return re.sub("^%[dm]([/-]?)%[dm]", rf"%{order[0]}\1%{order[1]}", form)


def vote(value: object, order: str | None = None) -> str:
    """The forms that read a `value`: one, none, or with no `order` maybe one for each."""
    if (place := form_of(value)) == len(FORMS):
        return ""
    forms = dict.fromkeys(in_order(FORMS[place], each) for each in ([order] if order else ORDERS))
    return _EITHER.join(form for form in forms if not math.isnan(days(value, form)))


def winner(votes: Mapping[str, float], name: object) -> str:
    """The form of the column `name`, by the counts of its fields' `votes`.

    Only fields that can be read in one way settle the order of day and month.
    """
    totals: Counter[str] = Counter()
    for forms, count in votes.items():
        totals.update(dict.fromkeys(forms.split(_EITHER), count))
    best = totals.most_common(1)[0][0]
    rivals = {in_order(best, order) for order in ORDERS}
    if len(rivals & set(votes)) != 1:
        raise ValueError(
            f"the dates of column {name!r} could be day first or month first; say which with "
            "--date-order dmy or --date-order mdy (date_order= in read_table)"
        )
    # A stored time of midnight looks like a bare date.
    timed = (form for form in votes if best == FORMS[0] != form and form.startswith(best))
    return next(timed, best)


def to_the_second(number: float) -> float:
    """This `number` of days, rounded to a second."""
    return (moment_of(number) - _START) / _DAY


def moment_of(number: float) -> datetime.datetime:
    """The date of this `number` of days, to the second."""
    return _START + datetime.timedelta(seconds=round(min(max(number, FIRST), LAST) * 86_400))


def iso_text(moment: datetime.date) -> str:
    """The date of a `moment`, with its time unless that is midnight."""
    return str(moment).removesuffix(" 00:00:00")


def shown(number: float, form: str) -> str:
    """This `number` of days as a schema with that `form` writes it."""
    moment = moment_of(number)
    return iso_text(moment) if has_date(form) else str(moment.time())


def _text(value: object) -> str:
    if isinstance(value, datetime.date):
        return iso_text(value)
    text = " ".join(str(value).split()).removesuffix(".0")
    # A spreadsheet drops the first zero of 01022024.
    return text.zfill(8) if _YEAR_LAST.fullmatch(text) else text
