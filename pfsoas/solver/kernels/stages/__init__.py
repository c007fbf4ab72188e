"""Kernels that shorten the makespan of a line with overtaking, no closed time and no rule on waiting."""
