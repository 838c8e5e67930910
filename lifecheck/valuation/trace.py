"""One value laid open, payment by payment."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifecheck.arrays import Bools, Floats, split
from lifecheck.mortality.life import Mortality
from lifecheck.valuation.annuity import annuities
from lifecheck.valuation.batch import Batch
from lifecheck.valuation.contracts import Contracts
from lifecheck.valuation.interest import Curve
from lifecheck.valuation.payments import payments
from lifecheck.valuation.refunds import refund_values


@dataclass(frozen=True, eq=False)
class LifeYears:
    age: float
    offset: float  # the part of a year since the last birthday on the table
    q: Floats  # for each year of age from now
    assumption: str | None  # None where a law shapes the year


@dataclass(frozen=True, eq=False)
class Ledger:
    """A working as plain numbers, from which a spreadsheet can rebuild it."""

    value: float
    columns: dict[str, Floats]
    guaranteed: Bools
    lives: list[LifeYears]
    anniversaries: dict[str, Floats]  # of the start of payment; `slope` is for Woolhouse's third term


@dataclass(frozen=True, eq=False)
class Working:
    """The value is the sum of payment x discount x expected, plus the refund."""

    batch: Batch
    value: float
    time: Floats  # from now
    payment: Floats
    discount: Floats
    expected: Floats  # the chance of payment, or its expected share
    guaranteed: Bools
    refund: Floats

    @classmethod
    def of(cls, contract: Contracts, lives: Sequence[Mortality], curve: Curve | None) -> "Working":
        value, batch = annuities(contract, lives, curve), Batch.of(contract, lives, curve)
        flows, refund = (
            (payments(batch), np.zeros(1)) if contract.named("refund") == "none" else refund_values(batch, value)
        )
        expected = flows.unit_values() / np.maximum(flows.discount, 1e-300)
        parts = (flows.times + contract.defer[0], flows.amount, flows.discount, expected, flows.guaranteed, refund)
        time, payment, discount, expected, guaranteed, refund = (
            part.reshape(-1) for part in np.broadcast_arrays(*parts)
        )
        kept = np.cumsum(np.abs(payment * discount * expected + refund)[::-1])[::-1] > 1e-15 * value[0]
        kept[0] = True
        return cls(
            batch, float(value[0]), *(part[kept] for part in (time, payment, discount, expected, guaranteed, refund))
        )

    def _lives_at(self, time: Floats) -> dict[str, Floats]:
        contract, found = self.batch.contracts, {"time": time}
        ages = (contract.age[0], contract.second_age[0])
        for prefix, age, life in zip(("", "second_"), ages, self.batch.annuitants, strict=False):
            year = np.minimum(split(life.curves.offset[0] + time)[0], life.curves.years - 1)
            found |= {f"{prefix}age": age + time, f"{prefix}qx": life.curves.q[0, year]}
            found[f"{prefix}survival"] = life.curves.survival(np.zeros(1, int), time)[0]
        return found

    def columns(self) -> dict[str, Floats]:
        found = self._lives_at(self.time)
        found |= {"expected": self.expected, "discount": self.discount, "payment": self.payment}
        found |= {"refund": self.refund} if self.batch.contracts.named("refund") != "none" else {}
        return found | {"value": self.payment * self.discount * self.expected + self.refund}

    def ledger(self) -> Ledger:
        batch, c = self.batch, self.batch.contracts
        lives = [
            LifeYears(
                float(age[0]), float(a.curves.offset[0]), a.curves.q[0], getattr(a.curves.shape, "assumption", None)
            )
            for age, a in zip((c.age, c.second_age), batch.annuitants, strict=False)
        ]
        years = np.arange(np.floor(self.time[-1] - c.defer[0] + 1e-6) + 2)
        expected = batch.paying(years)[0]
        anniversaries = self._lives_at(years + c.defer[0]) | {
            "expected": expected,
            "discount": batch.discount(years)[0],
        }
        if c.named("method") == "woolhouse3":
            anniversaries["slope"] = (batch.paying_slope(years) - batch.interest_force(years) * expected)[0]
        return Ledger(self.value, self.columns(), self.guaranteed, lives, anniversaries)
