"""A plan as one HTML file that needs nothing else: figures, assumptions, charts and orders."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from html import escape
from importlib.resources import files

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.charts.energy_shares import shares_chart
from pfsoas.report.charts.gains import gains_chart
from pfsoas.report.charts.gantt import plan_gantt
from pfsoas.report.charts.power_curve import load_chart
from pfsoas.report.charts.waterfall import waterfall_chart
from pfsoas.report.plan import against_usual, breakdowns, dates_to_confirm, ledger, listings, machine_load, overview
from pfsoas.report.plan.listings import Listing, Value

# The browser itself then refuses any request, whatever Plotly's script might want to fetch.
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
MOST_GANTT_PARTS = 10
# The page is as wide on the screen as on paper, so no chart has to be drawn again for printing.
DRAW = """
for (const data of document.querySelectorAll("script.chart")) {
  const figure = JSON.parse(data.textContent);
  const modeBarButtons = [["zoom2d", "pan2d", "resetScale2d"]];
  const displayModeBar = figure.layout.xaxis.fixedrange ? false : "hover";
  const config = { displaylogo: false, doubleClick: "reset", modeBarButtons, displayModeBar };
  Plotly.newPlot(data.previousElementSibling, figure.data, figure.layout, config);
}
"""


def html_report(result: Result) -> bytes:
    title = escape(f"Production plan from {result.case.clock.label(0)}")
    lines = [
        "<!doctype html>",
        '<html lang="en"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
        '<meta name="viewport" content="width=1060"><link rel="icon" href="data:,">',
        f"<title>{title}</title>",
        f"<style>{files('pfsoas.export').joinpath('report.css').read_text('utf-8')}</style></head><body>",
        f"<h1>{title}</h1>",
        *_overview(result),
        *(_charts(result) if result.accepted else ()),
        *_orders(result),
        *([f"<script>{get_plotlyjs()}</script><script>{DRAW}</script>"] if result.accepted else []),
        "</body></html>",
    ]
    return "\n".join(lines).encode()


def _overview(result: Result) -> Iterator[str]:
    yield f'<p class="quiet">{escape(overview.provenance(result))}</p>'
    yield _columns(
        _section(group, f"<table>{''.join(_row(figure, [True, False]) for figure in figures.items())}</table>")
        for group, figures in overview.figures(result).items()
    )
    yield _paragraphs(*overview.remarks(result))
    if notes := overview.assumptions(result):
        yield _section("Assumptions and notes", f"<ul>{''.join(f'<li>{escape(note)}</li>' for note in notes)}</ul>")
    yield _section(
        "What the plan is worth",
        _paragraphs(against_usual.USUAL_WAY, against_usual.against_usual(result), against_usual.timing(result)),
    )
    yield _columns(f"<div>{_table(part(result))}</div>" for part in (listings.beside_usual, listings.worth_parts))
    if result.accepted:
        about = _paragraphs(f"{machine_load.bottleneck(machine_load.loads(result))} {machine_load.MEANING}")
        yield _section("Machine load", about + _table(listings.machine_loads(result)))
    money = _table(listings.money_by_phase(result)) + _paragraphs(ledger.HOW_TO_READ)
    yield _section("The figures after each phase", money + _table(listings.phases_without_money(result)))


def _charts(result: Result) -> Iterator[str]:
    yield "<noscript><p>This preview cannot draw the charts. Open the file in a browser to see them.</p></noscript>"
    money = [_chart("From revenue to net revenue", waterfall_chart(result))]
    if len(result.phases) > 1:
        money.append(_chart("What each phase gained", gains_chart(result)))
    yield _columns(money)
    yield _chart("Power against price", load_chart(result))
    currency = result.case.currency
    yield _columns(_chart(title, shares_chart(split(result), currency)) for title, split in breakdowns.SPLITS.items())
    yield from _gantt_charts(result)


def _gantt_charts(result: Result) -> Iterator[str]:
    """The final plan at a glance, and then in parts: on paper nobody can point at a bar to learn its order."""
    final = replace(result, phases=result.phases[-1:])  # Alone, it bears no marks of what changed since the last phase.
    label = result.case.clock.label

    def chart(title: str, first: int, last: int, roomy: bool) -> str:
        return _chart(
            title, plan_gantt.gantt_chart(final, [0], first, last, roomy).update_annotations(text="", selector=0)
        )

    end, parts = plan_gantt.quick_span(final, [0]), plan_gantt.legible_parts(final)
    until = f" until {result.case.clock.end_label(end)}" if end < result.plan.makespan else ""
    yield chart(f"The machines' work{until}", 0, end, roomy=len(parts) == 1)
    if len(parts) > 1:
        for first, last in parts[:MOST_GANTT_PARTS]:
            yield chart(f"In detail, from {label(first)}", first, last, roomy=True)
    if len(parts) > MOST_GANTT_PARTS:
        yield f"<p>Work from {label(parts[MOST_GANTT_PARTS][0])} is not drawn in detail. The workbook lists it all.</p>"


def _orders(result: Result) -> Iterator[str]:
    for title, listing in {"Accepted": listings.accepted(result), "Rejected": listings.rejected(result)}.items():
        body = _table(listing) if listing.rows else "<p>None.</p>"
        about = _paragraphs(dates_to_confirm.MEANING) if title == "Accepted" and listing.rows else ""
        yield _section(f"{title} orders ({len(listing.rows):,})", about + body, title.lower())


def _chart(title: str, figure: go.Figure) -> str:
    figure.update_layout(template="none", font={"family": "system-ui, sans-serif", "size": 12, "color": "#1F2630"})
    figure.update_xaxes(automargin=True, selector=lambda axis: axis.automargin is None)
    figure.update_yaxes(automargin=True, ticklabelstandoff=4)
    data = figure.to_json().replace("<", "\\u003c")  # No name can then end the script.
    place = f'<div role="img" aria-label="{escape(title)}"></div>'
    return _section(title, f'{place}<script class="chart" type="application/json">{data}</script>', "figure")


def _section(title: str, body: str, kind: str = "text") -> str:
    return f'<section class="{kind}"><h2>{escape(title)}</h2>{body}</section>'


def _paragraphs(*texts: str) -> str:
    return "".join(f"<p>{escape(text)}</p>" for text in texts)


def _columns(sections: Iterable[str]) -> str:
    return f'<div class="columns">{"".join(sections)}</div>'


def _table(listing: Listing) -> str:
    is_text = listing.text_columns()
    body = "\n".join(_row(row, is_text) for row in listing.rows)
    return f'<table class="listing"><thead>{_row(listing.header, is_text, "th")}</thead><tbody>{body}</tbody></table>'


def _row(cells: Iterable[Value], text_columns: Iterable[bool], tag: str = "td") -> str:
    opening = {True: f"<{tag}>", False: f'<{tag} class="value">'}
    pairs = zip(cells, text_columns, strict=True)
    return f"<tr>{''.join(f'{opening[is_text]}{escape(words.cell(cell))}</{tag}>' for cell, is_text in pairs)}</tr>"
