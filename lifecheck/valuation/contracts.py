"""Many annuities as columns, and the combinations of terms that make no sense."""

from dataclasses import dataclass, fields
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from lifecheck import limits
from lifecheck.arrays import Bools, Floats, Index, Ints, is_whole, kinds_of_text
from lifecheck.errors import InputError, quoted, suggestion
from lifecheck.mortality.cohorts import Cohorts

Timing = Literal["continuous", "advance", "arrears"]
Method = Literal["exact", "woolhouse", "woolhouse3"]
Status = Literal["single", "last-survivor", "joint", "contingent", "reversionary", "certain"]
Refund = Literal["none", "instalment-refund", "cash-refund"]

# A term given by name is held as its position in these lists.
NAMES: dict[str, tuple[str, ...]] = {
    "timing": get_args(Timing),
    "method": get_args(Method),
    "status": get_args(Status),
    "refund": get_args(Refund),
}
DEFAULTS: dict[str, float] = {
    **dict.fromkeys(["age", "year", "interest", "defer", "guarantee", "escalation"], 0.0),
    **dict.fromkeys(["life", "second_life", *NAMES], 0),
    "second_age": np.nan,
    "term": np.inf,
    "frequency": 1.0,
    "survivor_share": 1.0,
}
PAYMENT_SNAP = 1e-3  # of a payment: lets 0.3333 years stand for four months


@dataclass(frozen=True, eq=False)
class Contracts:
    """One row for each annuity of 1 a year. `life` and `second_life` are positions in a list of lives."""

    age: Floats
    year: Floats
    interest: Floats  # NaN: use the curve
    life: Ints
    second_age: Floats
    second_life: Ints
    timing: Ints
    frequency: Floats
    method: Ints
    defer: Floats
    term: Floats
    guarantee: Floats
    refund: Ints
    escalation: Floats
    status: Ints
    survivor_share: Floats

    @classmethod
    def of(cls, **terms: Any) -> "Contracts":
        """Broadcast numbers, names and arrays of either into flat columns."""
        given = {key: _column(key, terms.pop(key, default)) for key, default in DEFAULTS.items()}
        if terms:
            raise TypeError(f"unknown terms: {sorted(terms)}")
        shape = np.broadcast_shapes((1,), *{column.shape for column in given.values()})
        size = int(np.prod(shape))
        return cls(**{
            key: _repeated(column, size) if column.size == 1 else np.broadcast_to(column, shape).reshape(-1)
            for key, column in given.items()
        })  # fmt: skip

    def __len__(self) -> int:
        return len(self.age)

    def columns(self) -> dict[str, NDArray[Any]]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def take(self, rows: Index) -> "Contracts":
        if isinstance(rows, slice):
            return Contracts(**{key: column[rows] for key, column in vars(self).items()})
        same = slice(len(rows)) if len(rows) <= len(self) else rows  # a column of one value needs no gathering
        return Contracts(**{key: column[rows if column.strides[0] else same] for key, column in vars(self).items()})

    def repeated(self, row: int, count: int) -> "Contracts":
        return Contracts(**{key: _repeated(column[row : row + 1], count) for key, column in vars(self).items()})

    def with_terms(self, **terms: Any) -> "Contracts":
        return Contracts.of(**{**vars(self), **terms})

    def has(self, key: str, *names: str) -> Bools:
        """Which rows have one of these names for `key`."""
        wanted, column = np.array([name in names for name in NAMES[key]]), getattr(self, key)
        return wanted.take(column) if column.strides[0] or not len(column) else np.full(len(column), wanted[column[0]])

    def named(self, key: str) -> str:
        """The first row's name for `key`."""
        return NAMES[key][int(getattr(self, key)[0])]

    @property
    def two_lives(self) -> Bools:
        return ~self.has("status", "single", "certain")

    @property
    def plain(self) -> Bools:
        """Level, immediate, whole-life annuities on one life."""
        extras = (self.defer > 0) | np.isfinite(self.term) | (self.guarantee > 0) | (self.escalation != 0)
        return np.asarray(self.has("status", "single") & self.has("refund", "none") & ~extras)

    @property
    def lives_used(self) -> list[int]:
        used = [self.life[~self.has("status", "certain")], self.second_life[self.two_lives]]
        return np.flatnonzero(np.bincount(np.concatenate(used))).tolist()

    def cohorts(self, second: bool = False) -> Cohorts:
        return Cohorts(self.second_age if second else self.age, self.year, self.defer)

    def validate(self) -> None:
        """Refuse, by name, terms that are out of range or at odds with each other."""
        if not len(self):
            return
        c = Contracts(**{key: column if column.strides[0] else column[:1] for key, column in vars(self).items()})
        oldest, discrete, refund = limits.OLDEST_AGE, ~c.has("timing", "continuous"), ~c.has("refund", "none")
        certain, guaranteed, shared = c.has("status", "certain"), (c.guarantee > 0) | refund, c.survivor_share != 1
        in_years = ((c.year >= limits.YEARS[0]) & (c.year <= limits.YEARS[1]) & is_whole(c.year)) | (c.year == 0)
        whole_payments = is_whole(c.term * c.frequency, PAYMENT_SNAP) & is_whole(
            c.guarantee * c.frequency, PAYMENT_SNAP
        )
        rules = [
            (~((c.age >= 0) & (c.age <= oldest)) | (c.second_age < 0) | (c.second_age > oldest),
             "an age is out of range", f"Give ages from 0 to {oldest}."),
            (~in_years, "`year` is not a calendar year", "Give a whole year from {} to {}.".format(*limits.YEARS)),
            ((c.interest <= -1) | np.isinf(c.interest), "`interest` is out of range", "Give a rate above -100%."),
            (~(np.abs(c.escalation) < 1), "`escalation` is out of range", "Give a rate between -100% and 100%."),
            (~((c.frequency >= 1) & (c.frequency <= limits.FREQUENCY) & is_whole(c.frequency)),
             "`frequency` is out of range", f"Give a whole number of payments a year, from 1 to {limits.FREQUENCY}."),
            (~((c.defer >= 0) & (c.defer <= oldest)), "`defer` is out of range", f"Give 0 to {oldest} years."),
            (~((c.guarantee >= 0) & (c.guarantee <= oldest)), "`guarantee` is out of range",
             f"Give 0 to {oldest} years; for months, write '240 months'."),
            (~((c.term > 0) & ((c.term <= oldest) | np.isinf(c.term))), "`term` is out of range",
             f"Give more than 0 and at most {oldest} years, or leave it out for life."),
            (~((c.survivor_share >= 0) & (c.survivor_share <= 1)), "`survivor_share` is out of range",
             "Give 0% to 100%."),
            (~discrete & (c.frequency != 1), "`frequency` does not go with continuous timing",
             "Set `timing` to advance or arrears."),
            (discrete & ~whole_payments, "`term` or `guarantee` is not a whole number of payments",
             "Make it a multiple of the time between payments, or raise `frequency`."),
            (c.guarantee > c.term, "`guarantee` is longer than `term`", "Shorten the guarantee."),
            (c.two_lives & np.isnan(c.second_age), "this `status` needs a second life", "Give the second age."),
            (~c.two_lives & ~np.isnan(c.second_age), "a second age does not go with `status` single or certain",
             "Remove one of them."),
            (shared & c.has("status", "single", "joint", "certain"), "`survivor_share` has no survivor to pay",
             "Give a second age, with `status` last-survivor, contingent or reversionary."),
            (certain & np.isinf(c.term), "`status` certain needs a `term`", "Give the number of years."),
            (certain & refund, "a refund `guarantee` does not go with `status` certain", "Remove the guarantee."),
            (guaranteed & c.has("status", "reversionary"), "`guarantee` does not go with `status` reversionary, "
             "whose payments have no fixed start", "Remove the guarantee."),
            (shared & c.has("refund", "cash-refund"), "`guarantee` cash-refund does not go with a `survivor_share` "
             "below 100%, since the balance would depend on the first death", "Use instalment-refund, or 100%."),
        ]  # fmt: skip
        for broken, cause, mend in rules:
            if broken.any():
                raise InputError(cause, mend)


def _repeated(value: NDArray[Any], size: int) -> NDArray[Any]:
    """A column of one value that takes no memory."""
    column: NDArray[Any] = np.ndarray((size,), value.dtype, value.reshape(1).copy(), strides=(0,))
    column.flags.writeable = False
    return column


def _column(key: str, value: Any) -> NDArray[Any]:
    column = np.asarray(value)
    if key in NAMES and column.dtype.kind in "UO":
        names, kind = kinds_of_text(column)
        for name in names:
            if name not in NAMES[key]:
                raise InputError(f"{quoted(name)} is not a {key}", suggestion(name, NAMES[key]))
        column = np.array([NAMES[key].index(name) for name in names])[kind]
    return column.astype(np.int64 if isinstance(DEFAULTS[key], int) else np.float64, copy=False)
