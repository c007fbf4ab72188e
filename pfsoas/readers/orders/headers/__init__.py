"""What the words of a header or a status mean, in each language that is read."""
