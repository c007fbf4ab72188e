"""Proofs: an upper bound on the net revenue, that a plan is the best, or that no plan exists."""
