"""Finding the tables in a grid: titles, headings, rows of data, and the notes below."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

import numpy as np

from lifecheck import limits
from lifecheck.arrays import Floats, Ints
from lifecheck.errors import InputError, listing, quoted
from lifecheck.reading import cells
from lifecheck.reading.cells import Age, Mark
from lifecheck.reading.grid import Grid, is_numeric, letter, too_many_cells

HEAD_ROWS = 200  # headings are looked for this far down
_NOTE = re.compile(r"#|//|\*|(totals?|sum|summe|sources?|notes?|quelle|page|version|generated|exported|end of)\b", re.I)
_PLAIN_COLUMN = re.compile(r"(?:\d{1,9}(?:\.\d{1,12})?\n)*", re.ASCII)
Test = Callable[[str], object]  # a test of a key gives None for a cell that is not one


@dataclass(frozen=True, eq=False)
class Numbers:
    values: Floats  # NaN where blank
    decimals: Ints
    has_unit: bool = False  # the cells carry % or ‰


@dataclass(frozen=True, eq=False)
class Frame:
    """One table of a grid. `header`, `rows` and `notes` are positions in the grid."""

    grid: Grid
    key: int  # the column of ages or terms
    title: str
    header: list[int]
    rows: list[int]
    notes: list[int]  # the other rows: titles, and text among and below the data
    mark: Mark | None = None

    @cached_property
    def _data(self) -> list[list[str]]:
        return list(map(self.grid.rows.__getitem__, self.rows))

    @cached_property
    def _by_column(self) -> list[tuple[str, ...]]:
        if len(self._data) * max(map(len, self._data), default=0) > limits.CELLS:
            raise too_many_cells(self.grid.label)
        return list(zip_longest(*self._data, fillvalue=""))

    @cached_property
    def columns(self) -> list[int]:
        """Those that hold data."""
        return [column for column, texts in enumerate(self._by_column) if any(texts)]

    @cached_property
    def _labels(self) -> dict[int, list[str]]:
        labels: dict[int, list[str]] = {column: [] for column in self.columns}
        for row in self.header:
            spanning = ""
            for column in range(max(self.columns, default=-1) + 1):
                cell = self.grid.cell(row, column)
                if cell or column not in labels or row == self.header[-1]:
                    spanning = cell
                if column in labels and not cells.is_blank(spanning):
                    labels[column].append(" ".join(spanning.split()))
                if column == self.key and not cells.sex(spanning):
                    spanning = ""
        return labels

    def holds_numbers(self, column: int) -> bool:
        return any(map(cells.is_number, self.texts(column)))

    def labels(self, column: int) -> list[str]:
        """A column's headings from top to bottom. One in an upper row spans the empty cells to its right."""
        return self._labels.get(column, [])

    def name(self, column: int) -> str:
        return " ".join(self.labels(column)[-3:]) or f"column {column + 1}"

    def named(self, wanted: str, among: list[int]) -> list[int]:
        """The columns with this heading; failing that, with this letter or number."""
        tests: list[Callable[[int], bool]] = [
            lambda c: wanted == self.name(c) or wanted in self.labels(c),
            lambda c: cells.squeezed(wanted) in map(cells.squeezed, [self.name(c), *self.labels(c)]),
            lambda c: wanted in (letter(c), str(c + 1)),
        ]
        return next((found for test in tests if (found := list(filter(test, among)))), [])

    def choose_column(self, wanted: str | None, among: list[int]) -> int:
        found = among if wanted is None else self.named(wanted, among)
        if len(found) == 1:
            return found[0]
        names = [next(iter(self.labels(c)), "") for c in found or among]
        if len(set(names)) < len(names) or "" in names:
            names = [f"{letter(c)} ({self.name(c)})" for c in found or among]
        cause = f"{len(found)} columns could be meant" if found else f"there is no column {quoted(wanted)}"
        raise InputError(cause, f"Set `column` to one of: {listing(names, 60)}.", self.grid.label)

    def texts(self, column: int) -> list[str]:
        return list(self._by_column[column]) if column < len(self._by_column) else [""] * len(self.rows)

    def place(self, index: int, column: int | None = None) -> str:
        return self.grid.place(self.rows[index], column)

    def where(self, keep: list[bool]) -> "Frame":
        return replace(self, rows=[row for row, kept in zip(self.rows, keep, strict=True) if kept])

    def ages(self, column: int | None = None) -> list[Age]:
        column = self.key if column is None else column
        found = []
        for index, text in enumerate(self.texts(column)):
            age = cells.age(text)
            if age is None:
                cause = f"{quoted(text)} is not an age" if text else "the age is missing"
                raise InputError(cause, "Write an age from 0 to 200, such as 60 or 110+.", self.place(index, column))
            found.append(age)
        return found

    def numbers(self, column: int, counts: bool = False) -> Numbers:
        """A column as numbers. In `counts`, such as survivors, a separator before three digits marks thousands."""
        texts = self.texts(column)
        if self.grid.delimiter == "," and self.mark != "," and _PLAIN_COLUMN.fullmatch("\n".join(texts) + "\n"):
            array = np.array(texts)
            point = np.strings.find(array, ".")
            places = np.where(point < 0, 0, np.strings.str_len(array) - point - 1)
            if ((places != 0) & (places != 3)).any() or self.grid.decimal_mark != ",":
                return Numbers(np.fromiter(map(float, texts), float, len(texts)), places)
        mark = self.mark or self._decimal_mark(column, texts, counts)
        parsed = [cells.number(text, mark) for text in texts]
        units = {found.unit for found in parsed if found and found.value}
        for index, (text, found) in enumerate(zip(texts, parsed, strict=True)):
            if found is None and not cells.is_blank(text):
                mend = f"Write it as a number such as 0{mark}0123, as in the rest of the column."
                raise InputError(f"{quoted(text)} is not a number", mend, self.place(index, column))
            if len(units) > 1 and found and found.value and not found.unit:
                cause = f"{quoted(text)} has no {max(units)} sign, but others in its column do"
                raise InputError(cause, "Write them all in one way.", self.place(index, column))
        values = np.array([found.value if found else np.nan for found in parsed])
        return Numbers(values, np.array([found.decimals if found else 0 for found in parsed]), bool(units - {""}))

    def _decimal_mark(self, column: int, texts: list[str], counts: bool) -> Mark:
        marks = [mark for mark in map(cells.decimal_mark, texts) if mark]
        if marks:
            return "." if marks.count(".") >= marks.count(",") else ","
        doubtful = [i for i, text in enumerate(texts) if cells.number(text, ".") != cells.number(text, ",")]
        if not doubtful or (self.grid.sheet is not None and "," not in texts[doubtful[0]]):
            return "."
        if self.grid.decimal_mark:
            return self.grid.decimal_mark
        comma, semicolons = "," in texts[doubtful[0]], self.grid.delimiter == ";"
        if counts and (comma or semicolons):
            return "." if comma else ","
        if not comma or semicolons:
            return "," if comma else "."
        cause = f"{quoted(texts[doubtful[0]])} could have a decimal comma or a thousands separator"
        raise InputError(cause, "Set `decimal: comma` or `decimal: point`.", self.place(doubtful[0], column))

    def refuse_unheaded(self) -> None:
        """A number with no heading most often means that a cell was split at its decimal comma."""
        for column in self.columns:
            if self.header and column > self.key and not any(self.grid.cell(row, column) for row in self.header):
                for index, text in enumerate(self.texts(column)):
                    if cells.is_number(text):
                        mend = "Give the column a heading; or, if a decimal comma split the number, quote the cell."
                        raise InputError(f"{quoted(text)} stands under no heading", mend, self.place(index, column))
        if self.grid.delimiter == " ":
            for index, row in enumerate(self._data):
                if len(row) != len(self._data[0]) and (len(row) > len(self._data[0]) or len(self._data[0]) > 2):
                    cause = f"this line has {len(row)} cells and the first has {len(self._data[0])}"
                    raise InputError(
                        cause, "Write - for an empty cell, or separate cells with commas.", self.place(index)
                    )


def frames(
    grid: Grid, mark: Mark | None = None, is_label: Test = cells.is_age_label, is_key: Test = cells.age
) -> list[Frame]:
    """The tables of a grid, top to bottom. A new one starts wherever the heading of the key column comes again."""
    key, label_row = _find_key(grid, is_label, is_key)
    found: list[Frame] = []
    above: list[int] = []  # rows since the last row of data
    inside, index = False, -1
    keyed = [*map(is_key, [row[key] if key < len(row) else "" for row in grid.rows]), None]
    while (index := index + 1) < len(grid.rows):
        row, cell = grid.rows[index], grid.cell(index, key)
        if inside and not above and keyed[index]:  # a run of plain rows, taken all at once
            found[-1].rows.extend(range(index, end := keyed.index(None, index)))
            index = end - 1
            continue
        if not any(row):
            continue
        if inside and is_label(cell) and _data_follows(grid, index, key, is_key):
            inside = False
        elif inside and (is_key(cell) or not _is_note(row)) and not _heads_next(grid, index, key, is_label):
            found[-1].notes.extend(above)
            found[-1].rows.append(index)
            above = []
            continue
        elif not inside and index > label_row and _starts_data(row, key, is_label, is_key, label_row >= 0):
            header = _header(grid, above, key, is_label)
            titles = [row for row in above if row not in header]
            found.append(Frame(grid, key, _title(grid, titles), header, [index], titles, mark))
            above, inside = [], True
            continue
        above.append(index)
    if not found:
        raise InputError(
            "no rows of numbers were found", "Give a row of headings, then a row for each age.", grid.label
        )
    found[-1].notes.extend(above)
    return found


def _data_follows(grid: Grid, label_row: int, column: int, is_key: Test) -> int:
    """The first row of data under a heading, or 0."""
    for index in range(label_row + 1, min(label_row + 40, len(grid.rows))):
        if is_key(grid.cell(index, column)):
            return index
    return 0


def _find_key(grid: Grid, is_label: Test, is_key: Test) -> tuple[int, int]:
    """The key column, and the row of its heading (-1 if it has none)."""
    labelled: list[tuple[int, int, int]] = []
    for index, row in enumerate(grid.rows[:HEAD_ROWS]):
        if labelled and index > max(first for _, _, first in labelled):
            break
        for column, cell in enumerate(row[:100]):
            first = _data_follows(grid, index, column, is_key) if cell and is_label(cell) else 0
            # A heading such as "Female age" may stand over a row of second ages, beside the true key column.
            if first and not (first + 1 < len(grid.rows) and _ages_start_left(grid, first, column, is_key)):
                labelled.append((column, index, first))
    headed = [found for found in labelled if sum(map(bool, grid.rows[found[1]])) > 1] or labelled
    if headed:
        return min(headed)[:2]
    rows = [row for row in grid.rows[:HEAD_ROWS] if sum(is_numeric(c) or bool(is_key(c)) for c in row[:100]) >= 2]
    counts = [sum(c < len(row) and bool(is_key(row[c])) for row in rows) for c in range(20)]
    return next((column for column, count in enumerate(counts) if 2 * count >= len(rows) or count > 9), 0), -1


def _ages_start_left(grid: Grid, row: int, column: int, is_key: Test) -> bool:
    across = [cell for cell in grid.rows[row][column:] if cell]
    return all(cell.isdigit() for cell in across) and any(
        not is_key(grid.cell(row, left)) and grid.cell(row + 1, left).isdigit() for left in range(column)
    )


def _starts_data(row: list[str], key: int, is_label: Test, is_key: Test, headed: bool) -> bool:
    """A first row whose age is damaged must be taken as data, to be refused, and not lost among the headings."""
    cell = row[key] if key < len(row) else ""
    others = [other for column, other in enumerate(row) if column != key and other]
    if is_key(cell):
        return headed or bool(others)
    if is_label(cell) or (_NOTE.match(next(filter(None, row))) and not cell.startswith("#")):
        return False
    numbers = [other for other in others if cells.is_number(other)]
    if headed and is_key is cells.age and numbers:
        across = len(numbers) > 1 and all(
            re.fullmatch(r"\d{1,4}|.*%", text) for text in numbers
        )  # ages, years or rates
        return not across and not cell.startswith("# ")
    named = bool(cell) and not re.search(r"\d", cell)  # a parameter, such as a curve's last liquid point
    return not named and any(re.search(r"[.,]\d", text) and "%" not in text for text in numbers)


def _heads_next(grid: Grid, index: int, key: int, is_label: Test) -> bool:
    """Whether this row is an upper heading of a table that starts just below."""
    below = range(index + 1, min(index + 3, len(grid.rows)))
    fractions = any(re.search(r"\d[.,]\d+$", cell) for cell in grid.rows[index])
    return not grid.cell(index, key) and not fractions and any(is_label(grid.cell(row, key)) for row in below)


def _is_note(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    text = " ".join(filled)
    if _NOTE.match(text) or not re.search(r"\d", text):
        return True
    words = len(re.findall(r"[^\W\d]{3,}", text))
    ends_in_rate = words < 6 and re.search(r"\d[.,]\d+$", text)
    return words >= 2 and not ends_in_rate and not any(map(is_numeric, filled[1:]))


def _header(grid: Grid, above: list[int], key: int, is_label: Test) -> list[int]:
    """The rows of headings, among the rows above the data."""
    labels = [row for row in above if is_label(grid.cell(row, key)) and sum(map(bool, grid.rows[row])) > 1]
    header = [
        row for row in above if labels and row >= labels[-1] and any(grid.rows[row][key + 1 :] + grid.rows[row][:key])
    ]
    for row in reversed([row for row in above if not header or row < header[0]]):
        own, first = grid.cell(row, key), next(filter(None, grid.rows[row]))
        beside = any(grid.rows[row][key + 1 :]) and not first.startswith("#") and not first.endswith(":")
        if not beside and not header and not labels:  # a subheading, or a parameter with no values
            continue
        if not beside or (header and header[0] - row > 1):
            break
        if header and labels and own and not (is_label(own) or len(own.split()) == 1):
            break
        header.insert(0, row)
    return header


def _title(grid: Grid, rows: list[int]) -> str:
    lines = [", ".join(cell for cell in grid.rows[row] if cell).lstrip("# ") for row in rows]
    lines = [re.sub(r"(?<=\d), (?=000)", ",", line) for line in lines]  # "per 1,000", split as two cells
    return " ".join("; ".join(lines[:3] + lines[3:][-1:]).split())[:400]
