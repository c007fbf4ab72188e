"""Internal. From the bytes of users' files to a draft. The way in is `any_files.py`."""
