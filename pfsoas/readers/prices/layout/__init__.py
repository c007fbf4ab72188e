"""Where the prices lie in a file."""
