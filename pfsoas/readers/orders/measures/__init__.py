"""The units in headers and cells."""
