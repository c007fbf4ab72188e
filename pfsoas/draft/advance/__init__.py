"""A case as it stands at a later time, if all went as planned."""

from pfsoas.draft.advance.whole_draft import advanced

__all__ = ["advanced"]
