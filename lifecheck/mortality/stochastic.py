"""Uncertain improvement: Denuit, Haberman and Renshaw (2012), section 2."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifecheck.arrays import Floats, Ints
from lifecheck.mortality.fractional import hazard_of, q_of
from lifecheck.mortality.improvement import Projection

REACH = "the stochastic model runs only forward from base_year, and only while beta x kappa stays between -2 and 2"


@dataclass(frozen=True)
class Kappa:
    """The period index: kappa_t = mean + sum of ar_i (kappa_{t-i} - mean) + sd x N(0, 1)."""

    mean: float
    sd: float
    ar: tuple[float, ...] = ()
    last: tuple[float, ...] = ()  # newest first

    def _carried(self, recent: list[float], years: int) -> Floats:
        """What the autoregression makes of the latest deviations from the mean."""
        found = []
        for _ in range(years):
            found.append(sum(weight * value for weight, value in zip(self.ar, recent, strict=False)))
            recent = [found[-1], *recent[: len(self.ar)]]
        return np.array(found, float)

    def expected(self, years: int) -> Floats:
        return self.mean + self._carried([value - self.mean for value in self.last], years)

    def loadings(self, years: int) -> Floats:
        """The matrix L for which kappa = expected + L u, with u standard normal."""
        response, lag = (
            np.append(1.0, self._carried([1.0], years)),
            np.subtract.outer(np.arange(years), np.arange(years)),
        )
        return np.where(lag >= 0, self.sd * response[np.abs(lag)], 0.0)

    @property
    def stationary(self) -> bool:
        return bool((np.abs(np.roots([1.0, *(-weight for weight in self.ar)])) < 1).all())


def _step(z: Floats) -> Floats:
    """g(z) = (2 - z) / (2 + z), in place; NaN outside its range."""
    if z.size and not -2 < z.min() <= z.max() < 2:
        z[~(np.abs(z) < 2)] = np.nan
    z += 2
    np.divide(4, z, out=z)
    z -= 1
    return z


@dataclass(frozen=True, eq=False)
class Stochastic:
    """Each year multiplies the hazard by g(beta kappa + iota). As an improvement model, it follows the mean path."""

    first_age: int
    beta: Floats  # beyond either end of the ages, that end holds
    kappa: Kappa
    first_birth_year: int
    iota: Floats  # zero for other years of birth
    reach = REACH

    def effects(self, ages: Ints, years: Ints) -> tuple[Floats, Floats]:
        """beta for each age, and iota for each year (rows) and age (columns)."""
        born = years[:, None] - ages - self.first_birth_year
        return self.beta.take(ages - self.first_age, mode="clip"), np.pad(self.iota, 1).take(born + 1, mode="clip")

    def project(self, q: Floats, at: Projection) -> Floats:
        years, ages = max(int(at.elapsed.max()), 0), np.arange(at.age.min(), at.age.max() + 1)
        beta, iota = self.effects(ages, at.base_year + np.arange(1, years + 1))
        factors = np.cumprod(
            np.vstack([np.ones(len(ages)), _step(np.outer(self.kappa.expected(years), beta) + iota)]), axis=0
        )
        return q_of(
            hazard_of(q) * np.where(at.elapsed < 0, np.nan, factors[np.maximum(at.elapsed, 0), at.age - ages[0]])
        )


@dataclass(frozen=True, eq=False)
class Paths:
    """The model along given paths of kappa. It projects one life, repeated once for each path."""

    model: Stochastic
    kappa: Floats  # years by paths
    ages: Ints  # all that will be asked for
    base_year: int
    latest_start: int  # years from the base year to the last at which a life can have the youngest age
    reach = REACH

    @cached_property
    def _factors(self) -> Floats:
        """By years elapsed, age and path. Ages that no life can still have in a year are left out of the work."""
        beta, iota = self.model.effects(self.ages, self.base_year + np.arange(1, len(self.kappa) + 1))
        factors = np.empty((len(self.kappa) + 1, len(self.ages), self.kappa.shape[1]))
        factors[0] = 1.0
        for n, kappa in enumerate(self.kappa, 1):
            rows = slice(max(0, n - self.latest_start), None)
            np.multiply(
                factors[n - 1, rows], _step(beta[rows, None] * kappa + iota[n - 1, rows, None]), out=factors[n, rows]
            )
        return factors

    def project(self, q: Floats, at: Projection) -> Floats:
        age, elapsed = np.broadcast_arrays(at.age[0] - self.ages[0], at.elapsed[0])
        factors = self._factors[np.clip(elapsed, 0, len(self.kappa)), np.clip(age, 0, len(self.ages) - 1)]
        factors[elapsed < 0] = np.nan
        return q_of(np.multiply(factors.T, hazard_of(q[0]), order="C"))
