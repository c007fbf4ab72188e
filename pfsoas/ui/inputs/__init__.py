"""The parts of the Orders, Plant and Tariff pages, and the run's options."""
