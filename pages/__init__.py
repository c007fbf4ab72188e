"""The dashboard's pages. This file makes them a package, so that tools do not confuse the two files named run.py."""
