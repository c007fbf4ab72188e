"""Finds the table of prices in a file, and the rows to read."""
