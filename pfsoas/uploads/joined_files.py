"""Decides when new order files are read together with the ones uploaded before."""

from __future__ import annotations

from collections.abc import Sequence

from pfsoas.errors import Fault
from pfsoas.language import Message
from pfsoas.readers.any_files import Upload
from pfsoas.readers.questions import Reading
from pfsoas.uploads.requests import AppliedUpload, Request
from pfsoas.uploads.stored_upload import Inputs, Source


def with_earlier_orders(inputs: Inputs, request: Request, source: Source, faults: Sequence[Fault]) -> Source | None:
    """A list of machines that comes alone is read together with the files of the orders."""
    earlier = inputs.kept.get("orders")
    is_list = any(isinstance(fault.problem, Message) and fault.problem.code == "only_machines" for fault in faults)
    return earlier.source.adding(source) if is_list and earlier and not source.part and not request.blank else None


def has_times(reading: Reading) -> bool:
    return any(use.role in ("machine", "time") for use in reading.columns)


def joint_source(inputs: Inputs, request: Request, source: Source, upload: Upload) -> Source | None:
    """The new and earlier files together, if only one side has processing times or a file replaces one of several."""
    if not upload.orders or not (earlier := inputs.kept.get("orders")):
        return None
    completes = has_times(upload.orders) and not has_times(earlier.reading)
    adds = has_times(earlier.reading) and not has_times(upload.orders)
    renews = set(source.names) < set(earlier.source.names)
    return earlier.source.adding(source) if completes or ((adds or renews) and not request.blank) else None


def is_joined(applied: AppliedUpload) -> bool:
    return "orders" in applied.inputs.kept and applied.inputs.kept["orders"].reading.layout == "joined"
