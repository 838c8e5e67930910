"""Array types, and the grouping of equal rows."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Index = Ints | slice

SNAP = 1e-9  # an age or a time this close to a whole number is that number


def split(value: Floats) -> tuple[Ints, Floats]:
    """Whole and fractional parts."""
    whole = np.floor(value + SNAP)
    part = value - whole
    return whole.astype(np.int64), np.where(part < SNAP, 0.0, part)


def is_whole(value: Floats, within: float = SNAP) -> Bools:
    """Infinity counts as whole."""
    if value.ndim == 1 and len(value) > 1 and not value.strides[0]:
        return np.full(len(value), is_whole(value[:1], within)[0])
    with np.errstate(invalid="ignore"):
        return ~(np.abs(value - np.rint(value)) > within)


def is_constant(column: NDArray[Any]) -> bool:
    return column.strides[0] == 0 or bool((column == column[0]).all())


def row_keys(*columns: NDArray[Any]) -> Ints:
    """Small integers that sort as the rows do, and are equal where every column is equal."""
    key, size = np.zeros(len(columns[0]), np.int64), 1
    for column in columns:
        if is_constant(column):
            continue
        low = float(column.min())
        width = float(column.max()) - low + 1
        if width < 4096 and (column.dtype.kind != "f" or (column == np.rint(column)).all()):
            codes, count = (column - low).astype(np.int64), int(width)
        else:
            values, codes = np.unique(column, return_inverse=True)
            count = len(values)
        key, size = key * count + codes, size * count
        if size > 2**31:
            key, size = np.unique(key, return_inverse=True)[1], len(key)
    return key


def sort_order(key: Ints) -> Ints:
    return np.argsort(key.astype(np.uint16) if key.max() < 2**16 else key, kind="stable")  # 16 bits sort by radix


def distinct(*columns: NDArray[Any]) -> tuple[Ints, Ints]:
    """One row of each kind, and for every row the number of its kind."""
    key = row_keys(*columns)
    order = sort_order(key)
    starts = np.concatenate([[True], np.diff(key[order]) != 0])
    kind = np.empty_like(order)
    kind[order] = np.cumsum(starts) - 1
    return order[starts], kind


def groups(*columns: NDArray[Any]) -> list[Ints]:
    """The rows of each kind."""
    key = row_keys(*columns)
    if not key.any():
        return [np.arange(len(key))]
    order = sort_order(key)
    return np.split(order, np.flatnonzero(np.diff(key[order])) + 1)


def kinds_of_text(texts: NDArray[Any]) -> tuple[list[str], Ints]:
    """The distinct texts, and each cell's position among them. A few names are found quicker than by sorting."""
    flat, names = texts.astype(str, copy=False).reshape(-1), list[str]()
    kind = np.full(len(flat), -1)
    while len(flat) and len(names) < 8 and kind[first := int(kind.argmin())] < 0:
        kind[flat == flat[first]] = len(names)
        names.append(str(flat[first]))
    if len(names) == 8:
        found, kind = np.unique(flat, return_inverse=True)
        names = found.tolist()
    return names, kind.reshape(texts.shape)


def chunks(rows: int, width: int, cells: int) -> Iterator[slice]:
    """Slices of rows, each of about `cells` cells at `width` cells a row."""
    step = max(1, cells // max(1, width))
    return (slice(start, start + step) for start in range(0, rows, step))


def round_half_up(value: Floats, decimals: int | Ints) -> Floats:
    """Round as on paper. The nudge lifts a decimal tie that binary arithmetic left just short."""
    scale = 10.0**decimals
    return np.asarray(np.floor(value * scale * (1 + 2e-14) + 0.5) / scale)


def error_pct(value: Floats, exact: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(exact != 0, 100 * (value / exact - 1), np.nan)
