"""Tables, figures and sentences about one plan."""
