"""A curve of spot rates."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifecheck.arrays import Floats

Interpolation = Literal["log-linear", "linear"]
Beyond = Literal["flat-spot", "flat-forward"]


@dataclass(frozen=True, eq=False)
class Curve:
    """Annual effective spot rates at rising terms. The first rate holds before the first term."""

    terms: Floats
    spot: Floats
    interpolation: Interpolation = "log-linear"  # in the discount factor; or linear in the spot rate
    beyond: Beyond = "flat-spot"

    def log_discount(self, time: Floats) -> Floats:
        terms = np.concatenate([[0.0], self.terms])
        logs = np.concatenate([[0.0], -self.terms * np.log1p(self.spot)])
        if self.interpolation == "linear":
            inside = -time * np.log1p(np.interp(time, self.terms, self.spot))
        else:
            inside = np.interp(time, terms, logs)
        start = -2 if self.beyond == "flat-forward" else 0
        slope = (logs[-1] - logs[start]) / (terms[-1] - terms[start])
        return np.where(time > terms[-1], logs[-1] + slope * (time - terms[-1]), inside)

    def force(self, time: Floats) -> Floats:
        """The forward force of interest just after `time`, by a second-order forward difference."""
        h = 1e-6
        return (3 * self.log_discount(time) - 4 * self.log_discount(time + h) + self.log_discount(time + 2 * h)) / (
            2 * h
        )
