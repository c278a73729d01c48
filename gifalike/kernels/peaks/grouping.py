"""Finding the peaks of a list that lie close to each other."""

from collections import defaultdict

import numpy as np

from gifalike.errors import GifaError

MOST_PAIRS = 2_000_000


def close_pairs(
    positions: np.ndarray, amplitudes: np.ndarray, radius: float, norm: float
) -> tuple[np.ndarray, np.ndarray]:
    """Return the winner and the loser of each pair within the radius, by the given p-norm.

    The lower amplitude loses, and on a tie the earlier peak. The pairs are in the order
    (0, 1), (0, 2) ... (1, 2) ...
    """
    from scipy.spatial import KDTree

    tree = KDTree(positions)
    count = (tree.count_neighbors(tree, radius, p=norm) - len(positions)) // 2
    if count > MOST_PAIRS:
        raise GifaError(
            f"{count:,} pairs of peaks lie within the radius, and the limit is {MOST_PAIRS:,}",
            hint="choose a smaller radius, or pick fewer peaks",
        )
    pairs = tree.query_pairs(radius, p=norm, output_type="ndarray")
    earlier, later = pairs[np.lexsort(pairs.T[::-1])].T
    earlier_wins = amplitudes[earlier] > amplitudes[later]
    return np.where(earlier_wins, earlier, later), np.where(earlier_wins, later, earlier)


def linked(links: dict[int, int], winners: np.ndarray, losers: np.ndarray) -> dict[int, int]:
    """Link each loser in turn to its winner; whatever was linked to the loser moves with it.

    `links` holds the links that there are already.

    Examples
    --------
    >>> linked({}, winners=np.array([1, 2]), losers=np.array([0, 1]))
    {0: 2, 1: 2}
    """
    links, followers = dict(links), defaultdict(set)
    for follower, leader in links.items():
        followers[leader].add(follower)
    for winner, loser in zip(winners.tolist(), losers.tolist(), strict=True):
        if loser in links:
            followers[links[loser]].discard(loser)
        moving = followers.pop(loser, set()) | {loser}
        links.update(dict.fromkeys(moving, winner))
        followers[winner] |= moving
    return links


def leaders(count: int, winners: np.ndarray, losers: np.ndarray) -> np.ndarray:
    """Return, for each peak, the one at the end of its chain of losses; itself if it never lost.

    Examples
    --------
    >>> leaders(4, winners=np.array([0, 1]), losers=np.array([1, 2])).tolist()
    [0, 0, 0, 3]
    """
    links = np.arange(count)
    lost, last = np.unique(losers[::-1], return_index=True)
    links[lost] = winners[::-1][last]
    while (links[links] != links).any():
        links = links[links]
    return links


def has_neighbour(points: np.ndarray, others: np.ndarray, tolerance: float) -> np.ndarray:
    """Mark the points that have one of the others within the tolerance on every axis."""
    from scipy.spatial import KDTree

    return KDTree(others).query(points, p=np.inf)[0] <= tolerance


def first_within(positions: np.ndarray, tolerance: float) -> np.ndarray:
    """Group positions in turn: each joins the first founder within the tolerance, or is one.

    Returns the index of each one's founder.

    Examples
    --------
    >>> first_within(np.array([5.0, 9.0, 6.0, 7.0]), 1).tolist()
    [0, 1, 0, 3]
    """
    order = np.argsort(positions)
    starts = np.searchsorted(positions[order], positions - tolerance, side="left")
    stops = np.searchsorted(positions[order], positions + tolerance, side="right")
    founders = np.full(len(positions), -1)
    for index in range(len(positions)):
        if founders[index] < 0:
            near = order[starts[index] : stops[index]]
            founders[near[founders[near] < 0]] = index
    return founders
