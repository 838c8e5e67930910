"""Survival within the year under a law that gives the force of mortality."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from lifecheck.arrays import Floats, Ints
from lifecheck.mortality import fractional
from lifecheck.mortality.fractional import Fractional, hazard_of
from lifecheck.mortality.improvement import OnForce
from lifecheck.mortality.laws import ForceLaw


@cache
def gauss(count: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre points and weights on 0 to 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


@dataclass(frozen=True, eq=False)
class LawPath:
    """A law as each life meets it, from its last birthday, with any improvement of the force applied continuously."""

    law: ForceLaw
    improvement: OnForce | None
    birthday: Floats  # the age at the last birthday
    time: Floats  # years from the base year to that birthday
    cohort: bool

    def force(self, row: Ints, years: Floats) -> Floats:
        return self.law.force(self.birthday[row] + years) * self._factor(row, years)

    def _factor(self, row: Ints, years: Floats) -> Floats:
        if self.improvement is None:
            return np.ones(1)
        return self.improvement.factor(self.birthday[row] + years, self.time[row] + years * self.cohort)

    def plain_hazard(self, row: Ints, k: Ints, part: Floats) -> Floats:
        return self.law.hazard(self.birthday[row] + k, part)

    def mean_factor(self, row: Ints, k: Ints, part: Floats) -> Floats:
        """The improvement factor averaged over the first `part` of year k, weighted by the law's force."""
        if self.improvement is None:
            return np.ones(1)
        points, weights = gauss(8)
        years = k[..., None] + part[..., None] * points
        weighted = weights * np.clip(self.law.force(self.birthday[row[..., None]] + years), 1e-300, 1e300)
        return np.asarray((weighted * self._factor(row[..., None], years)).sum(-1) / weighted.sum(-1))

    def hazard(self, row: Ints, k: Ints, part: Floats) -> Floats:
        return self.plain_hazard(row, k, part) * self.mean_factor(row, k, part)


@dataclass(frozen=True, eq=False)
class LawShape:
    """The law's own force, scaled in each year to meet the q that a multiplier, scale or stress has left."""

    path: LawPath
    q: Floats
    closing: Fractional  # shapes a year whose q was set to 1

    @cached_property
    def _scale(self) -> Floats:
        """Infinite in a year whose q was set to 1."""
        row, k = np.arange(len(self.q))[:, None], np.arange(self.q.shape[1])
        own = self.path.hazard(row, k, np.ones(1))
        unchanged = np.abs(fractional.q_of(own) - self.q) < 1e-15
        return np.where(unchanged, 1.0, hazard_of(self.q) / own)

    def survival(self, row: Ints, k: Ints, part: Floats) -> Floats:
        with np.errstate(all="ignore"):
            scale = self._scale[row, k]
            by_law = np.where(part > 0, np.exp(-scale * self.path.hazard(row, k, part)), 1.0)
            return np.where(np.isfinite(scale), by_law, fractional.survival(self.closing, self.q[row, k], part))

    def force(self, row: Ints, k: Ints, part: Floats) -> Floats:
        with np.errstate(all="ignore"):
            scale = self._scale[row, k]
            by_law = scale * self.path.force(row, k + part)
            return np.where(np.isfinite(scale), by_law, fractional.force(self.closing, self.q[row, k], part))
