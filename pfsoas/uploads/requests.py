"""A request to apply uploaded files, and its two outcomes: it was applied, or it waits for the planner."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from pfsoas.draft.morning.order_list import Match
from pfsoas.draft.tables import Draft
from pfsoas.errors import Fault
from pfsoas.language import Message, phrase
from pfsoas.readers.questions import Question
from pfsoas.uploads.stored_upload import Inputs, Source

PART_NAMES = {
    "orders": phrase("orders"),
    "machines": phrase("machines"),
    "tariff": phrase("tariff"),
    "shifts": phrase("shifts"),
    "downtime": phrase("downtime"),
    "changeovers": phrase("changeovers"),
    "site": phrase("site load"),
    "solar": phrase("solar power"),
    "demand": phrase("demand charges and limits"),
    "progress": phrase("progress"),
    "planned": phrase("the known plan"),
}


@dataclass(frozen=True)
class Request:
    """Files to apply. With `blank`, new orders start a new case from that draft, unless they join earlier ones."""

    sources: tuple[Source, ...]
    blank: Draft | None = None

    @property
    def is_correction(self) -> bool:
        """Whether it only reads earlier files again."""
        return all(source.part for source in self.sources)


@dataclass(frozen=True)
class PendingUpload:
    """A request that waits for an answer about one of its sources, or was refused with `faults`."""

    request: Request
    at: int
    question: Question | None = None
    faults: tuple[Fault, ...] = ()

    @property
    def source(self) -> Source:
        return self.request.sources[self.at]

    def with_source(self, source: Source) -> Request:
        sources = self.request.sources
        return replace(self.request, sources=(*sources[: self.at], source, *sources[self.at + 1 :]))

    def answered(self, answer: str) -> Request:
        assert self.question
        source = replace(self.source, asked=(*self.source.asked, self.question))
        return self.with_source(source.answering(self.question, answer))


@dataclass
class AppliedUpload:
    """The new `inputs`, what the files gave (`upload`), and what became of the user's edits to a table read again.

    There is a `match` if new orders came for a running line.
    """

    inputs: Inputs
    upload: Draft = field(default_factory=Draft)
    kept_edits: int = 0
    dropped_edits: list[Message] = field(default_factory=list)
    match: Match | None = None
    closed: dict[str, str] = field(default_factory=dict)  # see Reading.closed
