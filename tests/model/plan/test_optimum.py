"""The choice is the exact optimum: against every subset, and against a solver on larger cases."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from peatdash.model.plan.optimum import best_choice


@pytest.mark.parametrize("kind", ["any", "ties", "proportional"])
def test_against_brute_force_with_ties_going_to_fewer_dams(kind):
    random = np.random.default_rng(12)
    for _ in range(300):
        count = random.integers(0, 11)
        weights = random.integers(1, 12, count)
        values = {
            "any": random.uniform(0.1, 100, count),
            "ties": random.integers(1, 5, count) * 0.1,
            "proportional": weights * 3.0 + random.integers(0, 2, count),
        }[kind]
        limit = int(random.integers(0, weights.sum() + 3))
        subsets = np.array(list(product([0, 1], repeat=count))).reshape(2**count, count)
        fitting = subsets[subsets @ weights <= limit]
        most = (fitting @ values).max()
        fewest = (fitting[fitting @ values > most - 1e-9] @ weights).min()
        chosen = best_choice(weights, values, limit)
        assert (values[chosen].sum(), weights[chosen].sum()) == (pytest.approx(most), fewest)


def test_the_best_return_first_is_not_the_optimum():
    assert list(best_choice(np.array([1, 5, 5]), np.array([3.0, 10, 10]), 10)) == [0, 1, 1]


@pytest.mark.parametrize("share", [0.02, 0.5, 0.95])
def test_against_highs(share):
    random = np.random.default_rng(3)
    weights = random.integers(1, 44, 300)
    values, limit = weights * random.lognormal(5, 0.5, 300), int(share * weights.sum())
    solved = milp(
        -values,
        integrality=np.ones(300),
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(weights, ub=limit),
        options={"mip_rel_gap": 0},
    )
    chosen = best_choice(weights, values, limit)
    assert weights[chosen].sum() <= limit
    assert values[chosen].sum() == pytest.approx(-solved.fun, rel=1e-9)
