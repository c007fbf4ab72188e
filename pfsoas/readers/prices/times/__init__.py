"""Works out the time at which each price applies."""
