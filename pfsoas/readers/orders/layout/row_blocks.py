"""Groups a sheet's rows into blocks, each a header with its body. The other rows are titles and notes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from pfsoas.draft.currencies import currency_in
from pfsoas.readers.orders.headers import header_meaning, machine_words, vocabulary
from pfsoas.readers.orders.layout.filled_rows import NAMING, Line, is_header
from pfsoas.readers.orders.layout.order_grid import counts_up, is_value, shape, whole_numbers
from pfsoas.readers.orders.measures import units
from pfsoas.readers.values import is_blank


@dataclass
class Block:
    """Lines that belong together: the header's, then the body's."""

    head: list[Line] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)

    @property
    def places(self) -> frozenset[int]:
        return frozenset().union(*(line.places for line in (*self.head, *self.body[:5])))

    @property
    def holds_data(self) -> bool:
        headers = [text for line in self.head for text in line.texts]
        named = any(header_meaning.exact_meaning(text) in ("order", "product") for text in headers)
        named = named or machine_words.places_machines(headers)
        return bool(self.body) and (named or any(line.has_values for line in self.body))


def blocks_of(lines: Sequence[Line]) -> list[Block]:
    blocks = _grouped(lines, min(2, max((len(line.texts) for line in lines if line.has_values), default=2)))
    for block in blocks:
        _move_names_down(block)
        _drop_notes(block)
    blocks = [block for block in blocks if block.holds_data]
    # Settings such as 'Plant, North' above a table are not a table.
    return [block for block in blocks if len(block.body) > (1 if block.head else 3)] or blocks[-1:]


def _grouped(lines: Sequence[Line], narrowest: int) -> list[Block]:
    blocks = [Block()]
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        block = blocks[-1]
        started = bool(block.head or block.body)
        if not started and following and _heads_one_column(line, following):
            block.head.append(line)
            continue
        if not started and (len(line.texts) < narrowest or _is_preamble(line)):
            continue
        if block.head and line.texts == block.head[-1].texts and not line.has_values:
            # The header again: at the top of a page, or over other figures for the same orders.
            if following and len(block.body) > 1 and following.texts[0] == block.body[0].texts[0]:
                blocks.append(Block([line]))
            continue
        if _describes_orders(line, block):
            block.body.append(line)
        elif block.head and not block.body and _continues_header(line, block):
            block.head.append(line)
        elif _describes_columns(line, block):
            block.body.append(line)
        elif following and len(line.texts) >= narrowest and _starts_table(line, block, following):
            blocks.append(Block([line]))
        elif _starts_headerless_table(line, block):
            blocks.append(Block([], [line]))
        else:
            block.body.append(line)
    return blocks


def _describes_columns(line: Line, block: Block) -> bool:
    """A row of work centres or numbers of machines, right under the header of the orders."""
    if not block.head or len(block.body) > 1 or line.after_gap or not machine_words.meaning(line.texts[0]):
        return False
    head, label = block.head[-1], min(line.places)
    has_orders = not head.row[label] or header_meaning.exact_meaning(head.texts[0]) in ("order", "product")
    return has_orders and len(head.places - {label}) > 1 and line.places - {label} <= head.places


def _describes_orders(line: Line, block: Block) -> bool:
    """A row of products, customers or remarks, in a table with a column for each order."""
    if not block.head or line.after_gap or len(line.texts) < 2:
        return False
    if not header_meaning.is_among(line.texts[0], vocabulary.TEXTS):
        return False
    head, label = block.head[-1], min(line.places)
    names = [head.row[at] for at in head.places - {label}]
    are_orders = all(header_meaning.kind_of(name) == "order" for name in names) or (
        header_meaning.exact_meaning(head.row[label]) == "order" and all(name[-3:].isdigit() for name in names)
    )
    return len(names) > 1 and are_orders and line.places - {label} <= head.places


def _is_preamble(line: Line) -> bool:
    """A comment, or a setting such as 'Plant:', 'North'."""
    first = line.texts[0]
    is_setting = len(line.texts) == 2 and first.endswith((":", "：")) and header_meaning.exact_meaning(first) != "order"
    return first.startswith("# ") or (is_setting and not header_meaning.kind_of(first))


def _heads_one_column(line: Line, following: Line) -> bool:
    """A lone header over the second of two columns, the first being names."""
    fits = len(following.places) == 2 and line.places == {max(following.places)}
    return fits and following.has_values and not line.has_values


def _starts_table(line: Line, block: Block, following: Line) -> bool:
    if len(block.body) > 8 and line.has_values and not line.after_gap:
        return False
    is_data = line.has_values and header_meaning.exact_meaning(line.texts[0]) not in NAMING
    if block.head and block.body and is_data and line.is_like(block.body[-1]):
        return False
    places = block.places
    if not places or (len(block.body) <= 8 and len(line.places) > len(places)):
        # Under an empty corner, a few numbers that count up are a header too.
        indented = min(following.places) < min(line.places) and counts_up(line.texts)
        return is_header(line) or (indented and whole_numbers(line.texts)[0] <= 1)
    if not is_header(line) or len(line.texts) < 2:
        return False
    apart = line.after_gap or (block.body and len(block.body[-1].texts) == 1)
    if any(map(header_meaning.exact_meaning, line.texts[:2])) and 2 * line.known_headers > len(line.texts):
        return (
            bool(apart)
            or not block.head
            or (len(block.body) <= 8 and line.known_headers > block.head[-1].known_headers)
        )
    if line.has_values or not following.has_values or not following.places >= line.places:
        return False
    if not block.head:
        return len(block.body) <= 3
    # It is an order with faulty cells, not a header, if a text repeats in it or its name is like the next row's.
    is_row = len(set(line.texts)) < len(line.texts) or shape(line.texts[0]) == shape(following.texts[0]) != "a"
    return bool(apart) and not is_row and (line.places != places or line.known_headers > 0)


def _starts_headerless_table(line: Line, block: Block) -> bool:
    """Whether this is the first row of a table without a header, and the lines before were titles or sizes."""
    if len(block.body) > 3 or not line.has_values or len(line.places) <= len(block.places):
        return False
    if block.body and not is_value(line.texts[0]) and shape(line.texts[0]) == shape(block.body[-1].texts[0]) != "a":
        return False
    if block.head:
        return len(line.places) >= 2 * len(block.places) and not block.head[-1].known_headers
    return len(block.places) <= 2 and len(line.places) > 2 and all(whole_numbers(b.texts[-1:]) for b in block.body)


def _continues_header(line: Line, block: Block) -> bool:
    above = block.head[-1]
    if len(block.head) > 2 or (not is_header(line) and not counts_up(line.texts)):
        return False
    if line.has_values:
        return min(line.places) > min(above.places) and len(line.places - above.places) > 0 and above.known_headers > 0
    if all(is_unit_cell(text) for text in line.texts if text not in above.texts):
        return True
    first = min(block.head[0].places)
    # Names that come twice are told apart by the row above, as by 'Planned' and 'Actual'.
    repeats = len(set(line.texts)) < len(line.texts)
    if repeats and len(above.texts) > 1 and above.places < line.places and min(line.places) < first:
        return True
    # Under a header that spans columns. Its first cell is empty, or merged with the one above.
    return len(line.texts) > 1 and bool(line.places - above.places) and line.row[first] in ("", above.row[first])


def is_unit_cell(text: str) -> bool:
    if is_blank(text) or text[0] in "([":
        return True
    return not is_value(text) and (units.is_unit(text) or (len(text) <= 3 and bool(currency_in(text))))


def _move_names_down(block: Block) -> None:
    """Moves an order's name from a line of its own into the first operation below it."""
    if not block.head or header_meaning.meaning(block.head[-1].texts[0]) not in ("order", "product"):
        return
    first, body = min(block.head[-1].places), block.body[:1]
    for line in block.body[1:]:
        if len(body[-1].texts) == 1 and body[-1].row[first] and not line.row[first] and line.has_values:
            name = body.pop().row[first]
            line = Line(line.at, [*line.row[:first], name, *line.row[first + 1 :]], line.after_gap)
        body.append(line)
    block.body = body


def _drop_notes(block: Block) -> None:
    """Takes out the body's lines that are notes: those with no values, and short ones set apart at the end."""
    if not block.body:
        return
    width = Counter(len(line.texts) for line in block.body if line.has_values).most_common()
    width.sort(key=lambda count: count[::-1], reverse=True)
    full = [line for line in block.body if len(line.texts) >= (width[0][0] if width else 2)]
    if not full:
        return
    first = min(full[0].places)
    shapes = {shape(line.row[first]) for line in full}
    numbered = all("0" in name for name in shapes)
    kept, ended = [], False
    for line in block.body:
        if (line.has_values and len(line.texts) >= len(full[0].texts)) or _describes_orders(line, block):
            kept.append(line)
            continue
        label = line.row[first]
        named_alike = "0" in shape(label) and shape(label) in shapes
        short = len(line.texts) <= max(1, len(full[0].texts) // 2)
        narrow, trailing = len(line.texts) < len(full[0].texts), line.at > full[-1].at
        ended = ended or (trailing and line.after_gap)
        if len(line.texts) == 1 and len(full[0].texts) > 1:
            is_note = not named_alike or (ended and is_value(label))
        else:
            remark = not line.has_values and (short or (trailing and narrow) or (ended and bool(width)))
            setting = narrow and (label.endswith((":", "：")) or (ended and numbered and not is_value(label)))
            is_note = not named_alike and (remark or setting)
        if not is_note:
            kept.append(line)
    block.body = kept
