"""The search of the method `best`, and the plans that it starts from."""
