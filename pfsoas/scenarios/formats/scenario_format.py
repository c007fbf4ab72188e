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
from pfsoas.scenarios.formats.checked_json import Json, Node, parse
from pfsoas.scenarios.formats.input_format import read_draft, read_options, write_draft, write_options
from pfsoas.scenarios.formats.plan_format import Misfit
from pfsoas.scenarios.formats.result_format import read_result, write_result
from pfsoas.scenarios.scenario import Planned, Scenario
from pfsoas.version import __version__

FORMAT, VERSION = "pfsoas scenario", 1
FILE_ENDING = ".pfsoas.json"
MOST_VALUES, MOST_LISTS = 2 * limits.MOST_CELLS, 1_000_000
OPENING = rb"(\xef\xbb\xbf)?\s*\{"
UPGRADE = "Upgrade pfsoas to open it."


def write_scenario(scenario: Scenario) -> Json:
    planned = scenario.planned
    plan = write_planned(planned) if planned else None
    inputs = write_draft(scenario.draft)
    if plan and plan["inputs"] == inputs:
        plan["inputs"] = None
    return {
        "format": FORMAT,
        "version": VERSION,
        "written_by": f"pfsoas {__version__}",
        "name": scenario.name,
        "options": write_options(scenario.options),
        "inputs": inputs,
        "plan": plan,
    }


def read_scenario(node: Node) -> Scenario:
    """Raises InputError only if the inputs themselves cannot be read. A bad plan costs the plan, with a warning."""
    if type(node.value) is not dict or node["format"].value != FORMAT:
        raise _not_a_scenario(node.source)
    if (version := node["version"].whole()) > VERSION:
        raise InputError(Fault(f"This was saved by a newer pfsoas, in format {version}.", UPGRADE, node.source))
    if version < 1:
        raise node["version"].refusal("1 or more")
    name, draft, options = node["name"].text(), read_draft(node["inputs"]), read_options(node["options"])
    return Scenario(name, draft, options, *read_planned(node["plan"], draft))


def write_planned(planned: Planned) -> Json:
    inputs, options = write_draft(planned.draft), write_options(planned.options)
    return {"options": options, "inputs": inputs, **write_result(planned.result)}


def read_planned(node: Node, at_hand: Draft) -> tuple[Planned | None, tuple[str, ...]]:
    """The plan, if there is one and it holds, and warnings. A plan with no inputs of its own is for those at hand."""
    if node.value is None:
        return None, ()
    try:
        draft = node["inputs"].maybe(read_draft) or at_hand
        try:
            case = build_case(draft)
        except InputError as error:
            raise Misfit(f"its inputs are now refused ({str(error.faults[0]).rstrip('.')})") from None
        result, warnings = read_result(node, case)
        return Planned(draft, read_options(node["options"]), result), tuple(warnings)
    except Misfit as misfit:
        why = f"The saved plan is left out, because {misfit}."
    except InputError as error:
        why = f"The saved plan cannot be read: {error.faults[0].problem}"
    return None, (f"{why} The inputs are kept, so you can plan again.",)


def is_scenario_file(content: bytes) -> bool:
    """By its beginning, as Export writes it."""
    return bool(re.match(OPENING + rb'\s*"format"\s*:\s*"%b"' % FORMAT.encode(), content))


def parse_file(file_name: str, content: bytes) -> Node:
    """A file from anywhere. Its values are counted before the memory for them is taken."""
    check_file(file_name, len(content))
    if not re.match(OPENING, content):
        raise _not_a_scenario(file_name)
    if content.count(b",") > MOST_VALUES or content.count(b"[") + content.count(b"{") > MOST_LISTS:
        problem = f"This file passes the limit of {MOST_VALUES:,} values or {MOST_LISTS:,} rows."
        raise InputError(Fault(problem, "Export a scenario with fewer orders or prices.", file_name))
    try:
        return parse(content.decode("utf-8-sig"), file_name)
    except UnicodeDecodeError:
        raise InputError(Fault("This is not UTF-8 text.", "Use the file as it was exported.", file_name)) from None


def file_name_for(name: str) -> str:
    """One that every system allows."""
    stem = re.sub(r"[^\w()+,=-]+", " ", name).strip()[:60].strip()
    return f"{stem or 'scenario'}{FILE_ENDING}"


def _not_a_scenario(source: str) -> InputError:
    remedy = f"Choose a file made by Export, which ends in {FILE_ENDING}. Orders and prices are uploaded on Start."
    return InputError(Fault("This is not a scenario file.", remedy, source))
