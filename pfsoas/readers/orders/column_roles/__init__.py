"""What each column of an order file holds."""
