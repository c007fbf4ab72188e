"""The stored form of uploads, with the answers given about them. Only autosaves hold them, never a scenario.

The structs follow the classes, so a new field of `Hints` or `Reading` is stored too. It needs a default.
"""

from __future__ import annotations

from typing import Literal, Self

from pfsoas.draft.columns import TABLES
from pfsoas.readers.questions import Hints, Question
from pfsoas.scenarios.formats.checked_json import Mirror, Stored, form_of, restored, stored, stores
from pfsoas.scenarios.formats.input_format import by_table
from pfsoas.uploads.memory.answers import Recall
from pfsoas.uploads.requests import PendingUpload
from pfsoas.uploads.stored_upload import Source, StoredUpload

StoredHints, StoredQuestion, StoredRecall = form_of(Hints), form_of(Question), form_of(Recall)


class StoredFile(Stored):
    name: str
    base64: bytes


@stores(Source)
class StoredSource(Mirror):
    files: tuple[StoredFile, ...]
    hints: StoredHints  # type: ignore[valid-type]
    asked: tuple[StoredQuestion, ...] = ()  # type: ignore[valid-type]
    part: Literal[("", *TABLES)] = ""  # type: ignore[valid-type]
    is_new: bool = False
    recalled: tuple[StoredRecall, ...] = ()  # type: ignore[valid-type]

    @classmethod
    def of(cls, value: Source) -> Self:
        files = tuple(StoredFile(*file) for file in value.files)
        return cls(files, stored(value.hints), stored(value.asked), value.part, value.is_new, stored(value.recalled))

    def read(self) -> Source:
        files = tuple((file.name, file.base64) for file in self.files)
        return Source(
            files, restored(self.hints), restored(self.asked), self.part, self.is_new, restored(self.recalled)
        )


KeptUploads, StoredPending = by_table(form_of(StoredUpload)), form_of(PendingUpload)
