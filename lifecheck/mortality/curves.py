"""Survival curves for many lives at once: a rate for each year of age, and a shape within the year."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from lifecheck.arrays import Floats, Ints, is_constant, split
from lifecheck.mortality import fractional
from lifecheck.mortality.fractional import Fractional, hazard_of


class YearShape(Protocol):
    """What happens `part` of the way through year `k` of curve `row`."""

    def survival(self, row: Ints, k: Ints, part: Floats) -> Floats: ...

    def force(self, row: Ints, k: Ints, part: Floats) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Assumed:
    assumption: Fractional
    q: Floats

    def survival(self, row: Ints, k: Ints, part: Floats) -> Floats:
        return fractional.survival(self.assumption, self.q[row, k], part)

    def force(self, row: Ints, k: Ints, part: Floats) -> Floats:
        return fractional.force(self.assumption, self.q[row, k], part)


@dataclass(frozen=True, eq=False)
class Multiplied:
    """Another shape with its force of mortality multiplied, year by year."""

    shape: YearShape
    factor: Floats

    def survival(self, row: Ints, k: Ints, part: Floats) -> Floats:
        return self.shape.survival(row, k, part) ** self.factor[row, k]

    def force(self, row: Ints, k: Ints, part: Floats) -> Floats:
        return self.shape.force(row, k, part) * self.factor[row, k]


@dataclass(frozen=True, eq=False)
class Curves:
    """Row i is a life `offset[i]` of the way through a year of age; q[i, k] is its rate k birthdays later."""

    q: Floats  # the last column is 1
    offset: Floats
    shape: YearShape
    previous_q: Callable[[], Floats] | None = None  # the year before; None if the shape has a true force of its own
    open_ended: bool = False  # a law, followed only as far as it matters
    kinks: tuple[float, ...] = ()  # parts of a year of age, other than 0, where survival is not smooth

    @property
    def years(self) -> int:
        return int(self.q.shape[1])

    @property
    def linear(self) -> bool:
        """Whether survival is a straight line between birthdays."""
        return isinstance(self.shape, Assumed) and self.shape.assumption == "udd"

    @cached_property
    def reached(self) -> Floats:
        """The chance of living from the last birthday to now."""
        if not self.offset.any():
            return np.ones(len(self.q))
        return self.shape.survival(np.arange(len(self.q)), np.zeros(1, int), self.offset)

    @cached_property
    def at_birthdays(self) -> Floats:
        alive = np.ones((len(self.q), self.years + 1))
        np.cumprod(1 - self.q, axis=1, out=alive[:, 1:])
        return alive / self.reached[:, None] if self.offset.any() else alive

    def _locate(self, rows: Ints, times: Floats) -> tuple[Ints, Floats]:
        offset = self.offset[rows]
        return split(times + (offset[0] if is_constant(offset) else offset[:, None]))

    def survival(self, rows: Ints, times: Floats) -> Floats:
        """The chance of being alive at `times`, which are one row for all curves or a row for each of `rows`."""
        k, part = self._locate(rows, times)
        birthday = np.minimum(k, self.years)
        alive = (
            self.at_birthdays.take(rows, axis=0).take(birthday, axis=1)
            if k.ndim == 1
            else self.at_birthdays[rows[:, None], birthday]
        )
        if part.any():
            alive *= self.shape.survival(rows[:, None], np.minimum(k, self.years - 1), part)
        return alive

    def force(self, rows: Ints, times: Floats) -> Floats:
        """The force of mortality just after `times`."""
        k, part = self._locate(rows, times)
        return self.shape.force(rows[:, None], np.minimum(k, self.years - 1), part)

    def smooth_force(self, rows: Ints, times: Floats) -> Floats:
        """A force with no jump at birthdays: on a table, the years' hazards interpolated between mid-years."""
        if self.previous_q is None:
            return np.nan_to_num(self.force(rows, times), posinf=0.0)
        hazard = hazard_of(np.column_stack([self.previous_q(), self.q]))
        hazard[np.isinf(hazard)] = np.nan
        k, part = self._locate(rows, times + 0.5)
        before, after = (hazard[rows[:, None], np.minimum(k + step, self.years)] for step in (0, 1))
        mean = (1 - part) * before + part * after
        return np.nan_to_num(np.where(np.isnan(mean), np.fmax(before, after), mean))

    def multiplied(self, factor: Floats) -> "Curves":
        """The curves with the force of mortality multiplied by `factor`, which may vary by life and year."""
        factor = np.broadcast_to(factor, self.q.shape)
        previous = self.previous_q
        return replace(
            self,
            q=1 - (1 - self.q) ** factor,
            shape=Multiplied(self.shape, factor),
            previous_q=None if previous is None else lambda: 1 - (1 - previous()) ** factor[:, 0],
        )
