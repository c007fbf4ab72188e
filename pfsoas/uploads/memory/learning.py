"""Works out what to remember from an upload that has been read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pfsoas.readers.questions import Question, Reading
from pfsoas.readers.sheets import Sheet
from pfsoas.uploads.memory import evidence
from pfsoas.uploads.memory.answers import Answer, Layout, answers_in
from pfsoas.uploads.memory.evidence import Read, Readings
from pfsoas.uploads.memory.headers import headers_of, sheets_of
from pfsoas.uploads.stored_upload import Source


def layout_of(part: str, sheets: Sequence[Sheet], reading: Reading) -> Layout:
    return Layout(
        part, headers_of(sheets, [use.name for use in reading.columns], reading.layout in ("columns", "joined"))
    )


def encoding_in(layout: Layout) -> str:
    return next((answer.value for answer in layout.answers if answer.hint == "encoding"), "")


def has_news(source: Source) -> bool:
    """Whether its answers differ from those that were remembered for it."""
    used = {answer.said for each in source.recalled for answer in each.used}
    is_changed = used != {answer.said for answer in answers_in(source.hints)}
    return is_changed or any(each.unfit for each in source.recalled) or any("" in q.choices for q in source.asked)


def layouts_in(source: Source, parts: Sequence[str], read: Read) -> list[Layout]:
    """One for each file and part, unless the file has no header. One without answers says that none are needed."""
    readings = read(source.hints)
    found = []
    for file in source.files:
        sheets = sheets_of(file, source.hints.encoding)
        found += [replace(layout_of(part, sheets, readings[part]), file=file[0]) for part in parts if part in readings]
    found = [layout for layout in found if layout.headers]
    answers = [each for answer in answers_in(source.hints) for each in _placed(answer, source, found, readings, read)]
    return [
        replace(layout, answers=tuple({a.said[:2] + a.among: a for own, a in answers if own is layout}.values()))
        for layout in found
    ]


def _placed(
    answer: Answer, source: Source, layouts: Sequence[Layout], readings: Readings, read: Read
) -> Iterator[tuple[Layout, Answer]]:
    """The layouts that an answer is about, and the answer with all that is needed to check it next time."""
    if answer.subject:
        yield from _placed_role(answer, layouts, readings)
        return
    if not layouts:
        return
    alone = evidence.unaided(read, source.hints, answer)
    if answer.is_selection:
        answer = replace(answer, among=tuple(alone.choices) if isinstance(alone, Question) else (answer.value,))
        if on_sheets := [(each, name) for each in layouts if (name := _sheet_in(answer.value, each))]:
            yield from ((each, replace(answer, sheet=name)) for each, name in on_sheets)
            return
    if isinstance(alone, Question):
        about = alone.file
    elif alone is None or evidence.same_values(alone, readings):
        earlier = (old for each in source.recalled for old in each.used if old.said == answer.said)
        answer, about = next(earlier, answer), ""
    else:
        answer = replace(answer, overruled=evidence.overruled(alone, readings))
        about = " ".join(map(str, evidence.own_findings(alone, readings)))
    if not answer.is_dated:
        yield from ((each, answer) for each in [each for each in layouts if each.file in about] or layouts)


def _placed_role(answer: Answer, layouts: Sequence[Layout], readings: Readings) -> Iterator[tuple[Layout, Answer]]:
    """A column is remembered without its table's name, unless another table has a column of that name too."""
    for layout in layouts:
        names = [use.name for use in readings[layout.part].columns]
        meant = [name for name in names if name == answer.subject]
        for name in meant or [name for name in names if name.partition(": ")[2] == answer.subject]:
            sheet, own = _sheet_in(name, layout), name.partition(": ")[2]
            if sheet and own:
                is_unique = sum(other.partition(": ")[2] == own for other in names) == 1
                yield layout, replace(answer, subject=own if is_unique else name, sheet="" if is_unique else sheet)
            elif not any(_sheet_in(name, other) for other in layouts if own):
                yield layout, replace(answer, subject=name, sheet="")


def _sheet_in(label: str, layout: Layout) -> str:
    """The layout's sheet that a table's label or a column's name begins with."""
    names = (name for header in layout.headers for name in header.sheets)
    begun = (name for name in names if label == name or label.startswith((f"{name}: ", f"{name} from row ")))
    return max(begun, key=len, default="")
