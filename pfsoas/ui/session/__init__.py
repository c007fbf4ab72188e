"""What each browser tab has entered and computed, and how it is kept."""
