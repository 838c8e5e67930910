"""The quick way: where a year's payments depend only on two or three values of survival, sum year by year."""

import numpy as np

from lifecheck.arrays import Floats, is_constant, is_whole
from lifecheck.valuation.batch import Batch


def applies(batch: Batch) -> bool:
    c, method, flat = batch.contracts, batch.contracts.named("method"), batch.curve is None
    if method == "woolhouse3" or not (is_whole(c.term) & is_whole(c.guarantee)).all():
        return False
    if not flat and c.guarantee.any():
        return False
    return _interpolates(batch) or (flat and batch.linear)


def _interpolates(batch: Batch) -> bool:
    annual = batch.frequency == 1 and not batch.continuous
    return annual or (batch.contracts.named("method") == "woolhouse" and bool(batch.annuitants))


def _nodes(batch: Batch, points: Floats) -> dict[float, Floats]:
    """Times in a year, each with its share in the chance of every payment: a line for one life, a parabola for two."""
    if _interpolates(batch) or len(batch.annuitants) < 2:
        return {0.0: 1 - points, 1.0: points}
    return {0.0: (1 - points) * (1 - 2 * points), 0.5: 4 * points * (1 - points), 1.0: points * (2 * points - 1)}


def _dot(*factors: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", *factors))


def value(batch: Batch) -> Floats:
    c, (points, weights) = batch.contracts, batch.plain_year()
    interest = _column(c.interest) if batch.curve is None else np.zeros((1, 1))
    anniversaries, guaranteed = np.arange(batch.years + 1.0), c.guarantee.any()
    within = np.exp(-np.log1p(interest) * points) * weights if guaranteed or not _interpolates(batch) else weights
    discount, paying, year = batch.discount(anniversaries), batch.paying(anniversaries), anniversaries[:-1]
    # The discounted amount of each year that depends on survival. Woolhouse discounts a year's end from that end.
    start, end = discount[:, :-1], discount[:, 1:] if _interpolates(batch) else discount[:, :-1]
    total = np.zeros(len(c))
    if guaranteed or c.escalation.any() or np.isfinite(c.term).any():
        amount = batch.growth(year) * (year + 0.5 < _column(c.term))
        sure = amount * (year + 0.5 < _column(c.guarantee))
        total += batch.started[:, 0] * _dot(sure, start) * within.sum(axis=-1) if guaranteed else 0.0
        amount = amount - sure
        start, end = (start * amount,) * 2 if not _interpolates(batch) else (start * amount, end * amount)
    for node, share in _nodes(batch, points).items():
        chance = paying[:, :-1] if node == 0 else paying[:, 1:] if node == 1 else batch.paying(year + node)
        total += _dot(end if node == 1 else start, chance) * ((weights if _interpolates(batch) else within) @ share)
    return total


def _column(values: Floats) -> Floats:
    return values[:1, None] if is_constant(values) else values[:, None]
