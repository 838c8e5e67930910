"""Warnings for results that rest on the end of a table or of a curve."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from lifecheck.arrays import Floats, distinct, error_pct
from lifecheck.errors import InputError, counted
from lifecheck.mortality.life import Mortality
from lifecheck.valuation.annuity import annuities
from lifecheck.valuation.contracts import Contracts
from lifecheck.valuation.interest import Curve

MATERIAL_PCT = 0.1


def _moved(values: Floats, other: Floats, describe: Callable[[int], str]) -> tuple[str, str, str] | None:
    moves = np.abs(np.nan_to_num(error_pct(other, values)))
    if not (moves > MATERIAL_PCT).any():
        return None
    row, count = int(moves.argmax()), counted(int((moves > MATERIAL_PCT).sum()), "value")
    digits = 2 if abs(other[row] - values[row]) > 0.05 else 4
    lead = f"moves {count} by more than {MATERIAL_PCT}%, most of all {describe(row)}"
    return lead, f"{values[row]:.{digits}f}", f"{other[row]:.{digits}f}"


def _may_move(contracts: Contracts, values: Floats, continued: Sequence[Mortality], curve: Curve | None) -> bool:
    """A quick look at many contracts. Of those that differ only in interest, the lowest rate feels the far end most."""
    if len(contracts) < 1000 or np.isnan(contracts.interest).any():
        return True
    first, kind = distinct(*(column for key, column in contracts.columns().items() if key != "interest"))
    lowest = np.full(len(first), np.inf)
    np.minimum.at(lowest, kind, contracts.interest)
    rows = np.flatnonzero(contracts.interest == lowest[kind])
    moves = error_pct(annuities(contracts.take(rows), continued, curve), values[rows])
    return bool((np.abs(moves) > MATERIAL_PCT / 2).any())


def closing_warning(
    contracts: Contracts,
    values: Floats,
    lives: Sequence[Mortality],
    curve: Curve | None,
    describe: Callable[[int], str],
) -> list[str]:
    continued = [life.continued() for life in lives]
    try:
        if not _may_move(contracts, values, continued, curve):
            return []
        moved = _moved(values, annuities(contracts, continued, curve), describe)
    except InputError:  # the tables cannot be carried on
        return []
    if moved is None:
        return []
    ages = sorted({life.base.closing_age or 0 for index in contracts.lives_used for life in lives[index].lives} - {0})
    return [
        f"Closing the table at age {' or '.join(map(str, ages))} {moved[0]}: {moved[1]} as closed, {moved[2]} "
        "with the table continued on its last slope. Set max_age to choose the closing age."
    ]


def curve_warning(
    contracts: Contracts,
    values: Floats,
    lives: Sequence[Mortality],
    curve: Curve | None,
    describe: Callable[[int], str],
) -> list[str]:
    if curve is None or not np.isnan(contracts.interest).any():
        return []
    other = replace(curve, beyond="flat-spot" if curve.beyond == "flat-forward" else "flat-forward")
    try:
        moved = _moved(values, annuities(contracts, lives, other), describe)
    except InputError:
        return []
    if moved is None:
        return []
    return [
        f"The curve ends at {curve.terms[-1]:g} years, and what is assumed after that {moved[0]}: "
        f"{moved[1]} with `beyond: {curve.beyond}`, {moved[2]} with `beyond: {other.beyond}`."
    ]
