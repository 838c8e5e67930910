"""Points and weights that integrate over whole years."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from lifecheck.arrays import Floats, is_constant, split
from lifecheck.mortality.law_shape import gauss

POINTS = 24


@cache
def unit_rule() -> tuple[Floats, Floats]:
    """Gauss's rule on 0 to 1, crowded towards both ends, where survival falls steeply once q is near 1."""
    u, weights = gauss(POINTS)
    return u * u * (3 - 2 * u), weights * 6 * u * (1 - u)


def year_rule(breaks: Sequence[Floats]) -> tuple[Floats, Floats]:
    """A rule for one year, in pieces that end wherever the integrand has a kink.

    Each of `breaks` gives one such time for every row, modulo a year. Where all rows agree the result is one row.
    """
    parts = [part for part in (split(times)[1] for times in breaks) if part.any()]
    if all(is_constant(part) for part in parts):
        edges = np.array(sorted({0.0, 1.0, *(float(part[0]) for part in parts)}))
    else:
        edges = np.sort(np.column_stack([0 * parts[0], *parts, 0 * parts[0] + 1]), axis=1)
    points, weights = unit_rule()
    start, width = edges[..., :-1, None], np.diff(edges)[..., None]
    shape = (*edges.shape[:-1], -1)
    return (start + width * points).reshape(shape), (width * weights).reshape(shape)


def over_years(points: Floats, weights: Floats, years: int) -> tuple[Floats, Floats]:
    """One year's rule repeated for each of `years` years."""
    times = np.arange(years)[:, None] + points[..., None, :]
    return times.reshape(*points.shape[:-1], -1), np.tile(weights, years)
