"""The usual tests of a graduation against its experience."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.special import bdtr, chdtrc, ndtr

from lifecheck.arrays import Floats
from lifecheck.fitting.binomial import Crude

BANDS = (-np.inf, -3, -2, -1, 0, 1, 2, 3, np.inf)


def _runs(signs: np.ndarray) -> dict[str, Any]:
    """Stevens' test: the chance of so few groups of positive deviations, were their order random."""
    positive, negative = int(signs.sum()), int((~signs).sum())
    groups = int((np.diff(np.append(False, signs).astype(int)) == 1).sum())
    ways = sum(math.comb(positive - 1, t - 1) * math.comb(negative + 1, t) for t in range(1, groups + 1))
    return {
        "runs": 1 + int((signs[1:] != signs[:-1]).sum()),
        "positive_groups": groups,
        "expected_groups": positive * (negative + 1) / len(signs),
        "p": ways / math.comb(len(signs), positive) if positive else 1.0,
    }


def adherence(crude: Crude, q: Floats, parameters: int) -> dict[str, dict[str, Any]]:
    """Each test with its figures and its p-value."""
    z, count = crude.deviations(q), len(q)
    chi2, freedom, signs = float(z @ z), count - parameters, z > 0
    centred, expected = z - z.mean(), float(crude.exposure @ q)
    correlation = float(centred[1:] @ centred[:-1] / max(count - 1, 1) / (centred @ centred / count + 1e-300))
    total = (crude.deaths.sum() - expected) / math.sqrt(crude.exposure @ (q * (1 - q)))
    largest = int(np.abs(z).argmax())
    return {
        "chi2": {"value": chi2, "degrees_of_freedom": freedom, "p": float(chdtrc(freedom, chi2))},
        "deviations": {
            "largest": float(z[largest]),
            "at_age": float(crude.age[largest]),
            "counts": [int(((z >= low) & (z < high)).sum()) for low, high in pairwise(BANDS)],
            "expected_counts": (count * np.diff(ndtr(BANDS))).tolist(),
            "p": float(1 - (1 - 2 * ndtr(-abs(z[largest]))) ** count),
        },
        "signs": {
            "positive": int(signs.sum()),
            "negative": int((~signs).sum()),
            "p": min(1.0, 2 * float(bdtr(min(signs.sum(), (~signs).sum()), count, 0.5))),
        },
        "runs": _runs(signs),
        "serial_correlation": {"value": correlation, "p": float(ndtr(-correlation * math.sqrt(count)))},
        "actual_to_expected": {
            "actual": float(crude.deaths.sum()),
            "expected": expected,
            "ratio": float(crude.deaths.sum()) / expected,
            "p": float(2 * ndtr(-abs(total))),
        },
    }
