"""What stands in a station."""

from tools.tileset.canvas import (
    AMBER,
    DARK_WOOD,
    GLASS,
    GOODS,
    INK,
    NAVY,
    PALE,
    SLATE,
    STEEL,
    WHITE,
    WOOD,
    Canvas,
)


def bench(canvas: Canvas) -> None:
    """Two rows of seats, back to back."""
    canvas.inset(DARK_WOOD, 0, 0.08)
    for seat in range(6):
        for y in (0.05, 0.66):
            canvas.box(WOOD, 0.05 + seat * 0.59, y, 0.54, 0.49, 0.07)
    canvas.box(INK, 0, 0.56, canvas.width, 0.08)


def pillar(canvas: Canvas) -> None:
    canvas.rings((INK, 0.6), (SLATE, 0.52), ("#6f7986", 0.36))


def foliage(canvas: Canvas, radius: float) -> None:
    for colour, reach in (("#5c7a52", 0.72), ("#6c8b5e", 0.52), ("#7f9d6d", 0.28)):
        for leaf in range(11):
            centre = canvas.around(radius * reach, leaf / 11 + canvas.random.uniform(0, 0.04))
            canvas.disc(colour, *centre, radius * canvas.random.uniform(0.22, 0.28))
        canvas.rings((colour, radius * reach))


def planter(canvas: Canvas) -> None:
    canvas.rings((DARK_WOOD, 1.5), (WOOD, 1.44), ("#4d443a", 1.05))
    foliage(canvas, 1.05)


def table(canvas: Canvas) -> None:
    canvas.rings(("#77685a", 0.8))
    for chair in range(4):
        canvas.disc(WOOD, *canvas.around(0.54, chair / 4 + 0.125), 0.22)
    canvas.rings((INK, 0.44), (WHITE, 0.41))
    canvas.disc(DARK_WOOD, 0.95, 0.72, 0.05)


def shelf(canvas: Canvas) -> None:
    canvas.fill(SLATE)
    for item in range(13):
        for y in (0.06, 0.55):
            canvas.box(canvas.random.choice(GOODS), 0.07 + item * 0.3, y, 0.26, 0.39)


def desk(canvas: Canvas) -> None:
    canvas.fill(DARK_WOOD)
    canvas.inset(WOOD, 0.05)
    canvas.box(INK, 1.2, 0.5, 0.6, 0.12, 0.03)
    canvas.box(PALE, 1.25, 0.68, 0.5, 0.18, 0.03)
    canvas.box(GLASS, 0.1, 0.08, 2.8, 0.08)


def ticket_machine(canvas: Canvas) -> None:
    canvas.fill(NAVY)
    canvas.box(GLASS, 0.15, 0.35, 0.5, 0.35, 0.04)
    canvas.box(AMBER, 0.74, 0.45, 0.14, 0.25)


def board(canvas: Canvas) -> None:
    """The upper half is left dark for a text object."""
    canvas.fill(STEEL)
    canvas.inset("#15181d", 0.08)
    for column in range(8):
        for row in range(4):
            x, y = 0.3 + column * 1.95, 1.5 + row * 0.2
            canvas.box(WHITE, x, y, 0.3, 0.1)
            canvas.box(AMBER, x + 0.4, y, canvas.random.uniform(0.6, 1.3), 0.1)


def gate(canvas: Canvas) -> None:
    canvas.fill(SLATE)
    canvas.box(GLASS, 0, 0.9, 1, 0.2)
    for x in (-0.16, 0.84):
        canvas.box(PALE, x, 0, 0.32, 2, 0.12)
    canvas.disc(AMBER, 0.92, 1.65, 0.07)


def kiosk(canvas: Canvas, stripe: str) -> None:
    for index in range(15):
        canvas.box("#ece6d8" if index % 2 else stripe, index * 0.4, 0, 0.4, 4)
    canvas.box(INK, 0, 0.9, 6, 2.2)
    canvas.box(stripe, 0.08, 0.98, 5.84, 2.04)


def information(canvas: Canvas) -> None:
    canvas.rings((DARK_WOOD, 3), (WOOD, 2.92), (PALE, 2.3), (NAVY, 2.2))
    for screen in range(8):
        canvas.disc(INK, *canvas.around(2.6, screen / 8), 0.14)
    canvas.disc(WHITE, 3, 1.9, 0.36)
    canvas.box(WHITE, 2.7, 2.55, 0.6, 1.85, 0.08)


def seats(canvas: Canvas) -> None:
    """Two rows of ten on a beam."""
    canvas.inset(SLATE, 0, 0.1)
    for seat in range(10):
        for y in (0.05, 0.66):
            canvas.box("#8fa3b5", 0.06 + seat * 0.593, y, 0.53, 0.49, 0.1)
    canvas.box(INK, 0, 0.55, canvas.width, 0.1)


def screens(canvas: Canvas) -> None:
    """A bank of departure screens, a column to each metre."""
    canvas.fill(STEEL)
    canvas.inset("#15181d", 0.05)
    for column in range(int(canvas.width)):
        canvas.box(AMBER, column + 0.12, 0.14, 0.76, 0.14)
        for row in range(4):
            canvas.box(WHITE, column + 0.12, 0.38 + row * 0.13, canvas.random.uniform(0.35, 0.76), 0.06)


def poster(canvas: Canvas) -> None:
    canvas.fill(WHITE)
    for panel, colour in enumerate(canvas.random.sample(GOODS, 3)):
        canvas.box(colour, 0.06 + panel * 1.31, 0.06, 1.26, 0.68)
        canvas.disc(WHITE, 0.4 + panel * 1.31, 0.4, 0.18)
        canvas.box(INK, 0.68 + panel * 1.31, 0.3, 0.5, 0.08)
