"""Reads one source's files under different answers, and never twice under the same."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from pfsoas.readers.any_files import Upload, read_upload
from pfsoas.readers.files_on_disk import File
from pfsoas.readers.questions import Hints, Reading


@dataclass
class SourceReader:
    files: tuple[File, ...]
    start: str = ""  # the plan's
    _done: list[tuple[Hints, Upload]] = field(default_factory=list)

    def __call__(self, hints: Hints) -> Upload:
        """Raises as `read_upload` does."""
        if not (upload := next((upload for earlier, upload in self._done if earlier == hints), None)):
            upload = read_upload(self.files, replace(hints, start=self.start))
            self._done.append((hints, upload))
        return upload

    def readings(self, hints: Hints) -> dict[str, Reading]:
        """A table in the clean form has a reading without columns, so that it can be compared too."""
        upload = self(hints)
        return {part: Reading(table, "") for part, table in upload.draft.tables.items()} | upload.readings
