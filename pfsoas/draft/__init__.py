"""Internal. A case as the user typed it: its tables and columns, changes to it, and checking it into a case."""
