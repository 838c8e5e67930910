"""The quick way: where a year's payments depend only on the values at its two ends, sum year by year."""

import numpy as np

from lifecheck.arrays import Floats, is_constant, is_whole
from lifecheck.valuation.batch import Batch


def applies(batch: Batch) -> bool:
    c, method, flat = batch.contracts, batch.contracts.named("method"), batch.curve is None
    if c.named("refund") != "none" or method == "woolhouse3" or not (is_whole(c.term) & is_whole(c.guarantee)).all():
        return False
    if not flat and c.guarantee.any():
        return False
    return _interpolates(batch) or (flat and batch.linear)


def _interpolates(batch: Batch) -> bool:
    annual = batch.frequency == 1 and not batch.continuous
    return annual or (batch.contracts.named("method") == "woolhouse" and bool(batch.annuitants))


def value(batch: Batch) -> Floats:
    """Each year is worth `early` times the discounted survival at its start, and `late` times that at its end."""
    c = batch.contracts
    points, weights = batch.plain_year()
    interest = np.nan_to_num(c.interest[:1] if is_constant(c.interest) else c.interest)
    within = np.exp(-np.log1p(interest)[:, None] * points)
    if _interpolates(batch):
        early, late = weights @ (1 - points), weights @ points
    else:
        early, late = within @ (weights * (1 - points)), within @ (weights * points) * (1 + interest)

    anniversaries = np.arange(batch.years + 1.0)
    discount, paying = batch.discount(anniversaries), batch.paying(anniversaries)
    if not (c.guarantee.any() or c.escalation.any() or np.isfinite(c.term).any()):
        later = np.einsum("ij,ij->i", discount[:, 1:], paying[:, 1:])  # nobody is left at the last anniversary
        return np.asarray(early * (discount[:, 0] * paying[:, 0] + later) + late * later)

    paying *= discount
    year = anniversaries[:-1]
    amount = batch.growth(year) * (year + 0.5 < c.term[:, None])
    guaranteed = amount * (year + 0.5 < c.guarantee[:, None])
    amount -= guaranteed
    total = early * np.einsum("ij,ij->i", amount, paying[:, :-1]) + late * np.einsum("ij,ij->i", amount, paying[:, 1:])
    certain = np.einsum("ij,ij->i", guaranteed, discount[:, :-1]) * (within @ weights)
    return np.asarray(total + batch.started[:, 0] * certain)
