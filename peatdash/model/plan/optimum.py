"""The whole items that give the most within a limit: the 0/1 knapsack, solved exactly.

Taking items by their value per unit of weight is nearly right. Its bound (Dembo and Hammer's
reduction) settles most items, and dynamic programming settles those near the margin.
"""

import numpy as np

from peatdash.arrays import Array, Indices, Mask

_TIE = 1e-12  # totals that differ by less than this share are equal


def best_choice(weights: Indices, values: Array, limit: int) -> Mask:
    """Weights are whole and values positive. A tie goes to the lighter choice."""
    chosen = np.full(len(weights), False)
    fitting = np.flatnonzero(weights <= limit)
    if weights[fitting].sum() <= limit:
        chosen[fitting] = True
        return chosen
    order = fitting[by_return(weights[fitting], values[fitting])]
    weight, value = weights[order], values[order]
    margin = int(np.searchsorted(np.cumsum(weight), limit, side="right"))
    price = value[margin] / weight[margin]
    surplus = value - price * weight
    at_most = price * limit + surplus[:margin].sum()
    tie = _TIE * at_most
    # Going against the sign of an item's surplus takes that much off `at_most`.
    is_settled = np.abs(surplus) > at_most - _greedy_total(weight, value, limit) + 1000 * tie
    taken = is_settled & (surplus > 0)
    room = limit - int(weight[taken].sum())
    taken[~is_settled] = _programme(weight[~is_settled], value[~is_settled], room, tie)
    chosen[order[taken]] = True
    return chosen


def by_return(weights: Indices | Array, values: Array) -> Indices:
    """From the most value for each unit of weight. Equals keep their order."""
    return np.argsort(-values / weights, kind="stable")


def _greedy_total(weights: Indices, values: Array, limit: int) -> float:
    total = 0.0
    for weight, value in zip(weights.tolist(), values.tolist(), strict=True):
        if weight <= limit:
            limit -= weight
            total += value
    return total


def _programme(weights: Indices, values: Array, limit: int, tie: float) -> Mask:
    """`best[n]` is the most that weighs n or less. A bit for each item says where it was taken."""
    limit = min(limit, int(weights.sum()))
    best = np.zeros(limit + 1)
    taken_at = []
    for weight, value in zip(weights.tolist(), values.tolist(), strict=True):
        with_it = best[: max(limit + 1 - weight, 0)] + value
        taken_at.append(np.packbits(with_it > best[weight:], bitorder="little"))
        np.maximum(best[weight:], with_it, out=best[weight:])
    room = int(np.searchsorted(best, best[-1] - tie))
    taken = np.full(len(weights), False)
    for item in reversed(range(len(weights))):
        rest = room - int(weights[item])
        if rest >= 0 and (taken_at[item][rest // 8] >> (rest % 8)) & 1:
            taken[item], room = True, rest
    return taken
