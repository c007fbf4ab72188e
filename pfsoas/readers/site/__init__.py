"""Reads meter and solar files as they are exported. Times and layouts are read by the price readers' code."""

from pfsoas.readers.site.power_columns import ROLES
from pfsoas.readers.site.site_reader import read_powers, read_site

__all__ = ["ROLES", "read_powers", "read_site"]
