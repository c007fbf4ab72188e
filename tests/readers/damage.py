"""Seeded ways to damage a file: in its cells, its rows and its bytes."""

import io
import re
import zipfile

ODD_CELLS = (
    "", " ", "-", "0", "-0", "-1", "-0.5", "nan", "NaN", "inf", "-Infinity", "1e300", "-1e300", "1e999", "1e-300",
    "1e12", "999999", "9" * 25, "9" * 5000, "0.0001", "1,5", "1.234,5", "1..2", "²", "١٢", "½", "12%", "5 €",
    "#N/A", "=1+1", "yes",
    "null", "[]", "{}", "9999-12-31", "9999-12-31 23:59", "9999-12-31T23:59:59-12:00", "31.12.9999", "0001-01-01",
    "0001-01-01T00:00+14:00", "1899-12-30", "1970-01-01", "2026-02-30", "2026-03-29 02:30", "2026-10-25 02:30",
    "2026-01-05T06:00+99:00", "13/13/2026", "24:00", "25:61", "00:00", "-1:30", "99999999:00", "1 d 2 h", "Mon-",
    "Total", "order", "price", "machine", "<b>x</b>", "'", '"', "\\", "\0", "\ufeff", "\u202e", "齿轮", "x" * 3000,
)  # fmt: skip
CELL = re.compile(r"[^,;\t\r\n\"<>=\[\]{}]+")


def damaged(content, rng):
    if content.startswith(b"PK") and rng.random() < 0.85:
        return _damaged_member(content, rng)
    if content.startswith((b"PK", b"\xd0\xcf")) or rng.random() < 0.15:
        return _damaged_bytes(content, rng)
    text = content.decode(errors="replace")
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        text = rng.choice([_cell, _cell, _cell, _every_such_cell, _column, _rows])(text, rng)
    return text.encode()


def _cell(text, rng):
    if not (cells := list(CELL.finditer(text))):
        return text
    cell = rng.choice(rng.choice([cells, cells, cells[:12], cells[-6:]]))
    new = rng.choice(ODD_CELLS) if rng.random() < 0.8 else rng.choice(cells)[0]
    return text[: cell.start()] + (": " if cell[0].startswith(": ") else "") + new + text[cell.end() :]


def _every_such_cell(text, rng):
    old, new = rng.choice(CELL.findall(text) or [""]), rng.choice([cell for cell in ODD_CELLS if len(cell) < 99])
    return CELL.sub(lambda cell: new if cell[0] == old else cell[0], text)


def _column(text, rng):
    separator = max(",;\t", key=text.count)
    rows = [line.split(separator) for line in text.split("\n")]
    at, new, way = rng.randrange(max(map(len, rows))), rng.choice(ODD_CELLS), rng.choice(["drop", "twice", "fill"])
    for number, row in enumerate(rows):
        old = row[at : at + 1]
        row[at : at + 1] = {"drop": [], "twice": old * 2, "fill": [new] * len(old) if number else old}[way]
    return "\n".join(separator.join(row) for row in rows)


def _rows(text, rng):
    rows = text.split("\n")
    at = rng.randrange(len(rows))
    choices = rows[:at], rows[at:], rows[: at + 1] + rows[at:], rows[:at] + rows[at + 1 :], rows[:1], rows[:2]
    return "\n".join(rng.choice([*choices, rows[::-1], rng.sample(rows, len(rows)), [*rows[:at], "", *rows[at:]]]))


def _damaged_bytes(content, rng):
    at, noise = rng.randrange(len(content)), rng.randbytes(rng.choice([1, 4, 60]))
    overwritten = content[:at] + noise + content[at + len(noise) :]
    return rng.choice([content[:at], content[at:], overwritten, overwritten, content * 2, b""])


def _damaged_member(content, rng):
    """A sound archive around damaged sheets."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        names = old.namelist()
        victim = rng.choice([name for name in names if re.search("sheet|[sS]trings|content.xml|book.xml", name)])
        for name in names:
            member = old.read(name)
            if name == victim and (values := list(re.finditer(rb'(?<=>)[^<]+(?=<)|(?<=[rste]=")[^"]+', member))):
                value, odd = rng.choice(values), re.sub(r'[<>"\0]', "", rng.choice(ODD_CELLS))
                member = member[: value.start()] + odd.encode() + member[value.end() :]
            new.writestr(name, member)
    return packed.getvalue()
