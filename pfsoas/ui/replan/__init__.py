"""The parts of the Re-plan page, and confirming a plan."""
