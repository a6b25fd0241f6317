"""Markings on the floor, and signs."""

from tools.tileset.canvas import AMBER, INK, NAVY, RED, WHITE, Canvas


def compass(canvas: Canvas) -> None:
    """An inlay in the floor, pale so that it is not taken for an obstacle."""
    canvas.rings(("#d6cfc0", 7), ("#efebe2", 6.7), ("#d6cfc0", 6.3), ("#efebe2", 6.2))
    for point in range(8):
        tip = canvas.around(4.9 if point % 2 else 6.1, point / 8)
        for side, colour in ((-1, "#d6cfc0"), (1, "#e2dccf")):
            canvas.polygon(colour, (7, 7), tip, canvas.around(2.6, (point + side / 2) / 8))


def arrow(canvas: Canvas) -> None:
    """A way-out marking on the floor, pointing right."""
    shaft = ((0, 0.42), (1.2, 0.42), (1.2, 0), (2, 0.6), (1.2, 1.2), (1.2, 0.78), (0, 0.78))
    canvas.polygon("#7fbfa8", *shaft)


def swatch(canvas: Canvas, colour: str) -> None:
    """Plain colour, to stretch into a line or a plate."""
    canvas.fill(colour)


def stop(canvas: Canvas) -> None:
    """A station on a line diagram."""
    canvas.rings((INK, 0.5), (WHITE, 0.38))


def metro_sign(canvas: Canvas) -> None:
    canvas.inset(WHITE, 0, 0.45)
    canvas.inset(RED, 0.1, 0.36)
    left = (0.42, 1.52), (0.42, 0.48), (0.7, 0.48), (1, 1.05), (1, 1.45), (0.68, 0.92), (0.68, 1.52)
    canvas.polygon(WHITE, *left)
    canvas.polygon(WHITE, *((2 - x, y) for x, y in left))


def aircraft_sign(canvas: Canvas) -> None:
    canvas.inset(AMBER, 0, 0.25)
    canvas.box(INK, 0.3, 0.89, 1.48, 0.22, 0.11)
    canvas.mirrored(INK, (1.35, 1), (0.85, 0.25), (0.68, 0.25), (0.92, 1))
    canvas.mirrored(INK, (0.58, 1), (0.34, 0.66), (0.22, 0.66), (0.32, 1))


def baggage_sign(canvas: Canvas) -> None:
    canvas.inset(AMBER, 0, 0.25)
    canvas.box(INK, 0.72, 0.4, 0.56, 0.5, 0.12)
    canvas.box(AMBER, 0.83, 0.51, 0.34, 0.2)
    canvas.box(INK, 0.32, 0.68, 1.36, 0.9, 0.12)
    for x in (0.56, 1.37):
        canvas.box(AMBER, x, 0.68, 0.07, 0.9)


def clock(canvas: Canvas) -> None:
    """At half past five."""
    canvas.rings((NAVY, 1.5), (WHITE, 1.32))
    for hour in range(12):
        canvas.disc(INK, *canvas.around(1.12, hour / 12), 0.07)
    for reach, turns in ((0.98, 0.25), (0.7, 5.5 / 12 - 0.25)):
        sides = (canvas.around(0.11, turns + side) for side in (0.25, -0.25))
        canvas.polygon(INK, canvas.around(reach, turns), *sides)
    canvas.rings((INK, 0.13))
