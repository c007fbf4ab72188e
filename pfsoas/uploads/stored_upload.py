"""Uploads kept as plain data, so that they can be read again when the planner changes an answer."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pfsoas.draft.tables import Draft
from pfsoas.errors import InputError
from pfsoas.readers.any_files import is_power_file, is_price_file
from pfsoas.readers.files_on_disk import File
from pfsoas.readers.questions import Hints, Question, Reading
from pfsoas.uploads.memory.answers import Recall, answers_in, without_answers

SHARED_ROLES = ("machine", "time", "setup", "area", "ignore")


@dataclass(frozen=True)
class Source:
    """Files that are read together, the planner's answers about them, and the questions that were asked.

    `part` names a table once the files have given it. Reading them again leaves their other tables alone.
    If it `is_new`, remembered answers have yet to be looked up. `recalled` says which were then added to the hints.
    """

    files: tuple[File, ...]
    hints: Hints = field(default_factory=Hints)
    asked: tuple[Question, ...] = ()
    part: str = ""
    is_new: bool = False
    recalled: tuple[Recall, ...] = ()

    @property
    def names(self) -> list[str]:
        return [name for name, _ in self.files]

    @property
    def remembered(self) -> list[Recall]:
        """`recalled`, without the answers that the planner has changed since."""
        said = {answer.said for answer in answers_in(self.hints)}
        left = (replace(each, used=tuple(a for a in each.used if a.said in said)) for each in self.recalled)
        return [each for each in left if each.used or each.unfit]

    def forgetting(self, recall: Recall) -> Source:
        others = tuple(each for each in self.recalled if each.layout_id != recall.layout_id)
        return replace(self, hints=without_answers(self.hints, recall.used), recalled=others)

    def answer_to(self, question: Question) -> str:
        if question.hint == "select":
            return next((term for term in reversed(self.hints.select) if term in question.choices), "")
        if question.hint == "column":
            return self.hints.column.get(question.subject, "")
        return str(getattr(self.hints, question.hint))

    def answering(self, question: Question, answer: str) -> Source:
        """Sets an answer, and clears those that depended on the old one: later selections, or column roles."""
        changes: dict[str, Any] = {question.hint: answer}
        asked = self.asked
        if question.hint == "select":
            later = asked[asked.index(question) + 1 :] if question in asked else asked
            outdated = [each for each in later if each.hint == "select" and self.answer_to(question)]
            old = {term for each in (question, *outdated) for term in each.choices}
            changes["select"] = (*(term for term in self.hints.select if term not in old), *filter(None, [answer]))
            changes["column"] = {name: role for name, role in self.hints.column.items() if name not in old}
            asked = tuple(each for each in asked if each not in outdated)
        elif question.hint == "column":
            changes["column"] = _with_role(self.hints.column, question.subject, answer)
        elif question.hint == "layout":
            changes["column"] = {}
        return replace(self, hints=replace(self.hints, **changes), asked=asked)

    def without(self, name: str) -> Source:
        """Removes a file. This clears the user's table selections."""
        files = tuple(file for file in self.files if file[0] != name)
        layout = "" if self.hints.layout == "joined" else self.hints.layout
        asked = tuple(question for question in self.asked if question.hint != "select")
        recalled = tuple(each for each in self.recalled if each.file != name)
        hints = replace(self.hints, select=(), layout=layout)
        return replace(self, files=files, hints=hints, asked=asked, recalled=recalled)

    def adding(self, more: Source) -> Source:
        """Adds files. Each replaces any file of the same name, and answers about the new files take priority."""
        for stale in (each for each in self.recalled if each.file in more.names):
            return self.forgetting(stale).adding(more)  # They were checked against the file that is being replaced.
        said = {name: value for name, value in vars(more.hints).items() if value}
        said |= {"select": self.hints.select + more.hints.select, "column": {**self.hints.column, **more.hints.column}}
        files = tuple((dict(self.files) | dict(more.files)).items())
        recalled = (*(each for each in self.recalled if each.file not in more.names), *more.recalled)
        hints = replace(self.hints, **said)
        return Source(files, hints, self.asked + more.asked, self.part, more.is_new, recalled)


@dataclass(frozen=True)
class StoredUpload:
    """The source of a table, how it was read, and the names of its workbooks' filled sheets."""

    source: Source
    reading: Reading
    sheets: tuple[str, ...] = ()


@dataclass(frozen=True)
class Inputs:
    """A draft with the uploads behind its tables, keyed by table name."""

    draft: Draft
    kept: Mapping[str, StoredUpload] = field(default_factory=dict)

    def forgetting(self, part: str) -> Inputs:
        """Drops a table's upload and the notes from reading it. Call this when the table is replaced."""
        outdated = set(self.kept[part].reading.notes if part in self.kept else ())
        outdated -= {note for name, kept in self.kept.items() if name != part for note in kept.reading.notes}
        draft = replace(self.draft, notes=tuple(note for note in self.draft.notes if note not in outdated))
        return Inputs(draft, {name: kept for name, kept in self.kept.items() if name != part})


def _with_role(roles: Mapping[str, str], column: str, role: str) -> dict[str, str]:
    """Gives a column a role. If only one column of a table can have that role, the previous column loses it."""
    table = column.rpartition(": ")[0]
    rivals = [] if role in SHARED_ROLES else [name for name in roles if name.rpartition(": ")[0] == table]
    return {name: each for name, each in roles.items() if each != role or name not in rivals} | {column: role}


def sources_of(files: Sequence[File], expected: str = "") -> tuple[Source, ...]:
    """Price files get a source of their own, and so does each meter or solar file: their dates and units may differ."""
    hints = Hints(expected=expected)
    metered = [file for file in files if len(files) > 1 and _is(is_power_file, file, hints)]
    priced = tuple(file for file in files if len(files) > 1 and file not in metered and _is(is_price_file, file, hints))
    others = tuple(file for file in files if file not in (*priced, *metered))
    return tuple(
        Source(group, hints, is_new=True) for group in (others, priced, *((file,) for file in metered)) if group
    )


def _is(test: Callable[[File, Hints], bool], file: File, hints: Hints) -> bool:
    try:
        return test(file, hints)
    except InputError:
        return False  # Reading it will say why.
