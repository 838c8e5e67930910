"""The lives to be valued, and the age adjustment that a contract gives them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from lifecheck.arrays import Floats, Index, split
from lifecheck.errors import InputError


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Lives of `age` in `year`, whose income starts `defer` years later. Year 0 stands for "not stated"."""

    age: Floats
    year: Floats
    defer: Floats

    @classmethod
    def of(cls, age: ArrayLike, year: ArrayLike = 0, defer: ArrayLike = 0) -> "Cohorts":
        return cls(*np.broadcast_arrays(*(np.atleast_1d(np.asarray(part, float)) for part in (age, year, defer))))

    def take(self, rows: Index) -> "Cohorts":
        return Cohorts(self.age[rows], self.year[rows], self.defer[rows])


@dataclass(frozen=True)
class ShiftSchedule:
    """An age adjustment that steps with the year in which income starts, or with the year of birth."""

    by: Literal["start-year", "birth-year"]
    steps: tuple[tuple[int, float], ...]  # (from year, shift), rising by year
    before: float | None = None

    def shifts(self, cohorts: Cohorts) -> Floats:
        if not cohorts.year.all():
            raise InputError("the age_shift schedule needs a calendar year", "State `year`, or give --year.")
        year = cohorts.year + (split(cohorts.defer)[0] if self.by == "start-year" else -split(cohorts.age)[0])
        step = np.searchsorted([start for start, _ in self.steps], year, side="right")
        if self.before is None and not step.all():
            raise InputError(
                f"the age_shift schedule starts at {self.by} {self.steps[0][0]}, after {year.min():g}",
                "Add an earlier step, or `before: 0`.",
            )
        return np.array([self.before or 0.0, *(shift for _, shift in self.steps)])[step]
