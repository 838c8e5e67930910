"""An annuity as times, amounts and probabilities: the valuation that serves every product."""

from dataclasses import dataclass

import numpy as np

from lifecheck.arrays import Bools, Floats
from lifecheck.valuation.batch import Batch
from lifecheck.valuation.quadrature import over_years


@dataclass(frozen=True, eq=False)
class Payments:
    """A column for each payment. Each array has a row for each contract, or one row for all."""

    times: Floats  # from the start of payment
    amount: Floats
    discount: Floats
    if_alive: Floats  # the value of 1 that depends on survival
    started: Floats
    guaranteed: Bools

    @property
    def if_guaranteed(self) -> Floats:
        return self.discount * self.started

    def unit_values(self) -> Floats:
        return np.where(self.guaranteed, self.if_guaranteed, self.if_alive) if self.guaranteed.any() else self.if_alive

    def total(self) -> Floats:
        return np.asarray(np.einsum("ij,ij->i", self.amount, self.unit_values()))


def payments(batch: Batch, *breaks: Floats) -> Payments:
    c = batch.contracts
    points, weights = batch.year_points(*breaks)
    times, amount = over_years(points, weights, batch.years)
    year = np.repeat(np.arange(batch.years), points.shape[-1])
    # The middle of the period that a payment is for decides whether a term or guarantee holds it.
    middle = times if batch.continuous else (np.arange(len(year)) + 0.5) / batch.frequency
    amount = amount * batch.growth(year)
    if np.isfinite(c.term).any():
        amount = amount * (middle < c.term[:, None])
    discount = batch.discount(times)
    if c.named("method") == "exact" or not batch.annuitants:
        if_alive = batch.paying(times) * discount
    else:
        if_alive = _woolhouse(batch, year, times - year)
    guaranteed = middle < c.guarantee[:, None] if c.guarantee.any() else np.zeros((1, 1), bool)
    return Payments(times, amount, discount, if_alive, batch.started, guaranteed)


def _woolhouse(batch: Batch, year: np.ndarray, part: Floats) -> Floats:
    """Discounted survival interpolated between anniversaries.

    A straight line sums to Woolhouse's two-term formula. The cubic that also has the right slopes sums to his
    three-term formula.
    """
    anniversaries = np.arange(batch.years + 1.0)
    discount = batch.discount(anniversaries)
    value = discount * batch.paying(anniversaries)
    start, end = value[:, year], value[:, year + 1]
    line = start + part * (end - start)
    if batch.contracts.named("method") == "woolhouse":
        return line
    slope = discount * batch.paying_slope(anniversaries) - batch.interest_force(anniversaries) * value
    bend = (1 - part) * (slope[:, year] - (end - start)) - part * (slope[:, year + 1] - (end - start))
    return line + part * (1 - part) * bend
