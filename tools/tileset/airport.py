"""What stands in an airport and on its apron."""

from tools.tileset.canvas import AMBER, GLASS, GOODS, INK, NAVY, PALE, SLATE, STEEL, TEAL, WHITE, Canvas


def check_in(canvas: Canvas) -> None:
    """Two desks with their scales. The bag belt is at the top, and passengers come from below."""
    canvas.fill(PALE)
    canvas.box(INK, 0, 0, 4, 0.7)
    canvas.box(GOODS[2], 0.7, 0.13, 0.7, 0.44, 0.08)
    for desk, scale in ((0.05, 1.35), (2.7, 2.05)):
        canvas.box(SLATE, scale, 0.7, 0.6, 1.8)
        canvas.box(NAVY, desk, 1.7, 1.25, 0.8, 0.08)
        canvas.box(GLASS, desk + 0.35, 1.8, 0.55, 0.14)
        canvas.disc(STEEL, desk + 0.62, 1.25, 0.25)


def scanner(canvas: Canvas) -> None:
    """An X-ray machine, with trays on its belt."""
    canvas.inset(STEEL, 0, 0.1)
    canvas.box(INK, 0.1, 0.2, canvas.width - 0.2, 0.6)
    for x in (0.2, 3.3, 4.1, 5.1):
        canvas.box(PALE, x, 0.27, 0.62, 0.46, 0.06)
        canvas.box(canvas.random.choice(GOODS), x + 0.1, 0.34, 0.42, 0.32, 0.06)
    canvas.box(WHITE, 1, 0, 2, 1, 0.15)
    canvas.box(TEAL, 1.25, 0.2, 1.5, 0.6, 0.1)


def carousel(canvas: Canvas) -> None:
    radius = canvas.height / 2
    for colour, margin in ((PALE, 0), (INK, 0.15), (PALE, 1.2), (STEEL, 1.3)):
        canvas.inset(colour, margin, radius - margin)
    for place in range(12):
        for y in (0.42, canvas.height - 0.92):
            if canvas.random.random() < 0.55:
                canvas.box(canvas.random.choice(GOODS), radius + place, y, 0.75, 0.5, 0.1)


def trolleys(canvas: Canvas) -> None:
    canvas.inset(SLATE, 0, 0.1)
    for trolley in range(9):
        canvas.box(PALE, 0.1 + trolley * 0.32, 0.08, 0.22, 0.64, 0.05)
        canvas.box(TEAL, 0.1 + trolley * 0.32, 0.08, 0.06, 0.64)


def baggage_train(canvas: Canvas) -> None:
    canvas.box(INK, 1, 0.7, 8, 0.1)
    for x in (0, 2.6, 5.2):
        canvas.box(SLATE, x, 0, 2.2, 1.5, 0.1)
        for bag in range(6):
            canvas.box(
                canvas.random.choice(GOODS), x + 0.12 + bag % 3 * 0.68, 0.15 + bag // 3 * 0.65, 0.6, 0.55, 0.1
            )
    canvas.box(AMBER, 7.8, 0.1, 2.2, 1.3, 0.3)
    canvas.box(WHITE, 8, 0.2, 1, 1.1, 0.12)


def tanker(canvas: Canvas) -> None:
    canvas.box(INK, 0.3, 0.3, 8, 1.8)
    canvas.box("#e2e5e8", 0, 0, 6.8, 2.4, 0.9)
    canvas.box(STEEL, 0.6, 0.95, 5.6, 0.5, 0.2)
    canvas.box(AMBER, 7, 0.05, 2, 2.3, 0.3)
    canvas.box("#1d242c", 8.4, 0.25, 0.35, 1.9, 0.1)
