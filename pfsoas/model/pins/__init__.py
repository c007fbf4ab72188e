"""Pins that cannot be kept: `conflicts.py` proves and names them, and `freeing.py` chooses the ones to set free."""
