"""Turns times and prices per piece, per kilogram and the like into those of a whole order."""
