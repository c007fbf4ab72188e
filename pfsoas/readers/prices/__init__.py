"""Price files as their publishers export them, read into the clean form."""

from pfsoas.readers.prices.layout.roles_and_rows import ROLES
from pfsoas.readers.prices.prices_reader import read_prices

__all__ = ["ROLES", "read_prices"]
