"""Kernels for lines with overtaking, where each machine has a queue of its own."""
