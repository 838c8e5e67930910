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

    def columns(self) -> dict[str, Floats]:
        contract, found = self.batch.contracts, {"time": self.time}
        for prefix, age, life in zip(
            ("", "second_"), (contract.age, contract.second_age), self.batch.annuitants, strict=False
        ):
            year = np.minimum(split(life.curves.offset[0] + self.time)[0], life.curves.years - 1)
            survival = life.curves.survival(np.zeros(1, int), self.time)[0]
            found |= {
                f"{prefix}age": age[0] + self.time,
                f"{prefix}qx": life.curves.q[0, year],
                f"{prefix}survival": survival,
            }
        found |= {"expected": self.expected, "discount": self.discount, "payment": self.payment}
        found |= {"refund": self.refund} if contract.named("refund") != "none" else {}
        return found | {"value": self.payment * self.discount * self.expected + self.refund}
