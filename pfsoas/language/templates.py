"""Collects every template in the source for translators: `python -m pfsoas.language.templates > messages.pot`."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, pofile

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


if __name__ == "__main__":
    pofile.write_po(sys.stdout.buffer, extract())
