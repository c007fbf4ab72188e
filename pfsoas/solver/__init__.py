"""Internal. The planning methods. `solver.solve.run` is the way in."""
