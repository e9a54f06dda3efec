"""Cutting lines of text into rows, so that no row can add or remove another.

proofs/tables.md has the argument.
"""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from l1dp.applications.files.decoding import FilePath
from l1dp.applications.files.headers import Header, filled

KeepBlankRows = bool | Literal["inner"] | None

_OR_MULTILINE = "or if the file is meant so, pass --multiline (multiline=True)"


@dataclass
class Rows:
    """The rows under a header, each with the line that it ends on."""

    path: FilePath
    lines: Iterable[str]
    header: Header
    keep_blank_rows: KeepBlankRows
    multiline: bool
    skipped: int = field(default=0, init=False)
    """The line of a blank row that was skipped without the caller's word, or 0."""

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        width = len(self.header.names)
        waiting: list[int] = []
        for line, row in self._records():
            if (row and row[0].strip().isalnum()) or filled(row):
                if not self._fits(row):
                    raise ValueError(
                        f"{self.path}, line {line}, has {len(row)} fields but the header on line "
                        f"{self.header.line} has {width}; remove notes, and quote any value that "
                        f"holds {self.header.delimiter!r}"
                    )
                if waiting:
                    yield from ((each, [""] * width) for each in waiting)
                    waiting.clear()
                yield line, row
            elif self.keep_blank_rows == "inner":
                waiting.append(line)
            elif self.keep_blank_rows is None:
                self.skipped = self.skipped or line
            elif self.keep_blank_rows:
                yield line, [""] * width
        self.skipped = waiting[0] if waiting else self.skipped

    def _fits(self, row: list[str]) -> bool:
        width = len(self.header.names)
        return len(row) == width or (len(row) > width and not filled(row[width:]))

    def _reader(self, lines: Iterable[str]) -> Iterator[list[str]]:
        delimiter = self.header.delimiter
        return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        """What the lines parse to, less empty lines, unless quotation marks could hide a row."""
        held: list[str] = []

        def remembered() -> Iterator[str]:
            for text in self.lines:
                held.append(text)
                yield text

        cell = rf'(?: *+"(?:[^"]++|"")*+"|[^"{re.escape(self.header.delimiter)}]*+)'
        well_quoted = re.compile(rf"{cell}(?:{re.escape(self.header.delimiter)}{cell})*+[\r\n]*")
        line, stray, spanning = self.header.line, 0, 0
        try:
            for row in self._reader(remembered()):
                first, line = line + 1, line + len(held)
                if '"' in held[0] and not self.multiline:
                    self._require_row_of_its_own(held, row, line)
                    if '"' in "".join(row) and not well_quoted.fullmatch("".join(held)):
                        stray = stray or line
                    spanning = spanning or first * (line > first)
                    if stray and spanning:
                        raise ValueError(
                            f"{self.path} has a stray quotation mark on line {stray}, and a quoted "
                            f"field over several lines from line {spanning}, so its rows are in "
                            f"doubt; quote the first field and double its mark, {_OR_MULTILINE}"
                        )
                if not self._is_empty(held[0]):
                    yield line, row
                held.clear()
        except csv.Error as error:
            message = f"{self.path}, line {line + 1}, has a stray quotation mark: {error}"
            raise ValueError(message) from None

    @property
    def _named(self) -> int:
        """How many columns have a name. Rows can add a nameless one, but have no say in this."""
        return sum(map(bool, self.header.names))

    def _is_empty(self, text: str) -> bool:
        """In a table of one column, an empty line is how a blank field is written."""
        return self._named > 1 and text.isspace() and self.header.delimiter not in text

    def _require_row_of_its_own(self, texts: list[str], row: list[str], line: int) -> None:
        if len(texts) == 1 and _ends_a_quotation(texts[0], row):
            raise ValueError(
                f"{self.path}, line {line}, has a stray quotation mark, as if it ended a field of "
                f"the line above; quote the field and double its mark, {_OR_MULTILINE}"
            )
        self.require_apart(texts, line)

    def require_apart(self, texts: list[str], last: int) -> None:
        """Refuse a record of these lines, `texts`, up to line `last`, if it could hide a row."""
        if any(map(self._could_be_a_row, texts[1:])):
            raise ValueError(
                f"{self.path} has quotation marks on lines {last - len(texts) + 1} and {last} "
                f"that make one field of lines that could be rows; remove or double them, "
                f"{_OR_MULTILINE}"
            )

    def _could_be_a_row(self, text: str) -> bool:
        try:
            row = next(self._reader([text]))
        except csv.Error:
            return False
        if not filled(row):
            return not self._is_empty(text)
        return len(row) >= self._named and not _ends_a_quotation(text, row)


def _ends_a_quotation(text: str, row: list[str]) -> bool:
    """Whether the line looks like the last of a quoted first field, which must stay readable."""
    unquoted = not text.lstrip(" ").startswith('"')
    return unquoted and row[0].endswith('"') and row[0].count('"') % 2 == 1
