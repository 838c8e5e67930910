"""Quantiles of a value under uncertain improvement, three ways."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist

import numpy as np

from lifecheck.arrays import Floats, chunks, groups, split
from lifecheck.mortality.cohorts import Cohorts
from lifecheck.mortality.life import Life
from lifecheck.mortality.stochastic import Paths, Stochastic
from lifecheck.valuation.annuity import value_batch
from lifecheck.valuation.batch import Annuitants, Batch
from lifecheck.valuation.contracts import Contracts
from lifecheck.valuation.interest import Curve

PATH_CELLS = 2**23  # years times ages times paths, at one time
NUDGE = 0.01  # in standard deviations, for derivatives
SLIGHT = 1e-4  # of a value: with less curvature across the gradient, the second order is not worked out


def normal_points(levels: Floats) -> Floats:
    return np.array([NormalDist().inv_cdf(level) for level in levels])


def _unit(vector: Floats) -> Floats:
    return vector / max(float(np.linalg.norm(vector)), 1e-300)


@dataclass(frozen=True, eq=False)
class Uncertain:
    """Contracts on one life whose improvement is stochastic."""

    life: Life
    model: Stochastic
    contracts: Contracts
    curve: Curve | None

    @cached_property
    def _extent(self) -> tuple[np.ndarray, int, int]:
        """The ages that the lives can have; the years of kappa that they need; and the start that Paths asks for."""
        first = split(self.life.table_age(self.contracts.cohorts()))[0]
        start = np.where(self.contracts.year == 0, 0, self.contracts.year - self.life.base_year).astype(int)
        last = self.life.base.closing_age or 0
        years = int((start + (last - first) * self.life.cohort).max())
        return np.arange(first.min() - 1, last + 1), max(years, 1), int(start.max()) + 1

    @property
    def years(self) -> int:
        return self._extent[1]

    @cached_property
    def _loadings(self) -> Floats:
        return self.model.kappa.loadings(self.years)

    @property
    def paths_at_once(self) -> int:
        return max(1, min(4096, PATH_CELLS // (len(self._extent[0]) * self.years)))

    def values(self, deviations: Floats, rows: np.ndarray | None = None) -> Floats:
        """Each contract (rows) on each path (columns), given as the deviations of kappa from its mean path."""
        c = self.contracts if rows is None else self.contracts.take(rows)
        kappa, found = (
            self.model.kappa.expected(self.years)[:, None] + deviations,
            np.empty((len(c), deviations.shape[1])),
        )
        for chunk in chunks(kappa.shape[1], 1, self.paths_at_once):
            paths = Paths(self.model, kappa[:, chunk], self._extent[0], self.life.base_year, self._extent[2])
            life, every = replace(self.life, improvement=paths), np.arange(paths.kappa.shape[1])
            for group in groups(c.age, c.year, c.defer):
                cohorts = Cohorts.of(np.full(len(every), c.age[group[0]]), c.year[group[0]], c.defer[group[0]])
                annuitants = Annuitants(life.curves(cohorts), cohorts.defer, every)
                for row in group:
                    own = c.repeated(row, len(every))
                    found[row, chunk] = value_batch(
                        Batch(own, (annuitants,), self.curve if np.isnan(own.interest[0]) else None)
                    )
        return found

    def comonotonic(self, levels: Floats) -> Floats:
        """Denuit, Haberman and Renshaw (2012), section 3: every year's kappa at the same quantile."""
        z = normal_points(levels)
        deviations = np.outer(np.linalg.norm(self._loadings, axis=1), np.append(z, -z))
        up, down = np.split(self.values(deviations), 2, axis=1)
        return np.where(z > 0, np.maximum(up, down), np.minimum(up, down))  # quantiles rise, whatever the sign of beta

    def _around(self, u: Floats, rows: np.ndarray | None = None) -> tuple[Floats, Floats, Floats]:
        """Each value at `u`, and its first and second derivatives along each year's shock."""
        nudges = NUDGE * np.eye(self.years)
        found = self.values(self._loadings @ (u[:, None] + np.hstack([0 * u[:, None], nudges, -nudges])), rows)
        value, ahead, behind = np.split(found, [1, 1 + self.years], axis=1)
        return value[:, 0], (ahead - behind) / (2 * NUDGE), (ahead + behind - 2 * value) / NUDGE**2

    def first_order(self, levels: Floats) -> tuple[Floats, Floats]:
        """The value on the one path that lies z standard deviations along the value's own gradient.

        Also an estimate of what that leaves out, which matters only where kappa is very volatile.
        """
        z, (centre, gradients, bends) = normal_points(levels), self._around(np.zeros(self.years))
        found, left_out = np.zeros((2, len(centre), len(z)))
        for row, gradient in enumerate(gradients):
            direction, own = _unit(gradient), np.array([row])
            along = self.values(np.outer(self._loadings @ direction, np.append(z, [NUDGE, -NUDGE])), own)[0]
            found[row], across = along[:-2], bends[row].sum() - (along[-2:].sum() - 2 * centre[row]) / NUDGE**2
            if abs(across) / 2 > SLIGHT * centre[row]:
                left_out[row] = [self._second_order(own, direction, one) for one in z] - found[row]
        return found, left_out

    def _second_order(self, row: np.ndarray, direction: Floats, z: float) -> float:
        """Turn the path until it follows the gradient at its own end, then add the mean effect of the other shocks."""
        for _ in range(6 if z else 0):
            direction = _unit(direction + 2 * _unit(self._around(z * direction, row)[1][0]))
        (value,), _, (bends,) = self._around(z * direction, row)
        beside = self.values(np.outer(self._loadings @ direction, [z - NUDGE, z + NUDGE]), row).sum()
        return float(value + (bends.sum() - (beside - 2 * value) / NUDGE**2) / 2)

    def simulated(self, count: int, seed: int) -> Iterator[Floats]:
        """Values on `count` random paths, a chunk at a time.

        Each year has a stream of its own, so a path does not depend on which ages are asked for.
        """
        streams = [np.random.default_rng(child) for child in np.random.SeedSequence(seed).spawn(self.years)]
        for done in range(0, count, self.paths_at_once):
            size = min(self.paths_at_once, count - done)
            yield self.values(self._loadings @ np.array([stream.standard_normal(size) for stream in streams]))


def sample_quantiles(samples: Floats, levels: Floats) -> tuple[Floats, Floats]:
    """Each row's quantiles, and their standard errors from the order statistics one binomial deviation either side."""
    spread = np.sqrt(levels * (1 - levels) / samples.shape[1])
    low, high = np.maximum(levels - spread, 0), np.minimum(levels + spread, 1)
    found = np.array([np.quantile(row, [low, levels, high]) for row in samples])
    return found[:, 1], (found[:, 2] - found[:, 0]) * spread / (high - low)
