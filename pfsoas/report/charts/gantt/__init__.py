"""Charts with a row for each machine and time along the bottom."""
