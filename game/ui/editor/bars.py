"""The editor's top bar, its rail of tools, the strip above its map, and the list of problems under it."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial

from game.editing.problems import Problem
from game.editing.tools import TOOLS, Tool
from game.editing.wording import metres
from game.ui.editor.bench import Page, Workbench
from game.ui.editor.marks import SEVERITIES, draw_number
from game.ui.kit import dialogs, theme
from game.ui.kit.buttons import Button
from game.ui.kit.gui import Gui
from game.ui.kit.pen import Pen
from game.ui.kit.rows import Across, Drawing, Gap, Heading, Row, Stack, Text, across
from game.ui.panels.bars import floor_buttons, icon_button, zoom_buttons

Action = Callable[[], object]

PAGES: tuple[Page, ...] = ("Selected", "Settings", "Compare")

_STEPS = (0.0, 0.05, 0.1, 0.25, 0.5, 1.0)  # m
_ICONS = {"door": "doors", "entrance": "entrances"}


def top(bench: Workbench, name: str, keyed: Mapping[str, Action], menu: Action, film: Action) -> list[Row]:
    document = bench.document
    state, tint = ("Unsaved", theme.WARNING) if document.is_changed else ("No unsaved", theme.MUTED)
    heading = [
        Text(name, size=14, bold=True, single=True),
        Text(f"Editor · {state} changes", tint, 11, single=True),
    ]
    history = [
        Button("", keyed[key] if deed else None, icon=icon, tip=f"{word} {deed or ''} ({key})", tag=icon)
        for word, icon, deed, key in (
            ("Undo", "undo", document.undoes, "Ctrl+Z"),
            ("Redo", "redo", document.redoes, "Ctrl+Y"),
        )
    ]
    both, back = "Run both many times, and see what your changes do", "Watch the crowd. F12 brings you back."
    return [
        across(
            (icon_button("menu", menu, "Menu (Esc)"), 34),
            (Stack(heading, gap=-1), None),
            (Across(history, gap=2), 70),
            (Button("Save", keyed["Ctrl+S"], key="Ctrl+S"), 104),
            (Gap(), 8),
            (Button("Video", film, icon="video", tip="Run it, and save a video of that"), 88),
            (Button("Compare before and after", bench.compare, icon="compare", tip=both), 206),
            (icon_button("help", keyed["H"], "Keys and mouse (H)"), 34),
            (Button("Run", keyed["F12"], key="F12", icon="play", style="primary", tip=back), 164),
        )
    ]


def tabs(bench: Workbench) -> list[Row]:
    def tab(page: Page) -> Button:
        show = partial(setattr, bench, "page", page)
        return Button(page, show, style="chosen" if page == bench.page else "plain", align="centre")

    return [Across([tab(page) for page in PAGES], gap=2)]


def rail(bench: Workbench, choose: Callable[[Tool | None], None], height: float) -> list[Row]:
    entries = [("Select", "V", "select", "Select, drag, resize and turn what is there", None)]
    return [
        Button(
            name,
            partial(choose, tool),
            key=key,
            tip=tip,
            icon=_ICONS.get(icon, icon),
            style="chosen" if bench.tool == tool else "flat",
            align="tile",
            tall=min(height // (len(TOOLS) + 1), 56),
        )
        for name, key, icon, tip, tool in (
            *entries,
            *((t.name, t.key, own, t.hint, t) for own, t in TOOLS.items()),
        )
    ]


def strip(bench: Workbench, gui: Gui, width: float) -> list[Row]:
    steps = [(f"To {metres(step)}" if step else "No snapping", step) for step in _STEPS]
    snap = Button(
        f"Snap to {metres(bench.step)}" if bench.step else "No snapping",
        partial(dialogs.choose, gui, "Snap", steps, partial(setattr, bench, "step"), bench.step, 220),
        key="G",
        icon="grid",
        tip="Things also snap to corners, edges and round angles. Hold Shift to place one freely.",
    )
    zoom = zoom_buttons(bench.lens.zoom, bench.fit, "floor")
    names = {index: floor.name for index, floor in reversed(list(enumerate(bench.plan.floors)))}
    floors: tuple[Row, float] = Gap(), 0
    if len(names) > 1:
        floors = floor_buttons(
            gui, names, bench.floor, bench.show_floor, width - 310, "Edit this floor (Tab)"
        )
    return [across(floors, (Gap(), None), (snap, 170), zoom)]


def problem_rows(bench: Workbench) -> list[Row]:
    checker = bench.checker
    counts = Counter(problem.severity for problem in checker.problems)
    tally = ", ".join(f"{count} {name}{'s' * (count > 1)}" for name, count in counts.items())
    rows: list[Row] = [
        Heading("Checking…" if not checker.is_current else f"Check: {tally}" if tally else "Check", 0)
    ]
    if checker.is_current and not (counts["error"] or counts["warning"]):
        rows.append(Text("No problem was found. It is ready to run.", theme.GOOD))
    for number, problem in enumerate(checker.problems, start=1):
        is_faint = problem.severity == "note" or not checker.is_current
        line = Across(
            [
                Drawing((number, problem.severity), 18, partial(_draw_number, number, problem)),
                Text(problem.severity.capitalize(), SEVERITIES[problem.severity], 12.5, bold=True),
                Text(problem.words, theme.MUTED if is_faint else theme.TEXT, 12.5),
                Text("Show" if problem.spot else "", theme.ACCENT, 12.5, anchor="midright"),
            ],
            (20, 58, None, 40),
            top=True,
        )
        fill = theme.CARD if problem == bench.problem else None
        rows.append(Stack([line], margin=2, fill=fill, action=partial(bench.point_out, problem)))
    return rows


def _draw_number(number: int, problem: Problem, pen: Pen) -> None:
    draw_number(pen, 9, 9, number, SEVERITIES[problem.severity], 8.5)
