"""Kernels that keep each machine's queue and change only the times."""
