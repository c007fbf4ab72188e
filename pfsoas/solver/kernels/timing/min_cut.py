"""Minimum cut by push-relabel (Goldberg and Tarjan), highest label first, with gaps and global relabelling.

The problem: choose nodes so as to minimise the sum of their `excess`, plus the capacity of each arc from a node not
chosen to a chosen one. Flow runs from positive excess to negative. At the end, the nodes that can still reach negative
excess are the smallest best choice.

OR-Tools' maximum flow would do, but it holds the interpreter lock, which stalls the other searches and every open
page, and it cannot be stopped.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Flags, Ints
from pfsoas.solver.kernels.jit import helper, kernel

UNCUTTABLE = 2**61
NONE = -1
Indices = NDArray[np.int32]


class Network(NamedTuple):
    """v nodes. Each of the a arcs is stored with its reverse; a node's arcs are `first[node]` to `first[node + 1]`."""

    excess: Ints  # (v,)
    first: Indices  # (v + 1,)
    head: Indices  # (2a,)
    twin: Indices  # (2a,)
    room: Ints  # (2a,) capacity left
    label: Indices  # (v,) at most the distance to negative excess; v if there is no way
    cursor: Indices  # (v,) the next arc to try
    waiting: Indices  # (v + 1,) for each label, a stack of nodes with positive excess
    next_waiting: Indices  # (v,)
    population: Indices  # (v + 1,) nodes with each label
    queue: Indices  # (v,)


def new_network(excess: Ints, tails: Ints, heads: Ints, capacities: Ints) -> Network:
    nodes, arcs = len(excess), 2 * len(tails)
    first = np.append(0, np.cumsum(np.bincount(np.append(tails, heads), minlength=nodes))).astype(np.int32)
    head, twin = np.empty((2, arcs), np.int32)
    network = Network(excess, first, head, twin, np.empty(arcs, np.int64), *np.empty((6, nodes + 1), np.int32))
    _store_arcs(network, tails, heads, capacities)
    return network


def chosen(network: Network) -> Flags:
    """Valid once `push_flow` has returned True."""
    return network.label[:-1] < len(network.excess)


@kernel
def _store_arcs(network: Network, tails: Ints, heads: Ints, capacities: Ints) -> None:
    for node in range(len(network.excess)):
        network.cursor[node] = network.first[node]
    for index in range(len(tails)):
        tail, head = tails[index], heads[index]
        arc, reverse = network.cursor[tail], network.cursor[head]
        network.head[arc], network.twin[arc], network.room[arc] = head, reverse, capacities[index]
        network.head[reverse], network.twin[reverse], network.room[reverse] = tail, arc, 0
        network.cursor[tail] += 1
        network.cursor[head] += 1


@helper
def _wait(network: Network, node: int) -> None:
    network.next_waiting[node] = network.waiting[network.label[node]]
    network.waiting[network.label[node]] = node


@helper
def _label_by_distance(network: Network) -> int:
    """Returns the highest label of a node that has excess to send, or NONE."""
    nodes, queued, top = len(network.excess), 0, NONE
    for node in range(nodes):
        network.label[node], network.cursor[node] = nodes, network.first[node]
        network.waiting[node], network.population[node] = NONE, 0
        if network.excess[node] < 0:
            network.label[node], network.queue[queued] = 0, node
            queued += 1
    done = 0
    while done < queued:
        node = network.queue[done]
        done += 1
        network.population[network.label[node]] += 1
        if network.excess[node] > 0:
            _wait(network, node)
            top = network.label[node]
        for arc in range(network.first[node], network.first[node + 1]):
            other = network.head[arc]
            if network.label[other] == nodes and network.room[network.twin[arc]] > 0:
                network.label[other], network.queue[queued] = network.label[node] + 1, other
                queued += 1
    return top


@helper
def _push_downhill(network: Network, node: int) -> None:
    for arc in range(network.cursor[node], network.first[node + 1]):
        other = network.head[arc]
        if network.room[arc] > 0 and network.label[other] == network.label[node] - 1:
            amount = min(network.excess[node], network.room[arc])
            network.room[arc] -= amount
            network.room[network.twin[arc]] += amount
            network.excess[node] -= amount
            if network.excess[other] <= 0 < network.excess[other] + amount:
                _wait(network, other)
            network.excess[other] += amount
            if network.excess[node] == 0:
                network.cursor[node] = arc
                return


@helper
def _relabel(network: Network, node: int) -> int:
    """A node that was the last with its label leaves a gap, which no flow from above can cross."""
    nodes = label = len(network.excess)
    network.population[network.label[node]] -= 1
    if network.population[network.label[node]] > 0:
        for arc in range(network.first[node], network.first[node + 1]):
            if network.room[arc] > 0:
                label = min(label, network.label[network.head[arc]] + 1)
    network.label[node], network.cursor[node] = label, network.first[node]
    if label < nodes:
        network.population[label] += 1
        _wait(network, node)
    return label


@kernel
def push_flow(network: Network) -> bool:
    """One round of work, in proportion to the network's size. Returns whether the cut is complete."""
    nodes, top = len(network.excess), _label_by_distance(network)
    if top == NONE:
        return True
    relabels = 0
    while top >= 0 and relabels < nodes:
        node = network.waiting[top]
        if node == NONE:
            top -= 1
            continue
        network.waiting[top] = network.next_waiting[node]
        _push_downhill(network, node)
        if network.excess[node] > 0:
            label = _relabel(network, node)
            top = label if label < nodes else top
            relabels += 1
    return False
