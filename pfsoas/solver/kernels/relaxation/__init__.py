"""The relaxed problem behind the upper bound. `relaxed_value.py` says why it is one."""
