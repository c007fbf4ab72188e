"""Progress as people report it: a dispatch list with its last columns filled in, or a plain sheet."""

from pfsoas.readers.progress.added_progress import with_progress_added
from pfsoas.readers.progress.progress_reader import Progress, holds_progress, read_progress

__all__ = ["Progress", "holds_progress", "read_progress", "with_progress_added"]
