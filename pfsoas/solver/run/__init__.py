"""What every run needs: progress, time limits, and compiled kernels."""
