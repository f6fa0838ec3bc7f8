"""The order in which the shared unknowns are eliminated, in groups that each make one dense front."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

SPARE_ENTRIES = 2000  # zeros that are cheaper to carry along than one more front is


class Front(NamedTuple):
    """Unknowns are given by their rank in the order of elimination."""

    pivots: slice
    boundary: np.ndarray  # the later unknowns that the pivots are coupled to, ascending
    children: list[int]  # the earlier fronts whose remainders add to this one

    @property
    def unknowns(self) -> np.ndarray:
        return np.concatenate([np.arange(self.pivots.start, self.pivots.stop), self.boundary])


class _Group(NamedTuple):
    nodes: list[int]
    size: int
    boundary: set[int]
    boundary_size: int
    children: list["_Group"]


def plan_elimination(node_of: np.ndarray, links: np.ndarray) -> tuple[np.ndarray, list[Front]]:
    """The unknowns in order, and the fronts. `node_of` gives each unknown's node, and `links` the coupled nodes.

    The graph of the nodes is far smaller than that of the unknowns.
    """
    if not len(node_of):
        return np.zeros(0, int), []
    nodes, node_of = np.unique(node_of, return_inverse=True)
    links = np.searchsorted(nodes, links[np.isin(links, nodes).all(axis=1)])
    rank = _minimum_degree(links, len(nodes))
    node_of, links = rank[node_of], np.sort(rank[links], axis=1)
    sizes = np.bincount(node_of)
    groups = _children_first(_grouped(links, sizes.tolist()))

    sequence = np.array([node for group in groups for node in group.nodes])
    first = np.empty(len(nodes), int)
    first[sequence] = np.cumsum(sizes[sequence]) - sizes[sequence]
    number = {group.nodes[0]: i for i, group in enumerate(groups)}
    fronts = []
    for group in groups:
        beside = np.array(sorted(group.boundary, key=first.__getitem__), int)
        counts, start = sizes[beside], int(first[group.nodes[0]])
        boundary = np.arange(group.boundary_size) + np.repeat(first[beside] - (np.cumsum(counts) - counts), counts)
        children = [number[child.nodes[0]] for child in group.children]
        fronts.append(Front(slice(start, start + group.size), boundary, children))
    return np.argsort(first[node_of], kind="stable"), fronts


def _minimum_degree(links: np.ndarray, count: int) -> np.ndarray:
    """Each node's rank. scipy offers this ordering only as a part of a factorisation."""
    graph = sparse.coo_matrix((np.ones(len(links)), (links[:, 0], links[:, 1])), (count, count))
    graph = graph + graph.T
    laplacian = sparse.diags(np.asarray(graph.sum(axis=1)).ravel() + 1) - graph
    options = {"SymmetricMode": True}
    return splu(sparse.csc_matrix(laplacian), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options).perm_c


def _grouped(links: np.ndarray, sizes: list[int]) -> list[_Group]:
    """The roots of the elimination tree. A node takes in those of its children that bring few zeros with them."""
    later: list[set[int]] = [set() for _ in sizes]
    for first, second in links.tolist():
        later[first].add(second)
    waiting: list[list[_Group]] = [[] for _ in sizes]
    roots: list[_Group] = []
    for node, size in enumerate(sizes):
        boundary = later[node].union(*(child.boundary for child in waiting[node])) - {node}
        boundary_size = sum(sizes[other] for other in boundary)
        nodes, children = [node], []
        for child in sorted(waiting[node], key=lambda child: -child.boundary_size):
            zeros = child.size * (size + boundary_size - child.boundary_size)
            if zeros + child.size**2 / 4 <= SPARE_ENTRIES + child.boundary_size**2 / 16:
                nodes, size = child.nodes + nodes, size + child.size
                children += child.children
            else:
                children.append(child)
        waiting[node].clear()
        (waiting[min(boundary)] if boundary else roots).append(_Group(nodes, size, boundary, boundary_size, children))
    return roots


def _children_first(roots: list[_Group]) -> list[_Group]:
    groups, pending = [], list(roots)
    while pending:
        groups.append(pending.pop())
        pending += groups[-1].children
    return groups[::-1]
