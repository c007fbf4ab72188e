"""Opens the file or case folder that the user has named."""

from __future__ import annotations

from pathlib import Path

from pfsoas import limits
from pfsoas.draft.columns import RUNNING_TABLES, SITE_TABLES
from pfsoas.draft.size_checks import check_file
from pfsoas.draft.tables import COLUMNS
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, phrase

File = tuple[str, bytes]  # name and content
# Of two files for one table, the ending that comes first here is read.
ENDINGS = (".toml", ".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".json", ".xml")
# Files that only share a table's name.
DOCUMENTS = (".toml", ".json", ".xml")
OTHER_DOCUMENTS = dict.fromkeys(SITE_TABLES, DOCUMENTS) | dict.fromkeys(RUNNING_TABLES, (*DOCUMENTS, ".txt"))


def open_path(path: Path) -> tuple[list[File], list[Message]]:
    """One file, or a case folder's files. The notes name the other tables in the folder, which are not read."""
    try:
        if not path.is_dir():
            return [open_file(path)], []
        tables = [entry for entry in path.iterdir() if entry.suffix.lower() in ENDINGS and entry.is_file()]
    except OSError as error:
        raise _cannot_open(path, error) from None
    parts: dict[str, Path] = {}
    for entry in sorted(tables, key=lambda entry: (ENDINGS.index(entry.suffix.lower()), entry.name)):
        if is_part_of_case(entry):
            parts.setdefault(entry.stem.lower(), entry)
    unread = sorted(e.name for e in tables if e not in parts.values() and e.suffix.lower() not in (".json", ".txt"))
    notes = [message("file_not_read", "{file} is not part of a case and was not read.", file=name) for name in unread]
    return [open_file(entry) for entry in sorted(parts.values())], notes


def is_part_of_case(path: Path) -> bool:
    """Whether a file in a case folder has the name of a table, or of the settings."""
    name, ending = path.stem.lower(), path.suffix.lower()
    return name in (*COLUMNS, "settings") and ending in ENDINGS and ending not in OTHER_DOCUMENTS.get(name, ())


def open_file(path: Path) -> File:
    try:
        check_file(path.name, path.stat().st_size)
        with path.open("rb") as file:  # A pipe has no size and may never end. Read one byte too many, to be refused.
            return path.name, file.read(limits.LARGEST_FILE_BYTES + 1)
    except OSError as error:
        raise _cannot_open(path, error) from None


def _cannot_open(path: Path, error: OSError) -> InputError:
    problem = message("cannot_open", "This cannot be opened ({reason}).", reason=str(error.strerror))
    return InputError(Fault(problem, phrase("Check the path, and close the file if it is open in Excel."), str(path)))
