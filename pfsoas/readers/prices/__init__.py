"""Reads price files, as their publishers export them, into a tariff table."""

from pfsoas.readers.prices.layout.roles_and_rows import ROLES
from pfsoas.readers.prices.prices_reader import read_price_files, read_prices

__all__ = ["ROLES", "read_price_files", "read_prices"]
