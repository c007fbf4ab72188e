"""Tables, figures and sentences that compare scenarios."""
