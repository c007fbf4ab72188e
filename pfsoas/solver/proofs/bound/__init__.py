"""The upper bound on the TNR of every plan. `upper_bound.py` puts its parts together."""
