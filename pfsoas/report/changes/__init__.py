"""What changed between the plan that the shop floor knows and a new result."""

from pfsoas.report.changes.all_changes import Changes, changes_of

__all__ = ["Changes", "changes_of"]
