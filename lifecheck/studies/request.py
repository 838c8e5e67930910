"""The grid of lives, ages, years and interest rates that a command is asked for."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from lifecheck import limits
from lifecheck.arrays import Floats
from lifecheck.basis.resolve import Basis
from lifecheck.basis.terms import shown_term, term_column
from lifecheck.errors import InputError
from lifecheck.mortality.cohorts import Cohorts
from lifecheck.mortality.life import Mortality
from lifecheck.valuation.contracts import NAMES, Contracts

Row = dict[str, Any]


@dataclass
class Study:
    rows: list[Row]
    warnings: list[str] = field(default_factory=list)
    summary: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Request:
    """An empty list means the basis's own value, or the command's usual one."""

    ages: Sequence[float] = ()
    lives: Sequence[str] = ()
    years: Sequence[float] = ()
    interest: Sequence[float] = ()
    second_ages: Sequence[float] = ()
    second_life: str | None = None
    statuses: Sequence[float] = ()

    def life_names(self, basis: Basis) -> list[str]:
        return list(dict.fromkeys(map(basis.life_named, self.lives))) or list(basis.lives)

    def ages_for(self, basis: Basis, usual: Sequence[float]) -> Floats:
        """The ages asked for; else those of the usual ages that the basis covers; else the first that it covers."""
        if self.ages:
            return np.array(self.ages)
        for ages in (np.array(usual, float), np.arange(limits.OLDEST_AGE + 1.0)):
            cohorts = Cohorts.of(ages, self.years[0] if self.years else basis.year, basis.terms.get("defer", 0))
            covered = np.all([basis.lives[name].covers(cohorts) for name in self.life_names(basis)], axis=0)
            if covered.any():
                return np.asarray(ages[covered][: len(usual)])
        return np.array(usual[:1], float)  # to be refused with the reason

    def contracts(self, basis: Basis, usual_ages: Sequence[float], product: bool = True) -> Contracts:
        """Every combination. Without `product`, the whole-life continuous annuities whose values are expectancies."""
        names = list(basis.lives)
        axes: dict[str, Sequence[float] | Floats] = {"year": self.years}
        if product:
            axes = {**axes, "status": self.statuses}
        if not (product and basis.terms.get("status") == NAMES["status"].index("certain") and not self.ages):
            lives = [names.index(name) for name in self.life_names(basis)]
            axes = {"life": lives, **axes, "age": self.ages_for(basis, usual_ages) if lives else self.ages}
        if product:
            axes |= {"second_age": self.second_ages, "interest": self.interest}
        axes = {key: axis for key, axis in axes.items() if len(axis)}
        if math.prod(map(len, axes.values())) > limits.GRID_ROWS:
            raise InputError(f"the grid is past the limit of {limits.GRID_ROWS:,} values", "Ask for fewer at a time.")
        grids = np.meshgrid(*(np.array(axis, float) for axis in axes.values()), indexing="ij")
        stated = {key: grid.reshape(-1) for key, grid in zip(axes, grids, strict=True)}
        if not product:
            single = basis.contracts({**stated, "status": np.zeros(1)})
            return Contracts.of(age=single.age, year=single.year, life=single.life)
        if self.second_life is not None and not self.second_ages:
            raise InputError("--second-life needs --second-age", "Give both.")
        if "life" in stated:
            second = None if self.second_life is None else names.index(basis.life_named(self.second_life))
            stated["second_life"] = stated["life"] if second is None else np.array([second], float)
        return basis.contracts(stated)


def lives_of(basis: Basis) -> list[Mortality]:
    return list(basis.lives.values())


def keys_of(contracts: Contracts, names: Sequence[str], *keys: str) -> dict[str, list[Any]]:
    """The columns that say which contract each row is."""
    columns: dict[str, list[Any]] = {}
    for key in keys:
        column = term_column(contracts, key)
        if key in ("life", "second_life"):
            has_one = contracts.two_lives if key == "second_life" else ~contracts.has("status", "certain")
            columns[key] = np.array([*(name or None for name in names), None], object)[
                np.where(has_one, column, -1)
            ].tolist()
        elif column.strides[0] == 0 or column.min() == column.max():
            columns[key] = [shown_term(key, float(column[0]))] * len(column)
        else:
            kinds, kind = np.unique(column, return_inverse=True)
            columns[key] = np.array([shown_term(key, value) for value in kinds.tolist()], object)[kind].tolist()
    return columns


def nullable(values: Floats) -> list[float | None]:
    """With None for NaN and infinity."""
    found: list[float | None] = values.tolist()
    for index in np.flatnonzero(~np.isfinite(values)).tolist():
        found[index] = None
    return found


def rows_of(columns: Mapping[str, Any]) -> list[Row]:
    """Columns as rows, with None for NaN."""
    lists = [nullable(c) if isinstance(c, np.ndarray) else c for c in columns.values()]
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]
