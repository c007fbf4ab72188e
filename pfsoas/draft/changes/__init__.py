"""Changes to a draft. Each gives a new draft and leaves the old one as it was."""
