"""Adds remembered answers to a new upload, where they cannot cause a misread.

An answer is used if the file raises its question again, or if it overrules the same evidence as when it was given.
If the file now says something else by itself, the planner is asked. An answer that no longer fits is left out.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from pfsoas.errors import InputError
from pfsoas.language import Text, message, phrase, sentences
from pfsoas.readers.questions import Ambiguous, Hints, Question
from pfsoas.readers.sheets import Sheet
from pfsoas.uploads.memory import evidence
from pfsoas.uploads.memory.answers import Answer, Layout, Recall, answers_in, with_answers
from pfsoas.uploads.memory.evidence import Read, Readings, is_disproved
from pfsoas.uploads.memory.headers import sheets_of, sheets_with
from pfsoas.uploads.memory.learning import encoding_in, layout_of
from pfsoas.uploads.stored_upload import Source

PROGRESS = "progress"


@dataclass(frozen=True)
class Memory:
    """`layouts` has the latest first. `offers` are questions by their hint, whose labels name the answers."""

    layouts: Sequence[Layout] = ()
    offers: Mapping[str, Question] = field(default_factory=dict)


NO_MEMORY = Memory()


class Match(NamedTuple):
    """A remembered layout whose headers stand in one of the new files."""

    layout: Layout
    file: str
    sheets: list[Sheet]


def matches(source: Source, layouts: Sequence[Layout]) -> Iterator[Match]:
    """For each file and part, the layout with the most headers, and of those the latest."""
    is_progress = source.hints.expected == PROGRESS
    wanted = [layout for layout in layouts if (layout.part == PROGRESS) == is_progress]
    for file in source.files:
        decoded: dict[str, list[Sheet]] = {}
        parts = set[str]()
        for layout in sorted(wanted, key=lambda each: -len(each.headers)):
            if (encoding := source.hints.encoding or encoding_in(layout)) not in decoded:
                decoded[encoding] = sheets_of(file, encoding)
            if layout.part not in parts and all(sheets_with(header, decoded[encoding]) for header in layout.headers):
                parts.add(layout.part)
                yield Match(layout, file[0], decoded[encoding])


def recalling(source: Source, memory: Memory, read: Read) -> Source:
    """The source with the answers that hold. Raises Ambiguous for what the planner still has to say."""
    done = {each.file for each in source.recalled}
    found = [each for each in matches(source, memory.layouts) if each.file not in done] if source.is_new else []
    if len(found) > 1 and len({tuple(each.layout.headers) for each in found}) == len(source.files) == 1:
        for match in found:  # The same headers have given the site's load as well as its solar power.
            with suppress(InputError):
                alone = _tried(source, [match], memory, read)
                if any(each.used and not each.unfit for each in alone.recalled):
                    return replace(alone, is_new=False)
    return replace(_tried(source, found, memory, read), is_new=False)


def _tried(source: Source, found: list[Match], memory: Memory, read: Read) -> Source:
    offered = [(match, answer) for match in found for answer in match.layout.answers if _is_open(answer, source)]
    fitting = {(at, answer): new for at, (match, answer) in enumerate(offered) if (new := _adapted(answer, match))}
    # Files that are read together share their hints. So one file's opposite answer, or disproof, counts for all.
    for key, answer in list(fitting.items()):
        rivals = {each.value for _, each in offered if each.said[:2] == answer.said[:2]}
        if (len(rivals) > 1 and not answer.is_selection) or any(is_disproved(answer, m.sheets) for m in found):
            del fitting[key]
    while True:
        try:
            hints = with_answers(source.hints, fitting.values())
            readings = read(hints) if fitting else {}
        except Ambiguous:
            raise
        except InputError:
            fitting = {}
            continue
        if fitting and (others := [match for match in found if not _was_read(match, readings)]):
            return _tried(source, [match for match in found if match not in others], memory, read)
        asked: list[Question] = []
        checks = (
            (key, _holds(answer, offered[key[0]][0], hints, readings, memory, read, asked))
            for key, answer in fitting.items()
        )
        if not (unfit := next((key for key, holds in checks if not holds), None)):
            break
        del fitting[unfit]
    recalled = []
    for match in found:
        own = [(at, answer) for at, (each, answer) in enumerate(offered) if each is match]
        used = tuple(fitting[key] for key in own if key in fitting)
        recalled.append(Recall(match.layout.id, match.file, used, tuple(key[1] for key in own if key not in fitting)))
    asked = [*source.asked, *(question for question in asked if question not in source.asked)]
    return replace(source, hints=hints, asked=tuple(asked), recalled=(*source.recalled, *recalled))


def _is_open(answer: Answer, source: Source) -> bool:
    """What the planner says about this upload goes first, even if it is 'as found in the file'."""
    if answer.is_selection:
        terms = getattr(source.hints, answer.hint)
        return answer.value not in terms and not any(answer.value in each.choices for each in source.asked)
    said = {each.said[:2] for each in answers_in(source.hints)} | {(q.hint, q.subject) for q in source.asked}
    return answer.said[:2] not in said


def _adapted(answer: Answer, match: Match) -> Answer | None:
    """The answer under its sheet's new name. Of two sheets with the same headers, either may be this week's."""
    if not answer.sheet:
        return answer
    headers = [header for header in match.layout.headers if answer.sheet in header.sheets]
    names = {name for header in headers for name in sheets_with(header, match.sheets)}
    if len(names) != 1:
        return None
    name = names.pop()
    if answer.subject:
        return replace(answer, sheet=name, subject=name + answer.subject.removeprefix(answer.sheet))
    return replace(answer, sheet=name, value=name + answer.value.removeprefix(answer.sheet))


def _was_read(match: Match, readings: Readings) -> bool:
    """The remembered headers may stand in the file although another table is read, or one with further labels."""
    part = match.layout.part
    return part in readings and layout_of(part, match.sheets, readings[part]).id == match.layout.id


def _holds(
    answer: Answer, match: Match, hints: Hints, readings: Readings, memory: Memory, read: Read, asked: list[Question]
) -> bool:
    """Adds the question of a selection to `asked`, so that the planner can change it later."""
    if answer.subject:
        reading = readings[match.layout.part]
        named = [use for use in reading.columns if answer.subject in (use.name, use.name.partition(": ")[2])]
        return len(named) == 1 and evidence.suits_readings(answer, reading)
    alone = evidence.unaided(read, hints, answer)
    if answer.is_selection:
        if not isinstance(alone, Question) or answer.value not in alone.choices:
            return bool(answer.sheet)
        asked.append(alone)
        return bool(answer.sheet) or set(alone.choices) <= set(answer.among)
    if isinstance(alone, Question):  # It may be about another of the files, for which nothing is remembered.
        is_own = any(alone.file.startswith(name) for name in (match.file, *(sheet.source for sheet in match.sheets)))
        return is_own or match.layout.part != "orders" or alone.hint != answer.hint
    if alone is None or evidence.same_values(alone, readings):
        return True
    if evidence.overruled(alone, readings) == answer.overruled:
        return True
    raise Ambiguous(_doubt(answer, match.file, evidence.own_findings(alone, readings), memory))


def _doubt(answer: Answer, file: str, findings: Sequence[Text], memory: Memory) -> Question:
    offer = memory.offers.get(answer.hint)
    label = offer.choices.get(answer.value, answer.value) if offer else answer.value
    text = message(
        "remembered_answer_differs",
        "For files with these headers you answered {label:quoted} ({topic}). By itself, this file reads differently.",
        label=label,
        topic=offer.text if offer else answer.hint,
    )
    choices = {"": phrase("As found in this file"), answer.value: phrase("As before: {label}", label=label)}
    return Question(sentences(text, *findings[:2], phrase("Which is right?")), answer.hint, choices, file)
