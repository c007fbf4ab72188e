"""Pinning operations on the Schedule page: by a click, by dragging a bar, or from a list."""
