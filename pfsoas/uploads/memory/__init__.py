"""Remembers the answers given about a file, and uses them for the next file with the same headers."""
