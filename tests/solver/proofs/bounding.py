"""The upper bound by itself, for a counted amount of work."""

from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.proofs.bound.upper_bound import UpperBound
from pfsoas.solver.run.budget import Budget


def bounds(case, aim, work=5e6):
    """Its first value and its last. Aiming well below the optimum makes the steps try to break through it."""
    bound = UpperBound(case, build_shop(case), aim - 30)
    first = bound.value
    bound.lower(Budget(work, False, lambda: False))
    return first, bound.value
