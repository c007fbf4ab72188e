"""Kernels that search over one sequence of orders."""
