"""Positions for a network that comes without any, so that it can be drawn. No cost depends on them."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

PIVOTS = 40


def lay_out(edges: list[tuple[int, int, float]]) -> dict[int, tuple[float, float]]:
    """Pivot multidimensional scaling of the shortest paths, from each edge's two nodes and length."""
    nodes, ends = np.unique([edge[:2] for edge in edges], return_inverse=True)
    start, end = ends.reshape(-1, 2).T
    lengths = np.array([edge[2] for edge in edges]) + 1e-9
    graph = csr_array((lengths, (start, end)), shape=(len(nodes), len(nodes)))
    pivots = np.linspace(0, len(nodes) - 1, min(PIVOTS, len(nodes))).astype(int)
    apart = dijkstra(graph, directed=False, indices=pivots).T
    squared = np.minimum(apart, apart[np.isfinite(apart)].max()) ** 2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1, keepdims=True) + squared.mean()
    directions, weights, _ = np.linalg.svd(centred, full_matrices=False)
    points = np.zeros((len(nodes), 2))
    points[:, : len(weights)] = directions[:, :2] * np.sqrt(weights[:2])
    # Each axis may come out either way round, depending on the machine.
    points *= np.where(points[0] > 0, -1, 1)
    drawn = np.linalg.norm(points[start] - points[end], axis=1).sum()
    points *= lengths.sum() / drawn if drawn else 0
    return {int(node): (x, y) for node, (x, y) in zip(nodes, (points.round(3) + 0.0).tolist(), strict=True)}
