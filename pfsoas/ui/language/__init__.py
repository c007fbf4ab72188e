"""The language of a browser tab, and the switch that changes it."""
