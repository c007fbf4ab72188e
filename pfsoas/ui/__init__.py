"""Internal. The parts of the dashboard's pages, and the state that they share."""
