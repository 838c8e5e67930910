"""Pollard (2002): cohort values from a period table."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifecheck import limits
from lifecheck.arrays import Floats, chunks, split
from lifecheck.errors import InputError
from lifecheck.mortality.cohorts import Cohorts
from lifecheck.mortality.fractional import hazard_of
from lifecheck.mortality.improvement import OnForce
from lifecheck.mortality.life import Life, Mortality
from lifecheck.valuation.annuity import annuities
from lifecheck.valuation.contracts import Contracts
from lifecheck.valuation.expectancy import expectancy
from lifecheck.valuation.interest import Curve

Rule = Literal["thumb", "exact-shift", "fitted-k", "gompertz"]
K = 0.09  # Pollard's typical rate of increase of mortality with age
TESTED_RATES = (0.0, 0.03)


def gompertz_expectancy(force: Floats, k: Floats | float) -> Floats:
    """Equation (4): exp(z) E1(z) / k at z = force / k. For large z, where exp(z) overflows, its asymptotic series."""
    from scipy.special import exp1

    z = force / k
    small, large = np.minimum(z, 600.0), 1 / np.maximum(z, 600.0)
    series = large * np.polyval([720, -120, 24, -6, 2, -1, 1], large)
    return np.asarray(np.where(z < 600, np.exp(small) * exp1(small), series) / k)


def exact_shift(rate: Floats, k: float) -> Floats:
    """Equation (6): the addition to the age."""
    return np.log(k / (k - rate)) / k


def fitted_k(period: Mortality, year: float) -> float:
    """The slope of the log hazard over the adult ages, each weighted by its deaths."""
    ages = np.arange(30.0, 121.0)
    ages = ages[period.ultimate().covers(Cohorts.of(ages, year))]
    q = period.ultimate().rates(Cohorts.of(ages, year), np.zeros(1, int))[:, 0]
    deaths, usable = q * np.cumprod(np.append(1.0, 1 - q[:-1])), (q > 0) & (q < 1 - 1e-6)
    if np.count_nonzero(deaths[usable]) < 2:
        raise InputError("the table has too few adult ages to fit k", "Use --rule thumb.")
    return float(np.polyfit(ages[usable], np.log(hazard_of(q[usable])), 1, w=np.sqrt(deaths[usable]))[0])


def equivalent_rate(mortality: Mortality, cohorts: Cohorts) -> Floats:
    """The uniform rate of improvement that has, to first order, the same effect on the expectation of life."""
    if all(life.improvement is None or not life.cohort for life in mortality.lives):
        return np.zeros(len(cohorts.age))
    if isinstance(mortality, Life) and isinstance(mortality.improvement, OnForce) and not mortality.improvement.beta:
        return np.full(len(cohorts.age), mortality.improvement.alpha)
    parts = chunks(len(cohorts.age), mortality.period().span(cohorts), 2**18)
    return np.concatenate([_weighted_rate(mortality, cohorts.take(part)) for part in parts])


def _weighted_rate(mortality: Mortality, cohorts: Cohorts) -> Floats:
    period = mortality.period().curves(cohorts)
    t, alive = np.arange(period.years), period.at_birthdays
    lived = np.cumsum((alive[:, 1:] + alive[:, :-1])[:, ::-1] / 2, axis=1)[:, ::-1]  # survival times expectancy
    with np.errstate(all="ignore"):
        fall = np.log(hazard_of(period.q) / hazard_of(mortality.rates(cohorts, t)))
    weight = np.where(np.isfinite(fall), lived * period.q, 0.0)
    total = weight @ (t + 0.5)
    return np.asarray((weight * np.where(weight > 0, fall, 0.0)).sum(axis=1) / np.where(total > 0, total, 1.0))


@dataclass(frozen=True, eq=False)
class Approximation:
    """The rule applied to some cohorts. NaN marks those for which it has no answer."""

    table: Mortality  # the period table that the rule reads
    at: Cohorts  # and where it reads it
    rate: Floats
    k: float
    expectancy: Floats

    @classmethod
    def of(
        cls, mortality: Mortality, cohorts: Cohorts, rule: Rule = "thumb", old_table: bool = False
    ) -> "Approximation":
        rate, table, at = equivalent_rate(mortality, cohorts), mortality.period(), cohorts
        k = fitted_k(table, cohorts.year[0]) if rule in ("fitted-k", "gompertz") else K
        if old_table:  # section 5: the base-year table, with the life taken as aged x - ps / k
            base_year = mortality.lives[0].base_year
            at = Cohorts.of(cohorts.age - rate * (cohorts.year - base_year) / k, base_year)
        usable = (rate < k - 1e-12) & (k > 0)
        if not usable.any():
            return cls(table, at, rate, k, np.full(len(rate), np.nan))
        r = np.where(usable, rate, 0.0)
        if rule == "thumb":  # equation (1)
            value = _interpolated(table, at.age + 150 * r, at.year) * k / (k - r)
        elif rule == "gompertz":
            value = gompertz_expectancy(_force(table, at), k - r)
        else:  # equation (5)
            value = _expectancy(table, Cohorts.of(at.age + exact_shift(r, k), at.year)) * k / (k - r)
        return cls(table, at, rate, k, np.where(usable, value, np.nan))

    def annuity(self, contracts: Contracts, curve: Curve | None = None) -> Floats:
        """Equation (2), for those contracts that are level whole-life annuities on one life."""
        base = _expectancy(self.table, self.at)
        rows = np.flatnonzero(contracts.plain & (self.expectancy > 0) & (base > 0))
        values = np.full(len(contracts), np.nan)
        if len(rows):
            chosen = contracts.with_terms(age=self.at.age, year=self.at.year, life=0).take(rows)
            cohort, period = (_certain(term[rows], chosen.interest, curve) for term in (self.expectancy, base))
            values[rows] = annuities(chosen, [self.table], curve) * cohort / period
        return values


def _certain(term: Floats, interest: Floats, curve: Curve | None) -> Floats:
    """A continuous annuity certain."""
    if np.isnan(interest).any():
        return annuities(Contracts.of(status="certain", term=term, interest=interest), [], curve)
    delta = np.log1p(interest)
    return np.where(delta == 0, term, -np.expm1(-delta * term) / np.where(delta == 0, 1.0, delta))


def _readable(table: Mortality, cohorts: Cohorts) -> np.ndarray:
    """The ages that the table covers, leaving out the inside of its closing year."""
    whole, part = split(cohorts.age)
    inside = table.covers(cohorts) & table.covers(Cohorts.of(whole + (part > 0), cohorts.year))
    return np.flatnonzero(inside & (cohorts.age <= limits.OLDEST_AGE))


def _expectancy(table: Mortality, cohorts: Cohorts) -> Floats:
    values, rows = np.full(len(cohorts.age), np.nan), _readable(table, cohorts)
    values[rows] = expectancy(table, cohorts.take(rows))
    return values


def _force(table: Mortality, cohorts: Cohorts) -> Floats:
    values, rows = np.full(len(cohorts.age), np.nan), _readable(table, cohorts)
    if len(rows):
        values[rows] = table.curves(cohorts.take(rows)).smooth_force(np.arange(len(rows)), np.zeros(1))[:, 0]
    return np.where(values > 0, values, np.nan)


def _interpolated(table: Mortality, age: Floats, year: Floats) -> Floats:
    whole, part = split(age)
    low, high = _expectancy(table, Cohorts.of(np.append(whole, whole + 1), np.tile(year, 2))).reshape(2, -1)
    return np.where(part == 0, low, (1 - part) * low + part * high)
