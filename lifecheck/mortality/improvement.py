"""Models of improving mortality. Each turns base-year rates into projected ones; NaN is a rate it cannot project."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Protocol

import numpy as np

from lifecheck.arrays import Floats, Ints, split
from lifecheck.mortality.fractional import hazard_of, q_of
from lifecheck.mortality.laws import logistic, logit


@dataclass(frozen=True)
class Projection:
    """Where and when each rate applies."""

    age: Ints
    elapsed: Ints  # years since the base year
    base_year: int
    cohort: bool
    base_rates: Callable[[Ints], Floats]
    closing_age: int | None


class Improvement(Protocol):
    @property
    def reach(self) -> str:
        """What the model covers, to word the refusal when it gives NaN."""

    def project(self, q: Floats, at: Projection) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Scale:
    """Yearly rates of improvement by age (rows) and year (columns). Beyond either end of the ages, that end holds."""

    first_age: int
    rates: Floats
    first_year: int | None = None  # None: one column, for all years
    open_below: bool = False  # the source itself says that its first row holds for younger ages

    @classmethod
    def level(cls, rate: float) -> "Scale":
        return cls(0, np.array([[rate]]))

    def adjusted(self, share: float, flat_from: int | None) -> "Scale":
        rows = None if flat_from is None else max(flat_from - self.first_age, 0) + 1
        return replace(self, rates=share * self.rates[:rows])

    def on_grid(self, ages: Ints, years: Ints) -> Floats:
        rows = self.rates.take(ages - self.first_age, axis=0, mode="clip")
        return rows.take(years - (self.first_year or 0), axis=1, mode="clip")


def blend_scales(parts: Sequence[tuple[float, Scale]]) -> Scale:
    scales = [scale for _, scale in parts]
    ages = np.arange(min(s.first_age for s in scales), max(s.first_age + len(s.rates) for s in scales))
    spans = [(s.first_year, s.first_year + s.rates.shape[1]) for s in scales if s.first_year is not None]
    years = np.arange(max(start for start, _ in spans), max(end for _, end in spans)) if spans else np.zeros(1, int)
    rates = np.asarray(sum(weight * scale.on_grid(ages, years) for weight, scale in parts))
    return Scale(int(ages[0]), rates, int(years[0]) if spans else None, all(s.open_below for s in scales))


@dataclass(frozen=True, eq=False)
class ByScale:
    """McCutcheon (1980), (7.1) on q and (7.3) on the odds; or DAV 2004 R's exponential trend on q."""

    form: Literal["geometric", "odds", "exponential"]
    scale: Scale

    @property
    def reach(self) -> str:
        return f"the scale starts with the step from {(self.scale.first_year or 0) - 1} to {self.scale.first_year}"

    @property
    def first_age(self) -> int:
        return 0 if self.scale.open_below else self.scale.first_age

    @cached_property
    def _steps(self) -> Floats:
        return -self.scale.rates if self.form == "exponential" else np.log1p(-self.scale.rates)

    @cached_property
    def _totals(self) -> Floats:
        return np.hstack([np.zeros((len(self._steps), 1)), np.cumsum(self._steps, axis=1)])

    def _total_to(self, row: Ints, year: Ints) -> Floats:
        """The sum of the steps up to `year`. The column headed Y + 1 takes a rate from Y to Y + 1."""
        wanted = year - (self.scale.first_year or 0) + 1
        column = np.clip(wanted, 0, self._steps.shape[1])
        return np.where(wanted < 0, np.nan, self._totals[row, column] + (wanted - column) * self._steps[row, -1])

    def project(self, q: Floats, at: Projection) -> Floats:
        if self.scale.first_year is None:
            change = self._steps[:, 0].take(at.age - self.scale.first_age, mode="clip") * at.elapsed
        else:
            row = np.clip(at.age - self.scale.first_age, 0, len(self._steps) - 1)
            change = self._total_to(row, at.base_year + at.elapsed) - self._total_to(row, np.array([at.base_year]))
        return logistic(logit(q) + change) if self.form == "odds" else q * np.exp(change)


@dataclass(frozen=True)
class OnForce:
    """The force falls at the rate alpha - beta x: Pollard (2002), section 3; Haberman et al. (2011), (10) and (14)."""

    alpha: float
    beta: float = 0.0
    reach = "the force of mortality overflows"

    def factor(self, age: Floats, time: Floats) -> Floats:
        return np.exp(-(self.alpha - self.beta * age) * time)

    def project(self, q: Floats, at: Projection) -> Floats:
        middle, time = at.age.astype(np.float64) + 0.5, at.elapsed.astype(np.float64) + (0.5 if at.cohort else 0.0)
        return q_of(hazard_of(q) * self.factor(middle, time))


@dataclass(frozen=True)
class ByAgeShift:
    """Each year takes `per_year` off the age: McCutcheon (1980), (7.8), interpolated linearly in logit q."""

    per_year: float
    reach = "the age-shift model reads the table below its first age"

    def project(self, q: Floats, at: Projection) -> Floats:
        age = at.age - self.per_year * at.elapsed
        below, part = split(age)
        if at.closing_age is not None:  # the closing 1 is no rate to interpolate towards
            beyond = below > at.closing_age - 2
            below, part = np.minimum(below, at.closing_age - 2), np.where(beyond, age - (at.closing_age - 2), part)
        low, high = at.base_rates(below), at.base_rates(below + 1)
        bounded = [logit(np.clip(rate, 1e-300, 1 - 1e-16)) for rate in (low, high)]
        return np.where(part == 0, low, logistic((1 - part) * bounded[0] + part * bounded[1]))


@dataclass(frozen=True)
class Cmi92:
    """The reduction factors of the CMI's "92" series."""

    reach = "the reduction factor overflows"

    def project(self, q: Floats, at: Projection) -> Floats:
        z = np.clip(at.age, 60, 110)
        alpha = 1 - 0.87 * (110 - z) / 50
        f = (0.55 * (110 - z) + 0.29 * (z - 60)) / 50
        return np.asarray(q * (alpha + (1 - alpha) * (1 - f) ** (at.elapsed / 20)))
