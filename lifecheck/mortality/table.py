"""A mortality table by single years of age, aggregate or select."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifecheck.arrays import Floats, Ints
from lifecheck.errors import InputError
from lifecheck.mortality.fractional import hazard_of, q_of

FITTED_AGES = 5  # an extension follows the slope of this many last ages


@dataclass(frozen=True, eq=False)
class Table:
    """Rates by attained age (rows) and years since selection (columns, the last being ultimate).

    NaN is a rate that the table does not give. The last row is the closing 1.
    """

    name: str
    first_age: int
    q: Floats
    closed_by_us: bool  # the source stopped at a rate below 1

    @classmethod
    def closed(cls, name: str, first_age: int, q: Floats) -> "Table":
        """End the table at its first ultimate rate of 1, or add that rate at the next age."""
        q = q.reshape(len(q), -1)
        ones = np.flatnonzero(q[:, -1] >= 1)
        rates = q[: ones[0]] if len(ones) else q
        return cls(name, first_age, np.vstack([rates, np.ones(q.shape[1])]), closed_by_us=not len(ones))

    @property
    def closing_age(self) -> int:
        return self.first_age + len(self.q) - 1

    @property
    def select_years(self) -> int:
        return int(self.q.shape[1]) - 1

    def rates(self, age: Ints, duration: Ints | None = None) -> Floats:
        """q at each attained age; ultimate unless a duration is given."""
        row = age - self.first_age
        if duration is None:
            q = self.q[:, -1].take(row, mode="clip")
        else:
            q = self.q[np.clip(row, 0, len(self.q) - 1), np.clip(duration, 0, self.select_years)]
        return q if row.size and row.min() >= 0 else np.where(row < 0, np.nan, q)

    def extended(self, max_age: int) -> "Table":
        """The table continued to `max_age` from its last rate, on the slope of the log hazard over its last ages."""
        if max_age <= self.closing_age:
            return self
        tail = hazard_of(self.q[:-1, -1][-FITTED_AGES:])
        if len(tail) < 2 or not (tail > 0).all():
            raise InputError(
                f"{self.name} has too few rates above zero at its end to be extended to age {max_age}",
                f"Set max_age to {self.closing_age} or less, or splice another table onto it.",
            )
        slope = max(0.0, np.polyfit(np.arange(len(tail)), np.log(tail), 1)[0])
        growth = np.minimum(slope * np.arange(1, max_age - self.closing_age + 1), 50)
        added = np.repeat(q_of(tail[-1] * np.exp(growth))[:, None], self.q.shape[1], axis=1)
        return replace(self, q=np.vstack([self.q[:-1], added, self.q[-1:]]))


def splice(pieces: Sequence[tuple[int, Table]]) -> Table:
    """One table from several, each used from its given age up to the next one's."""
    durations = np.arange(max(table.select_years for _, table in pieces) + 1)
    ends = [start for start, _ in pieces[1:]]
    blocks = []
    for (start, table), end in zip(pieces, [*ends, None], strict=True):
        last = table.closing_age if end is None else end - 1
        given = table.closing_age - (end is not None)
        if start < table.first_age or last > given or last < start:
            raise InputError(
                f"{table.name} has rates for ages {table.first_age} to {given}, but the splice uses it "
                f"from {start}" + ("" if end is None else f" to {last}"),
                "Give from_age values that rise, and that each table covers.",
            )
        blocks.append(table.rates(np.arange(start, last + 1)[:, None], durations))
    name = " then ".join(table.name for _, table in pieces)
    return Table(name, pieces[0][0], np.vstack(blocks), pieces[-1][1].closed_by_us)
