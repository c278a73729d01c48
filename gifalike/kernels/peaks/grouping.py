"""Finding the peaks of a list that lie close to each other."""

import numpy as np

from gifalike.errors import GifaError

MOST_PAIRS = 5_000_000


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


def leaders(count: int, winners: np.ndarray, losers: np.ndarray) -> np.ndarray:
    """Return, for each peak, the one that it ends up linked to; itself if it never lost.

    A loser is linked to the last peak that it lost to, and the links of a chain all move on to
    its end.

    Examples
    --------
    >>> leaders(4, winners=np.array([1, 2]), losers=np.array([0, 1])).tolist()
    [2, 2, 2, 3]
    """
    links = np.arange(count)
    lost, last = np.unique(losers[::-1], return_index=True)
    links[lost] = winners[::-1][last]
    while (links[links] != links).any():
        links = links[links]
    return links
