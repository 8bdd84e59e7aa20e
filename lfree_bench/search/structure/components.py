"""Split a hypergraph into its connected parts, keeping equal parts together so that each is solved once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfree_bench.model.hypergraph import PAD, Hypergraph, Rows

Vertices = NDArray[np.int64]

_SAMPLED_PER_VERTEX = 12


class Component(NamedTuple):
    """Row i of `copies` names the vertices of the i-th occurrence of `hypergraph`."""

    hypergraph: Hypergraph
    copies: Vertices


def _lowest_connected(order: int, rows: Rows) -> Vertices:
    """For each vertex the lowest one in its part, by hooking roots together and halving paths."""
    present = rows[:, 1:] != PAD
    a, b = np.broadcast_to(rows[:, :1], present.shape)[present], rows[:, 1:][present]
    root = np.arange(order)
    while len(a):
        np.minimum.at(root, np.maximum(a, b), np.minimum(a, b))
        while not np.array_equal(higher := root[root], root):
            root = higher
        a, b = root[a], root[b]
        a, b = a[a != b], b[a != b]
    return root


def split(hypergraph: Hypergraph) -> tuple[Vertices, list[Component]]:
    """The vertices in no edge, and the other parts from small to large."""
    order, skip = hypergraph.order, hypergraph.size // (_SAMPLED_PER_VERTEX * hypergraph.order + 1)
    whole = np.empty(0, np.int64), [Component(hypergraph, np.arange(order)[None])]
    if order > 1 and skip > 1 and not _lowest_connected(order, hypergraph.rows[::skip]).any():
        return whole  # a sample of the edges connects it already
    involved = hypergraph.degrees() > 0
    root = _lowest_connected(order, hypergraph.rows)
    if involved.all() and not root.any() and order:
        return whole

    vertices = np.flatnonzero(involved)
    vertices = vertices[root[vertices].argsort(kind="stable")]
    roots, starts, orders = np.unique(root[vertices], return_index=True, return_counts=True)
    local = np.full(hypergraph.order + 1, PAD, np.int32)
    local[vertices] = np.arange(len(vertices)) - starts.repeat(orders)
    owners = root[hypergraph.rows[:, 0]]
    by_owner = owners.argsort(kind="stable")
    rows = local[hypergraph.rows[by_owner]]  # the renumbering keeps the order, so each part stays canonical
    ends = owners[by_owner].searchsorted(roots, "right").tolist()

    alike: dict[bytes, list[int]] = {}
    for start, first_row, end_row in zip(starts.tolist(), [0, *ends], ends, strict=False):
        alike.setdefault(rows[first_row:end_row].tobytes(), []).append(start)
    components = []
    for key, places in alike.items():
        own = np.frombuffer(key, np.int32).reshape(-1, rows.shape[1])
        part = Hypergraph(int(own[-1, 0]) + 1, own[:, (own != PAD).any(axis=0)].copy())
        components.append(Component(part, vertices[np.add.outer(places, np.arange(part.order))]))
    return np.flatnonzero(~involved), sorted(components, key=lambda part: part.hypergraph.order)
