"""Order acceptance and scheduling for a flow shop under time-of-use electricity prices.

    case = pfsoas.read_case("sample_data/heat_treatment")
    result = pfsoas.solve(case)
    pfsoas.write_plan(result, "plan")

The public API is `__version__`, the names in `__all__`, and the attributes that their docstrings call public. The
classes come from the functions: their constructors are internal, as is every module inside the package.
"""

from pfsoas.api import advance, quote, read_case, solve, write_plan
from pfsoas.errors import InputError, NoPlanError
from pfsoas.model.case import Case
from pfsoas.model.quote import Offer, Quote
from pfsoas.model.result import Result
from pfsoas.version import __version__ as __version__

__all__ = [
    "Case",
    "InputError",
    "NoPlanError",
    "Offer",
    "Quote",
    "Result",
    "advance",
    "quote",
    "read_case",
    "solve",
    "write_plan",
]
