"""How each part of a scenario is written to JSON and read back."""
