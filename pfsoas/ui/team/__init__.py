"""What a shared dashboard adds to the pages: who is visiting, and the view for the shop floor."""
