"""The parts of the Quote page."""
