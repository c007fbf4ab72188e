"""A plan as one HTML file that needs nothing else: figures, assumptions, charts and orders."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from html import escape
from importlib.resources import files

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from pfsoas.language import Text, _, sentences
from pfsoas.language.catalogues import LANGUAGE
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.changes import Changes, changes_of
from pfsoas.report.changes import sentences as change_sentences
from pfsoas.report.changes import tables as change_tables
from pfsoas.report.charts.energy_shares import shares_chart
from pfsoas.report.charts.gantt import bar_labels, plan_gantt
from pfsoas.report.charts.phase_gains_chart import gains_chart
from pfsoas.report.charts.plotly_language import language_config
from pfsoas.report.charts.power_curve import load_chart
from pfsoas.report.charts.waterfall import waterfall_chart
from pfsoas.report.plan import (
    breakdowns,
    dates_to_confirm,
    gain_over_usual,
    ledger,
    listings,
    machine_load,
    order_texts,
    overdue,
    overview,
)
from pfsoas.report.plan.listings import Listing, Value

# This policy makes the browser refuse every network request, including any from Plotly's script.
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
MOST_GANTT_PARTS = 10
FONTS = "system-ui, 'PingFang SC', 'Microsoft YaHei', 'Noto Sans CJK SC', sans-serif"  # As in report.css.
# The page is as wide on the screen as on paper, so no chart has to be drawn again for printing.
DRAW = """
for (const data of document.querySelectorAll("script.chart")) {
  const figure = JSON.parse(data.textContent);
  const modeBarButtons = [["zoom2d", "pan2d", "resetScale2d"]];
  const displayModeBar = figure.layout.xaxis.fixedrange ? false : "hover";
  const config = { displaylogo: false, doubleClick: "reset", modeBarButtons, displayModeBar, ...language };
  Plotly.newPlot(data.previousElementSibling, figure.data, figure.layout, config).then((chart) => {
    labelBars(chart);
    chart.on("plotly_afterplot", () => labelBars(chart));
  });
}
"""


def html_report(result: Result, changes: Changes | None = None) -> bytes:
    """Without `changes`, it has those that follow from the case's known plan, if any."""
    changes = changes or changes_of(result)
    sections = change_tables.sections(changes) if changes else {}
    moves = sections.pop(change_tables.MOVED, None)  # This table is long, so it comes last.
    title = escape(_("Production plan from {start}", start=result.case.clock.local(0)))
    warning = [*overview.doubts(result), *overdue.warning(result)]
    draw = f"const language = {json.dumps(language_config())};{DRAW}"
    lines = [
        "<!doctype html>",
        f'<html lang="{LANGUAGE.get()}"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
        '<meta name="viewport" content="width=1060"><link rel="icon" href="data:,">',
        f"<title>{title}</title>",
        f"<style>{files('pfsoas.export').joinpath('report.css').read_text('utf-8')}</style></head><body>",
        f"<h1>{title}</h1>",
        f'<p class="quiet">{escape(overview.provenance(result))}</p>',
        *([f'<div class="overdue">{_paragraphs(*warning)}</div>'] if warning else []),
        *(_changes(changes, sections.values()) if changes else ()),
        *_overview(result),
        *(_charts(result) if result.accepted else ()),
        *_orders(result),
        *([_titled(moves)] if moves else []),
        *([f"<script>{get_plotlyjs()}</script><script>{bar_labels.SCRIPT}{draw}</script>"] if result.accepted else []),
        "</body></html>",
    ]
    return "\n".join(lines).encode()


def _changes(changes: Changes, sections: Iterable[change_tables.Section]) -> Iterator[str]:
    calls = _("{calls}.", calls=change_sentences.calls(changes))
    yield _section(_("What changed"), _paragraphs(calls, *change_sentences.others(changes)))
    yield from map(_titled, sections)
    if changes.moves:
        final = replace(changes.result, phases=changes.result.phases[-1:])
        end = plan_gantt.quick_span(final, [0], changes)
        figure = plan_gantt.gantt_chart(final, [0], 0, end, True, changes).update_annotations(text="", selector=0)
        yield _chart(_("The new plan, drawn over the known one"), figure)


def _overview(result: Result) -> Iterator[str]:
    yield _columns(
        _section(group, f"<table>{''.join(_row(figure, [True, False]) for figure in figures.items())}</table>")
        for group, figures in overview.figures(result).items()
    )
    yield _paragraphs(*overview.remarks(result))
    if notes := overview.assumptions(result):
        yield _section(
            _("Assumptions and notes"), f"<ul>{''.join(f'<li>{escape(str(note))}</li>' for note in notes)}</ul>"
        )
    yield _section(
        _("What the plan is worth"),
        _paragraphs(
            gain_over_usual.usual_way(result.case), gain_over_usual.summary(result), gain_over_usual.timing(result)
        ),
    )
    yield _columns(f"<div>{_table(part(result))}</div>" for part in (listings.beside_usual, listings.worth_parts))
    if result.accepted:
        about = sentences(machine_load.bottleneck(machine_load.stage_loads(result)), machine_load.meaning(result.case))
        yield _section(_("Machine load"), _paragraphs(about) + "".join(map(_table, listings.loads(result))))
    money = _table(listings.money_by_phase(result)) + _paragraphs(ledger.HOW_TO_READ)
    yield _section(_("The figures after each phase"), money + _table(listings.phases_without_money(result)))


def _charts(result: Result) -> Iterator[str]:
    hint = _("This preview cannot draw the charts. Open the file in a browser to see them.")
    yield f"<noscript>{_paragraphs(hint)}</noscript>"
    money = [_chart(_("From revenue to net revenue"), waterfall_chart(result))]
    if len(result.phases) > 1:
        money.append(_chart(_("What each phase gained"), gains_chart(result)))
    yield _columns(money)
    yield _chart(_("Power against price"), load_chart(result))
    currency = result.case.currency
    yield _columns(_chart(str(s.title), shares_chart(s.shares(result), currency)) for s in breakdowns.SPLITS)
    yield from _gantt_charts(result)


def _gantt_charts(result: Result) -> Iterator[str]:
    """The whole final plan, and then enlarged parts with named bars, because paper has no tooltips."""
    final = replace(result, phases=result.phases[-1:])  # Without earlier phases, no changes are marked.
    local = result.case.clock.local

    def chart(title: str, first: int, last: int, roomy: bool) -> str:
        return _chart(
            title, plan_gantt.gantt_chart(final, [0], first, last, roomy).update_annotations(text="", selector=0)
        )

    end, parts = plan_gantt.quick_span(final, [0]), plan_gantt.legible_parts(final)
    is_cut = end < result.plan.makespan
    title = _("The machines' work until {end:end}", end=local(end)) if is_cut else _("The machines' work")
    yield chart(title, 0, end, roomy=len(parts) == 1)
    if len(parts) > 1:
        for first, last in parts[:MOST_GANTT_PARTS]:
            yield chart(_("In detail, from {start}", start=local(first)), first, last, roomy=True)
    if len(parts) > MOST_GANTT_PARTS:
        start = local(parts[MOST_GANTT_PARTS][0])
        yield _paragraphs(_("Work from {start} is not drawn in detail. The workbook lists it all.", start=start))


def _orders(result: Result) -> Iterator[str]:
    accepted, rejected, none = listings.accepted(result), listings.rejected(result), _paragraphs(_("None."))
    about = {order.name: order_texts.in_a_line(order) for order in result.case.orders}
    body = _paragraphs(dates_to_confirm.meaning(result.case)) + _table(accepted, about) if accepted.rows else none
    yield _section(_("Accepted orders ({count:,})", count=len(accepted.rows)), body, "accepted")
    body = _table(rejected, about) if rejected.rows else none
    yield _section(_("Rejected orders ({count:,})", count=len(rejected.rows)), body, "rejected")


def _chart(title: str, figure: go.Figure) -> str:
    figure.update_layout(template="none", font={"family": FONTS, "size": 12, "color": "#1F2630"})
    figure.update_xaxes(automargin=True, selector=lambda axis: axis.automargin is None)
    figure.update_yaxes(automargin=True, ticklabelstandoff=4)
    data = figure.to_json().replace("<", "\\u003c")  # So that "</script>" in a name cannot end the script.
    place = f'<div role="img" aria-label="{escape(title)}"></div>'
    return _section(title, f'{place}<script class="chart" type="application/json">{data}</script>', "figure")


def _section(title: str, body: str, kind: str = "text") -> str:
    return f'<section class="{kind}"><h2>{escape(title)}</h2>{body}</section>'


def _titled(section: change_tables.Section) -> str:
    return _section(section.title, _table(section.listing) + _paragraphs(*section.notes))


def _paragraphs(*texts: Text) -> str:
    return "".join(f"<p>{escape(str(text))}</p>" for text in texts)


def _columns(sections: Iterable[str]) -> str:
    return f'<div class="columns">{"".join(sections)}</div>'


def _table(listing: Listing, about: Mapping[str, str] | None = None) -> str:
    """`about` has a line to put under a row, by its first cell. More columns would not fit on the paper."""
    is_text, lines = listing.text_columns(), []
    for row, is_stressed in zip(listing.rows, listing.stressed_rows(), strict=True):
        lines.append(_row(row, is_text, is_stressed=is_stressed))
        if about and (text := about[str(row[0])]):
            lines.append(f'<tr class="about"><td colspan="{len(row)}">{escape(text)}</td></tr>')
    body = "\n".join(lines)
    return f'<table class="listing"><thead>{_row(listing.header, is_text, "th")}</thead><tbody>{body}</tbody></table>'


def _row(cells: Iterable[Value], text_columns: Iterable[bool], tag: str = "td", is_stressed: bool = False) -> str:
    opening = {True: f"<{tag}>", False: f'<{tag} class="value">'}
    pairs = zip(cells, text_columns, strict=True)
    row = '<tr class="overdue">' if is_stressed else "<tr>"
    return f"{row}{''.join(f'{opening[is_text]}{escape(words.cell(cell))}</{tag}>' for cell, is_text in pairs)}</tr>"
