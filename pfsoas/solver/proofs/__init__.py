"""What is certain: the upper bound, that a plan is the best, or that no plan exists."""
