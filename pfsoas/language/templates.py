"""Brings the catalogues up to date with the templates in the source: `python -m pfsoas.language.templates`."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

from babel.messages import Catalog, pofile

from pfsoas.language.catalogues import FOLDER
from pfsoas.locations import APP_FOLDER

# The functions that take templates, and what their first arguments are.
KEYWORDS = {
    "_": ("one",),
    "phrase": ("one",),
    "counted": ("one", "many"),
    "message": ("code", "one"),
    "counted_message": ("code", "one", "many"),
    "pgettext": ("code", "one"),
}
# Without these headers and the templates' places, a catalogue changes only when a text does.
CHANGING_HEADERS = re.compile(
    r'^"(Project-Id|Report-Msgid|POT-Creation|PO-Revision|Last-Translator|Language-Team|Generated-By).*\n', re.MULTILINE
)


def source_files() -> list[Path]:
    return sorted(path for folder in ("pfsoas", "pages") for path in (APP_FOLDER / folder).rglob("*.py"))


def template_calls(tree: ast.AST) -> Iterator[tuple[ast.Call, dict[str, str]]]:
    """Each call, with those of its code and templates that are literals. Babel's own scanner misses nested calls."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in KEYWORDS:
            given = zip(KEYWORDS[node.func.id], node.args, strict=False)
            yield node, {role: str(value.value) for role, value in given if isinstance(value, ast.Constant)}


def extract() -> Catalog:
    found = Catalog(project="pfsoas", fuzzy=False)
    for path in source_files():
        for call, texts in template_calls(ast.parse(path.read_bytes())):
            forms = (texts["one"], texts["many"]) if "many" in texts else texts["one"]
            found.add(
                forms, locations=[(path.relative_to(APP_FOLDER).as_posix(), call.lineno)], context=texts.get("code")
            )
    return found


def update(path: Path, templates: Catalog) -> int:
    """Adds new templates with an empty translation, and drops unused ones. Gives how many are still to translate."""
    old = pofile.read_po(BytesIO(path.read_bytes()), locale=path.stem)
    new = Catalog(path.stem, header_comment=old.header_comment, fuzzy=False)
    to_translate = 0
    for template in list(templates)[1:]:
        entry, known = new.add(template.id, context=template.context), old.get(template.id, template.context)
        entry.flags.clear()  # Babel takes a % for a placeholder.
        if known and known.id == template.id:
            entry.string, entry.user_comments, entry.flags = known.string, known.user_comments, known.flags & {"fuzzy"}
        to_translate += entry.fuzzy or not entry.string or not all(entry.string)
    written = BytesIO()
    pofile.write_po(written, new, width=0, no_location=True)
    path.write_bytes(CHANGING_HEADERS.sub("", written.getvalue().decode()).encode())
    return to_translate


if __name__ == "__main__":
    for catalogue in sorted(FOLDER.glob("*.po")):
        print(f"{catalogue.name}: {update(catalogue, extract())} to translate")
