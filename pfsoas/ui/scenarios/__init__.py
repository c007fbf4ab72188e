"""The parts of the Scenarios page, and the Save button."""
