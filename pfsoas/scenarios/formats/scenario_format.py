"""A whole scenario as one JSON document: a row of the store, and the content of a scenario file.

Every release must read every earlier VERSION. docs/scenarios.md describes the fields.
"""

from __future__ import annotations

import re

from pfsoas import limits
from pfsoas.draft.size_checks import check_file
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case import build_case
from pfsoas.errors import Fault, InputError
from pfsoas.language import Text, message, phrase, sentences
from pfsoas.scenarios.formats.checked_json import Json, Node, parse
from pfsoas.scenarios.formats.input_format import read_draft, read_options, write_draft, write_options
from pfsoas.scenarios.formats.message_format import using_messages, with_messages
from pfsoas.scenarios.formats.plan_format import Misfit
from pfsoas.scenarios.formats.result_format import read_result, write_result
from pfsoas.scenarios.scenario import Planned, Scenario
from pfsoas.version import __version__

FORMAT, VERSION = "pfsoas scenario", 1
FILE_ENDING = ".pfsoas.json"
MOST_VALUES, MOST_LISTS = 2 * limits.MOST_CELLS, 1_000_000
OPENING = rb"(\xef\xbb\xbf)?\s*\{"


def write_scenario(scenario: Scenario) -> Json:
    planned = scenario.planned
    plan = write_planned(planned) if planned else None
    inputs = write_draft(scenario.draft)
    if plan and plan["inputs"] == inputs:
        plan["inputs"] = None
    document = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": f"pfsoas {__version__}",
        "name": scenario.name,
        "options": write_options(scenario.options),
        "inputs": inputs,
        "plan": plan,
    }
    return with_messages(document)


def read_scenario(node: Node) -> Scenario:
    """Raises InputError only if the inputs themselves cannot be read. A bad plan is left out, with a warning."""
    if type(node.value) is not dict or node["format"].value != FORMAT:
        raise _not_a_scenario(node.source)
    if (version := node["version"].whole()) > VERSION:
        problem = message("newer_scenario", "This was saved by a newer pfsoas, in format {version}.", version=version)
        raise InputError(Fault(problem, phrase("Upgrade pfsoas to open it."), node.source))
    if version < 1:
        raise node["version"].refusal(phrase("1 or more"))
    node = using_messages(node)
    name, draft, options = node["name"].text(), read_draft(node["inputs"]), read_options(node["options"])
    return Scenario(name, draft, options, *read_planned(node["plan"], draft))


def write_planned(planned: Planned) -> Json:
    inputs, options = write_draft(planned.draft), write_options(planned.options)
    return {"options": options, "inputs": inputs, **write_result(planned.result)}


def read_planned(node: Node, current: Draft) -> tuple[Planned | None, tuple[Text, ...]]:
    """The stored plan, if it is still valid, and warnings. A plan with no inputs of its own was made from `current`."""
    if node.value is None:
        return None, ()
    try:
        draft = node["inputs"].maybe(read_draft) or current
        try:
            case = build_case(draft)
        except InputError as error:
            raise Misfit(phrase("its inputs are now refused ({fault})", fault=error.faults[0])) from None
        result, warnings = read_result(node, case)
        return Planned(draft, read_options(node["options"]), result), tuple(warnings)
    except Misfit as misfit:
        why = message("plan_left_out", "The saved plan is left out, because {reason}.", reason=misfit.args[0])
    except InputError as error:
        why = message("plan_unreadable", "The saved plan cannot be read: {problem}", problem=error.faults[0].problem)
    return None, (sentences(why, phrase("The inputs are kept, so you can plan again.")),)


def is_scenario_file(content: bytes) -> bool:
    """Looks only at whether the file begins as an exported scenario does."""
    return bool(re.match(OPENING + rb'\s*"format"\s*:\s*"%b"' % FORMAT.encode(), content))


def parse_file(file_name: str, content: bytes) -> Node:
    """Parses an untrusted file. Its values are counted first, so that it cannot use up the memory."""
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
        return parse(content.decode("utf-8-sig"), file_name)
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
