"""From a draft to a case, with the defaults for what it lacks."""

from pfsoas.draft.to_case.whole_case import build_case, build_clock, build_with_defaults

__all__ = ["build_case", "build_clock", "build_with_defaults"]
