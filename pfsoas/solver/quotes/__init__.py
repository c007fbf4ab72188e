"""Delivery dates and prices for one more order."""
