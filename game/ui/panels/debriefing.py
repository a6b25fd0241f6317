"""The pages of a debrief. They need no world."""

from collections.abc import Callable, Sequence
from functools import partial

from game.support.text import capitalised, clock_face
from game.systems.render.palette import Colour
from game.training.debrief import Debrief
from game.training.debrief.model import Finding, Moment, Point, Price, Result
from game.training.debrief.model import Row as TableRow
from game.training.points import unit_after, whole
from game.training.score import WITH_A_DEATH, Mark, Score
from game.ui.kit import theme
from game.ui.kit.buttons import Button
from game.ui.kit.rows import (
    Across,
    Bar,
    Gap,
    Heading,
    Row,
    Stack,
    Text,
    bullet,
    card,
    note,
    paragraphs,
    warning,
)

RATINGS = {"met": theme.GOOD, "partly met": theme.WARNING, "missed": theme.DANGER}
_TONES = {"better": theme.GOOD, "worse": theme.DANGER, "within": theme.GOOD, "over": theme.DANGER}
_VERDICTS = {"Passed": theme.GOOD, "Failed": theme.DANGER}
_PASSES = {True: ", passed", False: ", failed", None: ""}
_KINDS = {
    "cue": ("Warning", theme.WARNING),
    "radio": ("Radio", theme.MUTED),
    "incident": ("Incident", theme.DANGER),
    "order": ("Order", theme.ACCENT),
    "crowding": ("Crowding", theme.WARNING),
    "casualty": ("Casualty", theme.DANGER),
}


def summary(debrief: Debrief, comparing: bool, go_back: Callable[[float], None] | None) -> list[Row]:
    rows: list[Row] = [_result(debrief.result)] if debrief.result else []
    if debrief.points:
        rows += [Heading("What mattered most"), *map(_point, debrief.points)]
    if debrief.prices:
        rows += [
            Heading("What your main decisions were worth"),
            *(_price(p, go_back) for p in debrief.prices),
        ]
    if debrief.score:
        rows.append(Heading("Beside other orders"))
        cards = [
            score_card(run.label, run.score, run is debrief.runs[0]) for run in debrief.runs if run.score
        ]
        waiting = card(
            Text("The same crowd under other orders", theme.MUTED, bold=True), note("Being worked out")
        )
        rows.append(Across([*cards, *[waiting] * comparing], gap=10, top=True))
    if len(debrief.runs) > 1:
        rows.append(
            note(
                "The other runs are the same crowd, with the same incidents. Small differences may be chance."
            )
        )
    rows += map(warning, debrief.cautions)
    if debrief.lesson:
        lesson = Text("The lesson", theme.ACCENT, bold=True)
        rows.append(card(lesson, *paragraphs(debrief.lesson), fill=theme.ACCENT_CARD))
    if debrief.score:
        rows += [Heading("Objectives"), *map(rating, debrief.score.marks)]
        if any(mark.unit == "person-minutes" for mark in debrief.score.marks):
            rows.append(note("Person-minutes are people times minutes: 30 people for 2 minutes make 60."))
    return [*rows, Heading("What happened"), *map(_finding, debrief.findings)]


def _result(result: Result) -> Row:
    verdict = Text(result.verdict, _VERDICTS.get(result.verdict, theme.WARNING), 28, bold=True)
    name = [Text(result.trainee, size=15, bold=True)] * bool(result.trainee)
    words = Stack([*name, Text(result.reason, size=15), note(" ".join(result.conditions))], gap=2)
    return card(Across([verdict, words], (190, None)))


def _point(point: Point) -> Row:
    how = Text("Went well" if point.tone == "better" else "Went wrong", _TONES[point.tone], 14, bold=True)
    words = Stack([Text(point.title, size=14, bold=True), Text(point.text, size=14)], gap=1)
    return card(Across([how, words], (130, None), top=True))


def _price(price: Price, go_back: Callable[[float], None] | None) -> Row:
    def line(change: str, figures: str, verdict: Row) -> Row:
        return Across([note(change), Text(figures), verdict], (110, None, 200), top=True)

    lines: list[Row] = [Text(order, size=14, bold=True) for order in price.orders]
    lines.append(line("As played", price.as_played, Gap()) if price.as_played else note("Not priced yet."))
    lines += [
        line(other.change, other.figures, Text(other.verdict, _TONES.get(other.tone, theme.MUTED), bold=True))
        for other in price.alternatives
    ]
    back = go_back and partial(go_back, price.time_s)
    again = Button("Try from here", back, tip="Go back to just before it, and play on", tall=28)
    return card(
        Across(
            [Text(clock_face(price.time_s), bold=True), Stack(lines, gap=2), again], (64, None, 120), top=True
        )
    )


def score_card(label: str, score: Score, own: bool) -> Row:
    ink = theme.TEXT if own else theme.MUTED
    points = Across(
        [Text(whole(score.total, 100), ink, 34, bold=True), note("of 100" + _PASSES[score.passed])],
        (68, None),
    )
    capped = [note(f"With a death, {WITH_A_DEATH:.0f} at most")] * score.capped
    bar = Bar(score.total / 100, theme.ACCENT if own else theme.FAINT, 6)
    rows = [Text(label, ink, bold=True), points, bar, *capped]
    return Stack(rows, gap=2, margin=12, fill=theme.ACCENT_CARD if own else theme.CARD)


def _amount(value: float, unit: str) -> str:
    figure = f"{value:,g}"
    return f"{figure} {unit_after(figure, unit)}"


def rating(mark: Mark) -> Row:
    value = "" if mark.value is None else f"{_amount(mark.value, mark.unit)}: "
    working = value + mark.working if value else capitalised(mark.working)
    full = f"up to {mark.target:,g}" if mark.target else "at 0"
    scale = f"Full marks {full}, and none from {_amount(mark.limit, mark.unit)}."
    verdict = Text(mark.rating.capitalize(), RATINGS[mark.rating], 14, bold=True)
    words = Stack([Text(mark.title, size=14, bold=True), note(f"{working}. {scale}")], gap=1)
    points = Text(f"{whole(mark.points, mark.out_of)} of {mark.out_of:.0f}", size=14, anchor="midright")
    return card(Across([verdict, words, points], (130, None, 80), top=True))


def timeline(debrief: Debrief, watch: Callable[[float], None]) -> list[Row]:
    rows = [_moment(moment, watch) for moment in debrief.timeline]
    if debrief.reference_orders:
        rows += [
            Heading("What the reference plan did", 16),
            *(_moment(m, None) for m in debrief.reference_orders),
        ]
    return rows


def figures(debrief: Debrief) -> list[Row]:
    labels = [run.label for run in debrief.runs]
    rows = [_table("", labels, debrief.figures), Heading("Casualties", 16)]
    rows.append(
        _table("Cause and place", labels, debrief.casualties)
        if debrief.casualties
        else Text("Nobody was hurt.")
    )
    if debrief.clearances:
        rows.append(Heading("Clearing the platforms, against four minutes", 16))
        rows += [
            card(
                Across(
                    [Text(c.run, _TONES.get(c.verdict, theme.TEXT), bold=True), Text(c.text)],
                    (130, None),
                    top=True,
                )
            )
            for c in debrief.clearances
        ]
    return [*rows, Heading("How to read this", 16), *(bullet(note(line)) for line in debrief.method)]


def _finding(finding: Finding) -> Row:
    verdict = [Text(finding.verdict, _TONES.get(finding.tone, theme.MUTED), 11.5)] * bool(finding.verdict)
    topic = Stack([Text(finding.topic, size=14, bold=True), *verdict], gap=1)
    others = [Text(finding.comparison, theme.MUTED)] * bool(finding.comparison)
    return card(Across([topic, Stack([Text(finding.text, size=14), *others], gap=3)], (130, None), top=True))


def kind_of_moment(kind: str) -> tuple[str, Colour]:
    return _KINDS.get(kind, (kind.capitalize(), theme.MUTED))


def _moment(moment: Moment, watch: Callable[[float], None] | None) -> Row:
    name, colour = kind_of_moment(moment.kind)
    when = Stack(
        [Text(clock_face(moment.time_s), bold=True), *[note(moment.since_cue)] * bool(moment.since_cue)],
        gap=0,
    )
    what = Stack([*map(Text, moment.lines), *map(note, moment.effects)], gap=2)
    go: Row = Gap()
    if watch:
        go = Button("Watch", partial(watch, moment.time_s), icon="play", tip="Open the replay here", tall=26)
    kind = Text(f"{name} {moment.number or ''}", colour, bold=True)
    return card(Across([when, kind, what, go], (64, 84, None, 86), top=True))


def _table(corner: str, labels: Sequence[str], rows: Sequence[TableRow]) -> Row:
    widths = (None, *(150,) * len(labels))

    def line(name: Text, cells: Sequence[Text], shaded: bool) -> Row:
        return Stack(
            [Across([name, *cells], widths, top=True)], margin=5, fill=theme.CARD if shaded else None
        )

    heads = [Text(label, theme.MUTED, bold=True, anchor="midright") for label in labels]
    body = [
        line(Text(row.title), [Text(value, anchor="midright") for value in row.values], number % 2 == 0)
        for number, row in enumerate(rows)
    ]
    return Stack([line(Text(corner, theme.MUTED, bold=True), heads, False), *body], gap=0)
