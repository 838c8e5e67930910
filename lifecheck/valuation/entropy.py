"""The sensitivity of a value to the level of mortality: Haberman, Khalaf-Allah and Verrall (2011)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifecheck.arrays import Floats, Ints, split
from lifecheck.errors import InputError
from lifecheck.mortality.cohorts import Cohorts
from lifecheck.mortality.curves import Curves
from lifecheck.mortality.life import Life, Mortality
from lifecheck.valuation.annuity import annuities, batches, slices
from lifecheck.valuation.batch import Batch
from lifecheck.valuation.contracts import Contracts
from lifecheck.valuation.interest import Curve
from lifecheck.valuation.payments import payments


@dataclass(frozen=True, eq=False)
class Shocked(Mortality):
    """The force of mortality multiplied by 1 + shock: their equation (1)."""

    inner: Mortality
    shock: Floats  # at each whole age from 0; the last holds for all later ages

    @property
    def lives(self) -> tuple[Life, ...]:
        return self.inner.lives

    def changed(self, change: Callable[[Life], Life]) -> "Shocked":
        return replace(self, inner=self.inner.changed(change))

    def _factor(self, cohorts: Cohorts, k: Ints) -> Floats:
        return 1 + self.shock.take(split(cohorts.age)[0][:, None] + k, mode="clip")

    def rates(self, cohorts: Cohorts, k: Ints) -> Floats:
        return 1 - (1 - self.inner.rates(cohorts, k)) ** self._factor(cohorts, k)

    def curves(self, cohorts: Cohorts) -> Curves:
        curves = self.inner.curves(cohorts)
        return curves.multiplied(self._factor(cohorts, np.arange(curves.years)))


def shocked_values(
    contracts: Contracts, lives: Sequence[Mortality], curve: Curve | None, shock: Floats | float
) -> Floats:
    return annuities(contracts, [Shocked(life, np.atleast_1d(shock)) for life in lives], curve)


def _mean_log(alive: Floats, weights: Floats) -> Floats:
    """Minus the mean of log survival, weighted by discounted survival."""
    with np.errstate(invalid="ignore"):
        return np.asarray(-(weights * np.log(np.where(alive > 0, alive, 1.0))).sum(axis=1) / weights.sum(axis=1))


def _integrated(batch: Batch) -> Floats:
    """Equation (7)."""
    flows = payments(batch)
    return _mean_log(batch.paying(flows.times), flows.amount * flows.if_alive)


def _midpoint(batch: Batch) -> Floats:
    """Equation (9), with survival linear in each year."""
    years = np.arange(batch.years + 1.0)
    ends = batch.paying(years)
    alive = (ends[:, 1:] + ends[:, :-1]) / 2
    return _mean_log(alive, alive * batch.discount(years[:-1] + 0.5))


def entropy(contracts: Contracts, lives: Sequence[Mortality], curve: Curve | None, midpoint: bool = False) -> Floats:
    """H, for which a small shock changes a value by the share -H x shock."""
    c = contracts
    if midpoint and not (c.plain & c.has("timing", "continuous")).all():
        cause = "`--method midpoint` is the paper's formula for a continuous whole-life annuity on one life"
        raise InputError(cause, "Give --timing continuous and no other terms, or use --method exact.")
    if (c.has("status", "single") & c.has("method", "exact") & c.has("refund", "none") & (c.guarantee == 0)).all():
        found = np.empty(len(c))
        for rows, batch in batches(c, lives, curve):
            found[rows] = np.concatenate(
                [(_midpoint if midpoint else _integrated)(batch.take(part)) for part in slices(batch)]
            )
        return found
    step = 1e-4  # other products are not an integral of one life's survival, so take the derivative itself
    lighter, heavier = (shocked_values(c, lives, curve, shock) for shock in (-step, step))
    with np.errstate(invalid="ignore"):
        return (lighter - heavier) / (step * (lighter + heavier))


def equivalent_shock(contracts: Contracts, lives: Sequence[Mortality], curve: Curve | None, by_age: Floats) -> Floats:
    """The uniform shock that changes each value just as the shocks by age do (the end of their section 2.2).

    It lies between the least and the greatest of them, where the value is smooth enough to interpolate.
    """
    least, most = np.log1p([by_age.min(), by_age.max()])
    nodes = np.polynomial.chebyshev.chebpts1(14)

    def shock(position: Floats) -> Floats:
        return np.asarray(np.expm1(least + (most - least) * (position + 1) / 2))

    values = np.array([shocked_values(contracts, lives, curve, one) for one in shock(nodes)])
    series = np.polynomial.chebyshev.chebfit(
        nodes, values - shocked_values(contracts, lives, curve, by_age), len(nodes) - 1
    )
    position, falling = np.zeros(len(contracts)), values[0] > values[-1]
    for halving in range(1, 45):
        position += (
            np.where((np.polynomial.chebyshev.chebval(position, series, tensor=False) > 0) == falling, 1, -1)
            / 2**halving
        )
    return shock(position)
