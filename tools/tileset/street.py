"""Vehicles and what stands out of doors."""

from tools.tileset.canvas import AMBER, GLASS, INK, PALE, SLATE, STEEL, WHITE, Canvas


def carriage(canvas: Canvas, livery: str) -> None:
    """The end of a train, with its cab at the bottom."""
    canvas.box(AMBER, 0, 6, 3, 5, 1.2)
    canvas.box(livery, 0, 0, 3, 9.3)
    canvas.polygon("#1d242c", (0.3, 9.3), (2.7, 9.3), (2.35, 10.3), (0.65, 10.3))
    canvas.box("#d5d9dd", 0.4, -1, 2.2, 10.1, 0.4)
    for y in (0.8, 5):
        canvas.box(STEEL, 0.8, y, 1.4, 2.4, 0.15)
        for offset in (0.65, 1.75):
            canvas.disc(SLATE, 1.5, y + offset, 0.4)
    for x in (0, 2.78):
        canvas.box(WHITE, x, 3.4, 0.22, 1.4)


def buffer_stop(canvas: Canvas) -> None:
    for x in (0.5, 1.7):
        canvas.box(INK, x, 0, 0.3, 0.8)
    canvas.box("#a5524a", 0, 0.25, 2.5, 0.35)
    canvas.box(WHITE, 0.95, 0.25, 0.6, 0.35)


def car(canvas: Canvas, paint: str, *, for_hire: bool = False) -> None:
    canvas.inset(paint, 0, 0.5)
    canvas.box("#7f99a8", 0.7, 0.2, 2.7, 1.4, 0.4)
    canvas.box(paint, 1.15, 0.26, 1.6, 1.28, 0.2)
    if for_hire:
        canvas.box(AMBER, 2.3, 0.65, 0.22, 0.5)


def bus(canvas: Canvas) -> None:
    canvas.inset("#9c5a52", 0, 0.35)
    canvas.box("#1d242c", 10.3, 0.2, 0.5, 2.1, 0.15)
    canvas.box("#dcdad5", 0.4, 0.3, 9.7, 1.9, 0.2)
    for x in (1.2, 4.6, 8):
        canvas.box(STEEL, x, 0.75, 1.2, 1, 0.1)


def pitched_roof(canvas: Canvas, lit: str, shaded: str, hip: str) -> None:
    width, height, ridge = canvas.width, canvas.height, canvas.height / 2
    canvas.fill(hip)
    canvas.polygon(lit, (0, 0), (width, 0), (width - 3, ridge), (3, ridge))
    canvas.polygon(shaded, (0, height), (width, height), (width - 3, ridge), (3, ridge))
    for x in (3.2, width - 4.4):
        canvas.box(SLATE, x, ridge - 0.4, 1.2, 0.8)
        canvas.box(GLASS, x, ridge + 1.5, 1.1, 0.8)


def flat_roof(canvas: Canvas) -> None:
    canvas.fill("#7b8088")
    canvas.inset("#9a9ea4", 0.3)
    canvas.box(PALE, 1.2, 1.2, 3, 1.6, 0.1)
    for x in (2, 3.4):
        canvas.disc(SLATE, x, 2, 0.5)
    for panel in range(8):
        canvas.box("#5f738c", 5.2 + panel % 4 * 1.4, 3.6 + panel // 4 * 2.2, 1.25, 1.9)


def shelter(canvas: Canvas) -> None:
    canvas.inset(SLATE, 0, 0.15)
    for pane in range(4):
        canvas.box(GLASS, 0.1 + pane * 1.22, 0.1, 1.14, 1.3, 0.05)


def bicycles(canvas: Canvas) -> None:
    for place in range(8):
        x = 0.3 + place * 0.62
        canvas.box(INK, x - 0.03, 0, 0.06, 1.7, 0.03)
        canvas.box(canvas.random.choice(("#a5524a", "#3d5a80", WHITE)), x - 0.05, 0.45, 0.1, 0.75)
        canvas.box(INK, x - 0.24, 0.35, 0.48, 0.06)
