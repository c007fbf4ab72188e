from itertools import product

import numpy as np
import pytest

from pfsoas.solver.kernels.timing import min_cut


@pytest.mark.parametrize("seed", range(60))
def test_the_cut_is_the_smallest_of_the_cheapest_choices(seed):
    rng = np.random.default_rng(seed)
    excess = rng.integers(-6, 7, 9)
    tails = rng.integers(0, 9, 18)
    heads = (tails + rng.integers(1, 9, 18)) % 9
    capacities = rng.choice([1, 2, 5, 1000], 18)
    choices = np.array(list(product([False, True], repeat=9)))
    costs = choices @ excess + (~choices[:, tails] & choices[:, heads]) @ capacities
    network = min_cut.new_network(excess, tails, heads, capacities)
    while not min_cut.push_flow(network):
        pass
    assert min_cut.chosen(network).tolist() == choices[costs == costs.min()].all(axis=0).tolist()
