"""Reads meter and solar files, as portals and inverters export them. Times and layouts are read as those of prices."""

from pfsoas.readers.site.power_columns import ROLES
from pfsoas.readers.site.site_reader import read_site

__all__ = ["ROLES", "read_site"]
