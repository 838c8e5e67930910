"""The engine's entry: the value of 1 a year for any number of contracts, in chunks of bounded memory."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, starmap

import numpy as np

from lifecheck.arrays import Floats, Ints, chunks, is_whole, row_keys, sort_order
from lifecheck.errors import InputError
from lifecheck.mortality.life import Mortality
from lifecheck.valuation import refunds, yearly
from lifecheck.valuation.batch import Batch, lives_of
from lifecheck.valuation.contracts import Contracts
from lifecheck.valuation.interest import Curve
from lifecheck.valuation.payments import payments

YEAR_CELLS = 2**18  # contracts times years, in one batch
PAYMENT_CELLS = 2**18  # contracts times payments, in one slice of a batch

# Once it has freed one large block, glibc's allocator keeps blocks of that size for reuse. Otherwise it would hand
# each batch's arrays back to the system and fault them in again, which takes a quarter of the time.
np.empty(2**21)


def annuities(contracts: Contracts, lives: Sequence[Mortality], curve: Curve | None = None) -> Floats:
    contracts.validate()
    values = np.empty(len(contracts))
    for rows, batch in batches(contracts, lives, curve):
        values[rows] = value_batch(batch)
    return values


def batches(c: Contracts, lives: Sequence[Mortality], curve: Curve | None) -> Iterator[tuple[Ints, Batch]]:
    """Contracts of one kind at a time, sorted so that equal lives meet in a batch and share a curve."""
    if not len(c):
        return
    on_curve = np.isnan(c.interest)
    if curve is None and on_curve.any():
        raise InputError("no interest rate is given", "State `interest` in the basis, or give --interest.")
    odd = ~(is_whole(c.age) & is_whole(c.defer) & is_whole(c.term) & is_whole(c.guarantee))
    kinds = row_keys(c.life, c.second_life, c.timing, c.frequency, c.method, c.status, c.refund, on_curve, odd)
    order = sort_order(row_keys(kinds, c.age, c.year, c.defer))
    ordered, starts = c.take(order), np.flatnonzero(np.diff(kinds[order])) + 1
    for part in starmap(slice, pairwise([0, *starts.tolist(), len(c)])):
        kind, rows = ordered.take(part), order[part]
        spans = [life.span(cohorts) for life, cohorts in lives_of(kind, lives)]
        for chunk in chunks(len(rows), max(spans, default=100), YEAR_CELLS):
            yield rows[chunk], Batch.of(kind.take(chunk), lives, curve)


def slices(batch: Batch) -> Iterator[slice]:
    """Parts of a batch that are small enough to lay out payment by payment."""
    width = batch.years * batch.year_points()[0].shape[-1]
    return chunks(len(batch.contracts), width, PAYMENT_CELLS)


def value_batch(batch: Batch) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        if yearly.applies(batch):
            values = yearly.value(batch)
        else:
            values = np.concatenate([payments(batch.take(rows)).total() for rows in slices(batch)])
        if batch.contracts.named("refund") != "none":
            values = np.concatenate([refunds.value(batch.take(rows), values[rows]) for rows in slices(batch)])
        if any(life.curves.open_ended for life in batch.annuitants):
            _refuse_endless(batch, values)
    if not np.isfinite(values).all():
        raise InputError("the value is too large to compute", "Check `interest` and `escalation`.")
    return values


def _refuse_endless(batch: Batch, values: Floats) -> None:
    """A law with no closing age is cut off somewhere: make sure that nothing of value lay beyond."""
    c = batch.contracts
    last = np.maximum(max(life.curves.years for life in batch.annuitants) - 3 - c.defer, 0.0)[:, None]
    tail = (batch.discount(last) * batch.growth(last) * batch.paying(last) * last)[:, 0]
    if (~(tail <= 1e-7 * values) & (c.term > last[:, 0])).any():
        raise InputError("lives die out too slowly under this law for the value to converge", "Set max_age.")
