"""Finds the tables in a sheet of orders, and whether their orders are rows or columns."""
