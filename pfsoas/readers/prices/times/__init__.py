"""When each price holds."""
