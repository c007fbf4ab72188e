"""Why each rejected order is left out, and what taking it would cost."""
