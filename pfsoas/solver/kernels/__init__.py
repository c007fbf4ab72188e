"""Internal. The compiled loops: plain functions over arrays that the caller allocates.

All compiled code lives in this folder.
"""
