"""Contracts of one kind, joined to their survival curves and their interest."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lifecheck.arrays import Floats, Ints, distinct, is_constant, is_whole
from lifecheck.mortality.cohorts import Cohorts
from lifecheck.mortality.curves import Curves
from lifecheck.mortality.life import Mortality
from lifecheck.valuation.contracts import Contracts
from lifecheck.valuation.interest import Curve
from lifecheck.valuation.quadrature import unit_rule, year_rule


@dataclass(frozen=True, eq=False)
class Annuitants:
    """A curve for each distinct life, and the curve that each contract uses. Times run from the start of payment."""

    curves: Curves
    defer: Floats  # of each curve
    rows: Ints

    @classmethod
    def of(cls, mortality: Mortality, cohorts: Cohorts) -> "Annuitants":
        first, rows = distinct(cohorts.age, cohorts.year, cohorts.defer)
        return cls(mortality.curves(cohorts.take(first)), cohorts.defer[first], rows)

    def _times(self, rows: Ints, times: Floats) -> Floats:
        defer = self.defer[rows]
        return times + (defer[0] if is_constant(defer) else defer[:, None])

    def survival(self, times: Floats) -> Floats:
        if times.ndim == 2:
            return self.curves.survival(self.rows, self._times(self.rows, times))
        used, kind = np.arange(len(self.defer)), self.rows
        if len(kind) < len(used):  # a slice of a batch needs only some of its curves
            first, kind = distinct(self.rows)
            used = self.rows[first]
        return self.curves.survival(used, self._times(used, times)).take(kind, axis=0)

    def smooth_force(self, times: Floats) -> Floats:
        return self.curves.smooth_force(self.rows, self._times(self.rows, times))

    @property
    def birthday(self) -> Floats:
        """The time of a birthday."""
        return -(self.curves.offset + self.defer)[self.rows]

    @property
    def kinks(self) -> list[Floats]:
        return [self.birthday + part for part in (0.0, *self.curves.kinks)]


@dataclass(frozen=True, eq=False)
class Batch:
    """Contracts that share their lives, timing, frequency, method, status and kind of refund."""

    contracts: Contracts
    annuitants: tuple[Annuitants, ...]  # none, one or two
    curve: Curve | None = None

    @classmethod
    def of(cls, contracts: Contracts, lives: Sequence[Mortality], curve: Curve | None) -> "Batch":
        annuitants = tuple(Annuitants.of(life, cohorts) for life, cohorts in lives_of(contracts, lives))
        return cls(contracts, annuitants, curve if np.isnan(contracts.interest[0]) else None)

    def take(self, rows: slice) -> "Batch":
        annuitants = tuple(replace(life, rows=life.rows[rows]) for life in self.annuitants)
        return Batch(self.contracts.take(rows), annuitants, self.curve)

    @property
    def continuous(self) -> bool:
        return self.contracts.named("timing") == "continuous"

    @property
    def frequency(self) -> int:
        return round(float(self.contracts.frequency[0]))

    @cached_property
    def years(self) -> int:
        """How many years of payment there can be."""
        c = self.contracts
        living = max((life.curves.years for life in self.annuitants), default=np.inf) - c.defer.min()
        return max(1, math.ceil(min(c.term.max(), max(living, c.guarantee.max()))))

    def year_points(self, *breaks: Floats) -> tuple[Floats, Floats]:
        """The times and amounts of one year's payments; for a continuous annuity, a rule of integration."""
        if not self.continuous:
            m = self.frequency
            return (np.arange(m) + (self.contracts.named("timing") == "arrears")) / m, np.full(m, 1 / m)
        c = self.contracts
        kinks = [*breaks, c.guarantee, np.where(np.isinf(c.term), 0.0, c.term)]
        kinks += [kink for life in self.annuitants for kink in life.kinks]
        if self.curve is not None:
            kinks += [part - c.defer for part in np.unique(np.round(self.curve.terms % 1, 9))[:12]]
        return year_rule(kinks)

    def plain_year(self) -> tuple[Floats, Floats]:
        """As `year_points`, for a year in which nothing starts or stops."""
        return unit_rule() if self.continuous else self.year_points()

    @property
    def linear(self) -> bool:
        """Whether each life's survival is a straight line between anniversaries."""
        return all(a.curves.linear and is_whole(a.birthday).all() for a in self.annuitants)

    def discount(self, times: Floats) -> Floats:
        c = self.contracts
        since_now = times + (c.defer[0] if is_constant(c.defer) else c.defer[:, None])
        if self.curve is not None:
            return np.exp(np.atleast_2d(self.curve.log_discount(since_now)))
        interest = c.interest[:1] if is_constant(c.interest) else c.interest
        force = -np.log1p(interest)[:, None]
        logs: Floats = np.dot(force, since_now[None, :]) if since_now.ndim == 1 else force * since_now
        return np.exp(logs, out=logs)

    def interest_force(self, times: Floats) -> Floats:
        c = self.contracts
        return np.log1p(c.interest)[:, None] if self.curve is None else self.curve.force(times + c.defer[:, None])

    def growth(self, year: Floats | Ints) -> Floats:
        """The escalation that applies in each year of payment."""
        rate = self.contracts.escalation
        return np.asarray((1 + rate[:, None]) ** year) if rate.any() else np.ones((1, 1))

    def _mix(self, alive: list[Floats], share: Floats) -> Floats:
        """The expected payment, from the chance that each life is alive."""
        status = self.contracts.named("status")
        if status == "single":
            return alive[0]
        first, second = alive
        both = first * second
        if status == "joint":
            return both
        if status == "last-survivor":
            return both + share * (first + second - 2 * both)
        return share * (second - both) + (first if status == "contingent" else 0.0)

    def paying(self, times: Floats, in_full: bool = False) -> Floats:
        """The expected share of a payment; or, `in_full`, the chance that anything is payable."""
        if not self.annuitants:
            return np.ones((len(self.contracts), times.shape[-1]))
        share = self.contracts.survivor_share[:, None]
        return self._mix([life.survival(times) for life in self.annuitants], np.ceil(share) if in_full else share)

    def paying_slope(self, times: Floats) -> Floats:
        """The derivative of `paying`, which is linear in each life's survival."""
        alive, share = [life.survival(times) for life in self.annuitants], self.contracts.survivor_share[:, None]
        slope = np.zeros((len(self.contracts), times.shape[-1]))
        for index, life in enumerate(self.annuitants):
            moved = [*alive[:index], alive[index] * (1 - life.smooth_force(times)), *alive[index + 1 :]]
            slope += self._mix(moved, share) - self._mix(alive, share)
        return slope

    @cached_property
    def started(self) -> Floats:
        """The chance of reaching the end of the deferment, as a column."""
        return self.paying(np.zeros(1), in_full=True)


def lives_of(contracts: Contracts, lives: Sequence[Mortality]) -> list[tuple[Mortality, Cohorts]]:
    """The lives on which contracts of one kind depend."""
    count = {"certain": 0, "single": 1}.get(contracts.named("status"), 2)
    names = (contracts.life, contracts.second_life)
    return [(lives[names[index][0]], contracts.cohorts(second=index == 1)) for index in range(count)]
