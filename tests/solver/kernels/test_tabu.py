import numpy as np
import pytest

from pfsoas.solver.kernels.rng import new_dice
from pfsoas.solver.kernels.sequence import tabu
from pfsoas.solver.kernels.sequence.decoder import decode, new_walk
from pfsoas.solver.kernels.shop import build_shop
from tests.cases import make_case, random_case

# One hour each and due at once, so the best sequence is by falling penalty: 2 1 0.
BY_PENALTY = make_case(
    "order,revenue,due,deadline,penalty_per_hour,A\n" + "\n".join(f"O{i},100,0,9,{3**i},1" for i in range(3))
)


def started(case, permutation, neighbours=200, length=5):
    shop = build_shop(case)
    walk = new_walk(shop, oar=True)
    score = decode(shop, walk, np.array(permutation))
    return shop, walk, tabu.new_tabu(walk, score, neighbours, length, new_dice(1))


def key(one, other, kind):
    return (one * 3 + other) * 2 + kind


ALL_MOVES = [key(one, other, kind) for one, other in ((0, 1), (0, 2), (1, 2)) for kind in (tabu.SWAP, tabu.INSERT)]


def test_it_leaves_the_optimum_by_the_best_move_and_remembers_the_optimum():
    shop, walk, search = started(BY_PENALTY, [2, 1, 0])
    tabu.search(shop, walk, search, 200)
    assert (walk.orders.tolist(), search.best_orders.tolist()) == ([2, 0, 1], [2, 1, 0])
    assert search.moves[0] in ALL_MOVES[:2]


def test_a_tabu_move_is_passed_over():
    shop, walk, search = started(BY_PENALTY, [2, 1, 0])
    search.moves[1:3] = ALL_MOVES[:2]
    tabu.search(shop, walk, search, 200)
    assert walk.orders.tolist() == [1, 2, 0]


def test_a_tabu_move_that_beats_the_best_so_far_is_made():
    shop, walk, search = started(BY_PENALTY, [2, 0, 1])
    search.moves[1:3] = ALL_MOVES[:2]
    tabu.search(shop, walk, search, 200)
    assert walk.orders.tolist() == [2, 1, 0]


def test_if_all_moves_are_tabu_the_best_is_made():
    shop, walk, search = started(BY_PENALTY, [2, 1, 0], length=6)
    search.moves[:] = ALL_MOVES
    tabu.search(shop, walk, search, 200)
    assert walk.orders.tolist() == [2, 0, 1]


@pytest.mark.parametrize("seed", range(5))
def test_slices_do_not_change_the_result(seed):
    case = random_case(seed, orders=12)
    whole, sliced = (started(case, range(len(case.orders)), neighbours=10) for _ in range(2))
    tabu.search(*whole, 700)
    for _ in range(100):
        tabu.search(*sliced, 7)
    assert whole[1].orders.tolist() == sliced[1].orders.tolist()
    assert whole[2].state.tolist() == sliced[2].state.tolist()
