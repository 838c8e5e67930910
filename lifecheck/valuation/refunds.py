"""Refund annuities, whose guarantee depends on the premium and so on itself."""

from dataclasses import replace

import numpy as np

from lifecheck.arrays import Floats
from lifecheck.errors import InputError
from lifecheck.valuation.batch import Batch
from lifecheck.valuation.payments import Payments, payments


def value(batch: Batch, life: Floats) -> Floats:
    """The premium that buys the annuity together with its own refund. `life` is the value with no refund."""
    if batch.continuous:
        return _continuous(batch, life)
    # The premium is mostly paid back long before the last payment, so the early years are tried first.
    c = batch.contracts
    for years in (np.ceil(1.5 * life.max() + 4), np.inf):
        found = _discrete(replace(batch, contracts=replace(c, term=np.minimum(c.term, years))), life[:, None])
        if found is not None:
            return found
    raise _no_price()


def _discrete(batch: Batch, life: Floats) -> Floats | None:
    flows = payments(batch)
    # The cost is a straight line in the premium between the sums paid so far, so the root is found exactly.
    paid = np.cumsum(flows.amount, axis=1)
    if batch.contracts.named("refund") == "instalment-refund":
        slope = flows.if_guaranteed - flows.if_alive
    else:
        slope = np.cumsum(death_values(batch, flows), axis=1)
        if batch.contracts.named("timing") == "advance":  # one payment is made before anyone can die
            slope = np.hstack([np.zeros_like(life), slope[:, :-1]])
    shortfall = life + np.cumsum(flows.amount * slope, axis=1) - paid
    covered = shortfall < -1e-9 * paid
    if not covered.any(axis=1).all():
        return None
    row, last = np.arange(len(life)), covered.argmax(axis=1)
    return np.asarray(np.broadcast_to(paid, slope.shape)[row, last] + shortfall[row, last] / (1 - slope[row, last]))


def death_values(batch: Batch, flows: Payments) -> Floats:
    """The value of 1 paid at the end of each period, if the annuity ends by death in it."""
    ends = np.arange(flows.times.shape[-1] + 1) / batch.frequency
    return -np.diff(batch.paying(ends, in_full=True), axis=1) * batch.discount(ends[1:]) * (flows.amount > 0)


def refund_values(batch: Batch, premium: Floats) -> tuple[Payments, Floats]:
    """The payments for life, and beside each the value that the refund of `premium` adds."""
    if batch.continuous:
        return _continuous_refund(batch, premium)
    flows = payments(batch)
    balance = premium[:, None] - np.cumsum(flows.amount, axis=1) + flows.amount  # before each payment
    if batch.contracts.named("refund") == "instalment-refund":
        return flows, np.clip(balance, 0, flows.amount) * (flows.if_guaranteed - flows.if_alive)
    if batch.contracts.named("timing") == "advance":
        balance = balance - flows.amount
    return flows, np.maximum(balance, 0) * death_values(batch, flows)


def _continuous_refund(batch: Batch, premium: Floats) -> tuple[Payments, Floats]:
    years = np.arange(batch.years)
    rate = np.broadcast_to(batch.growth(years), (len(premium), batch.years))
    paid = np.cumsum(rate, axis=1) - rate
    repaid_at = np.minimum(np.clip((premium[:, None] - paid) / rate, 0, 1).sum(axis=1), batch.contracts.term)
    flows = payments(batch, repaid_at)
    if batch.contracts.named("refund") == "instalment-refund":
        added = flows.amount * (flows.if_guaranteed - flows.if_alive)
    else:  # the balance at the moment of death, integrated by parts
        year = np.repeat(years, flows.times.shape[-1] // batch.years)
        balance = premium[:, None] - paid[:, year] - rate[:, year] * (flows.times - year)
        dead = flows.started - batch.paying(flows.times, in_full=True)
        added = flows.amount * flows.discount * dead * (1 + batch.interest_force(flows.times) * balance / rate[:, year])
    return flows, added * (flows.times < repaid_at[:, None])


def _continuous(batch: Batch, life: Floats) -> Floats:
    """By the secant method, from the value with no refund."""
    all_payments = replace(batch, annuitants=(), contracts=batch.contracts.with_terms(term=batch.years))
    flows = payments(all_payments)
    if (flows.total() * batch.started[:, 0] >= flows.amount.sum(axis=1) * (1 - 1e-9)).any():
        raise _no_price()

    def shortfall(premium: Floats) -> Floats:
        flows, added = _continuous_refund(batch, premium)
        return np.asarray(flows.total() + added.sum(axis=1) - premium)

    previous, previous_gap = life, shortfall(life)
    premium = previous + previous_gap
    for _ in range(60):
        gap = shortfall(premium)
        moving = np.abs(gap) > 1e-12 * premium
        if not moving.any():
            return premium
        step = np.where(moving, gap * (premium - previous) / np.where(moving, previous_gap - gap, 1.0), 0.0)
        previous, previous_gap, premium = premium, gap, premium + step
    raise _no_price()


def _no_price() -> InputError:
    return InputError(
        "a refund `guarantee` has no single price at this `interest`: every premium is paid back with none to spare",
        "Use interest above zero, or a guarantee in years.",
    )
