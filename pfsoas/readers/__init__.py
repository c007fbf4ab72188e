"""Internal. Reads the bytes of users' files into a draft. Start at `any_files.py`."""
