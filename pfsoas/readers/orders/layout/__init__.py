"""Where the tables lie in a sheet of orders, and which way they run."""
