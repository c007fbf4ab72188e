"""A whole scenario as one JSON document: a row of the store, and the content of a scenario file.

Every release must read every earlier VERSION. docs/scenarios.md describes the fields.
"""

from __future__ import annotations

import re
from datetime import datetime
from typing import Annotated, Any

from msgspec import Meta, Raw, Struct

from pfsoas import limits
from pfsoas.draft.fault_places import as_on_screen
from pfsoas.draft.size_checks import check_file
from pfsoas.draft.to_case import build_case
from pfsoas.errors import Fault, InputError
from pfsoas.language import Text, message, phrase, sentences
from pfsoas.scenarios.formats.checked_json import UPGRADE, Json, NewerError, Stored, decode, encode, stored
from pfsoas.scenarios.formats.input_format import StoredDraft, StoredOptions
from pfsoas.scenarios.formats.plan_format import Misfit
from pfsoas.scenarios.formats.release_1 import decode_part
from pfsoas.scenarios.formats.result_format import StoredResult
from pfsoas.scenarios.scenario import Planned, Scenario
from pfsoas.version import __version__

FORMAT, VERSION = "pfsoas scenario", 2
FILE_ENDING = ".pfsoas.json"
MOST_VALUES, MOST_LISTS = 2 * limits.MOST_CELLS, 1_000_000
OPENING = rb"(\xef\xbb\xbf)?\s*\{"
NULL = Raw(b"null")


class Heading(Struct):
    """What every format has, earlier or later."""

    format: Any = None
    version: Any = None


class Document(Stored, kw_only=True):
    """The parts are decoded one by one, so that a plan that cannot be read does not cost the inputs."""

    format: str
    version: Annotated[int, Meta(ge=1)]
    written_by: str = ""
    name: str
    options: Raw
    inputs: Raw
    plan: Raw = NULL
    confirmed_at: Annotated[datetime, Meta(tz=True)] | None = None


class OldDocument(Document, forbid_unknown_fields=False):
    pass


def write_scenario(scenario: Scenario) -> str:
    inputs, plan = stored(scenario.draft), scenario.planned and StoredResult.of(scenario.planned)
    if plan and plan.inputs == inputs:
        plan.inputs = None
    parts = {"options": stored(scenario.options), "inputs": inputs, "plan": plan}
    encoded = {name: Raw(encode(part)) for name, part in parts.items()}
    writer, at = f"pfsoas {__version__}", scenario.confirmed_at
    document = Document(
        format=FORMAT, version=VERSION, written_by=writer, name=scenario.name, confirmed_at=at, **encoded
    )
    return encode(document).decode()


def read_scenario(text: str, source: str) -> Scenario:
    """Raises InputError if the inputs cannot be read, or anything is newer. A bad plan is left out, with a warning."""
    heading = decode(text, Heading, source)
    if heading.format != FORMAT:
        raise _not_a_scenario(source)
    if type(version := heading.version) is int and version > VERSION:
        problem = message("newer_scenario", "This was saved by a newer pfsoas, in format {version}.", version=version)
        raise NewerError(Fault(problem, UPGRADE, source))
    document: Document = decode(text, OldDocument if version == 1 else Document, source)
    inputs = decode_part(document.inputs, StoredDraft, version, source, "inputs")
    options = decode_part(document.options, StoredOptions, version, source, "options")
    planned, warnings = read_planned(document.plan, inputs, version, source)
    return Scenario(document.name, inputs.read(), options.read(), planned, warnings, document.confirmed_at)


def read_planned(
    content: Json, current: StoredDraft, version: int, source: str
) -> tuple[Planned | None, tuple[Text, ...]]:
    """The stored plan, if it is still valid, and warnings. A plan with no inputs of its own was made from `current`."""
    if content in (NULL, b"null"):
        return None, ()
    try:
        plan: StoredResult = decode_part(content, StoredResult, version, source, "plan")
        draft = (inputs := plan.inputs or current).read()
        try:
            case = build_case(draft)
        except InputError as error:
            fault = as_on_screen(error.faults[:1], draft)[0]
            raise Misfit(phrase("its inputs are now refused ({fault})", fault=fault)) from None
        result, warnings = plan.read(case, inputs.new_names())
        return Planned(draft, plan.options.read(), result), tuple(warnings)
    except NewerError:
        raise
    except Misfit as misfit:
        why = message("plan_left_out", "The saved plan is left out, because {reason}.", reason=misfit.args[0])
    except InputError as error:
        why = message("plan_unreadable", "The saved plan cannot be read: {problem}", problem=error.faults[0].problem)
    return None, (sentences(why, phrase("The inputs are kept, so you can plan again.")),)


def with_name(text: str, name: str) -> bytes:
    """The document under another name. The rest stays as it is, whatever its format."""
    return encode(decode(text, dict[str, Raw], name) | {"name": name})


def is_scenario_file(content: bytes) -> bool:
    """Looks only at whether the file begins as an exported scenario does."""
    return bool(re.match(OPENING + rb'\s*"format"\s*:\s*"%b"' % FORMAT.encode(), content))


def text_of_file(file_name: str, content: bytes) -> str:
    """The file is not trusted, so its values are counted before it is parsed and can use up the memory."""
    check_file(file_name, len(content))
    if not re.match(OPENING, content):
        raise _not_a_scenario(file_name)
    if content.count(b",") > MOST_VALUES or content.count(b"[") + content.count(b"{") > MOST_LISTS:
        problem = message(
            "scenario_too_large",
            "This file passes the limit of {values:,} values or {rows:,} rows.",
            values=MOST_VALUES,
            rows=MOST_LISTS,
        )
        raise InputError(Fault(problem, phrase("Export a scenario with fewer orders or prices."), file_name))
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        problem = message("scenario_not_utf8", "This is not UTF-8 text.")
        raise InputError(Fault(problem, phrase("Use the file as it was exported."), file_name)) from None


def file_name_for(name: str) -> str:
    """A file name that every operating system allows."""
    stem = re.sub(r"[^\w()+,=-]+", " ", name).strip()[:60].strip()
    return f"{stem or 'scenario'}{FILE_ENDING}"


def _not_a_scenario(source: str) -> InputError:
    remedy = phrase(
        "Choose a file made by Export, which ends in {ending}. Orders and prices are uploaded on Start.",
        ending=FILE_ENDING,
    )
    return InputError(Fault(message("not_a_scenario", "This is not a scenario file."), remedy, source))
