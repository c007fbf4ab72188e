"""Internal. The dashboard's uploads, kept so that they can be read again when an answer changes."""
