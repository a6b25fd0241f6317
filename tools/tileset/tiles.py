"""Ground and walls."""

from collections.abc import Callable
from functools import partial

from tools.tileset.canvas import AMBER, PALE, WHITE, Canvas, Painter


def slabs(canvas: Canvas, colour: str, joint: str, across: int = 1) -> None:
    canvas.fill(colour)
    canvas.speckle((joint,), 50, 0.007)
    for index in range(across):
        canvas.box(joint, index / across, 0, 0.02, 1)
        canvas.box(joint, 0, index / across, 1, 0.02)


def planks(canvas: Canvas) -> None:
    for row, colour in enumerate(("#e6d5b8", "#e2d0b1", "#e9d9be", "#e0cdad")):
        canvas.box(colour, 0, row / 4, 1, 0.25)
        canvas.box("#d3bf9d", 0, row / 4, 1, 0.012)
        canvas.box("#d3bf9d", row * 0.37 % 1, row / 4, 0.012, 0.25)


def half_stone(canvas: Canvas, other: Callable[[Canvas], None]) -> None:
    """Where two floors meet under a slanted wall."""
    other(canvas)
    canvas.polygon("#ebe7de", (0, 0), (1, 0), (0, 1))


def carpet(canvas: Canvas) -> None:
    slabs(canvas, "#d9dce6", "#d2d5e1")


def platform_edge(canvas: Canvas) -> None:
    slabs(canvas, "#c3c3c0", "#b7b7b4")
    canvas.box(AMBER, 0.2, 0, 0.14, 1)
    canvas.box(WHITE, 0.86, 0, 0.14, 1)


def ballast(canvas: Canvas) -> None:
    canvas.fill("#77736d")
    canvas.speckle(("#68645f", "#87837c"), 260, 0.022)


def half_track(canvas: Canvas) -> None:
    """The left half; its mirror image completes a standard-gauge track."""
    ballast(canvas)
    for y in (0.13, 0.63):
        canvas.box("#5a4f45", 0.02, y, 0.98, 0.24)
    canvas.box(PALE, 0.24, 0, 0.08, 1)


def road(canvas: Canvas, marking: tuple[float, float, float, float] | None = None) -> None:
    canvas.fill("#5d6167")
    canvas.speckle(("#565a60", "#666a70"), 160, 0.012)
    if marking:
        canvas.box("#dfe0e0", *marking)


def kerb(canvas: Canvas) -> None:
    slabs(canvas, "#bdb9b1", "#aeaaa2", 2)
    canvas.box("#d9d6d0", 0, 0.8, 1, 0.2)


def grass(canvas: Canvas) -> None:
    canvas.fill("#93a67d")
    canvas.speckle(("#899d73", "#9db087"), 140, 0.02)


def terrazzo(canvas: Canvas, colour: str, joint: str) -> None:
    slabs(canvas, colour, joint)
    canvas.speckle((joint, WHITE), 90, 0.009)


def grain(canvas: Canvas, colour: str, fleck: str) -> None:
    canvas.fill(colour)
    canvas.speckle((fleck,), 120, 0.012)


def tactile_edge(canvas: Canvas) -> None:
    """The track is above it. The yellow line is where people stop."""
    slabs(canvas, "#c4c3be", "#b8b7b2")
    canvas.box(WHITE, 0, 0, 1, 0.1)
    for stud in range(24):
        canvas.disc("#a9a79f", (stud % 8 + 0.5) / 8, 0.36 + stud // 8 * 0.125, 0.03)
    canvas.box(AMBER, 0, 0.72, 1, 0.12)


def track(canvas: Canvas, row: int, *, in_tunnel: bool) -> None:
    """One of three rows, counted from the platform above. The gauge is 1.435 m, about a line 1.6 m out."""
    if in_tunnel:
        grain(canvas, "#4b4e54", "#43464b")
        canvas.box("#34373c", 0, 1.25 - row, 1, 0.7)  # the pit between the rails
        canvas.box("#b39a52", 0, 2.8 - row, 1, 0.1)  # the conductor rail's cover
    else:
        ballast(canvas)
    for x in (0.13, 0.63):
        for top, length in ((0.55, 0.62), (2.03, 0.62)) if in_tunnel else ((0.35, 2.5),):
            canvas.box("#74777c" if in_tunnel else "#5a4f45", x, top - row, 0.24, length)
    for rail in (0.85, 2.35):
        canvas.box(PALE, 0, rail - 0.04 - row, 1, 0.08)


def steps(canvas: Canvas) -> None:
    canvas.fill("#d2cec5")
    for tread in range(3):
        canvas.box("#9f9b93", tread / 3, 0, 0.06, 1)


def sheeting(canvas: Canvas, colour: str, seam: str) -> None:
    canvas.fill(colour)
    canvas.box(seam, 0, 0, 0.05, 1)


# Name, painter, class. Each tile is a metre square.
TILES: tuple[tuple[str, Painter, str | None], ...] = (
    ("stone", partial(slabs, colour="#ebe7de", joint="#dfdad0"), None),
    ("stone, darker", partial(slabs, colour="#e7e3d9", joint="#dcd7cc"), None),
    ("stone band", partial(slabs, colour="#dbd5c8", joint="#d0cabc"), None),
    ("shop floor", partial(slabs, colour="#dfe6e8", joint="#d1dadd", across=2), None),
    ("planks", planks, None),
    ("carpet", carpet, None),
    ("wall", partial(slabs, colour="#39414d", joint="#39414d"), "wall"),
    ("back room", partial(slabs, colour="#7c8796", joint="#76818f"), "wall"),
    ("platform", partial(slabs, colour="#c3c3c0", joint="#b7b7b4"), None),
    ("platform edge", platform_edge, None),
    ("ballast", ballast, None),
    ("half track", half_track, None),
    ("pavement", partial(slabs, colour="#bdb9b1", joint="#aeaaa2", across=2), None),
    ("kerb", kerb, None),
    ("road", road, None),
    ("road line", partial(road, marking=(0, 0.44, 1, 0.12)), None),
    ("crossing", partial(road, marking=(0, 0.25, 1, 0.5)), None),
    ("grass", grass, None),
    ("stone and planks", partial(half_stone, other=planks), None),
    ("stone and carpet", partial(half_stone, other=carpet), None),
    ("terrazzo", partial(terrazzo, colour="#e9ebea", joint="#d9dddd"), None),
    ("terrazzo, darker", partial(terrazzo, colour="#e3e6e6", joint="#d5d9da"), None),
    ("terrazzo band", partial(terrazzo, colour="#ccd4d8", joint="#c0c9ce"), None),
    ("tactile edge", tactile_edge, None),
    *((f"track {row + 1}", partial(track, row=row, in_tunnel=False), None) for row in range(3)),
    *((f"tunnel track {row + 1}", partial(track, row=row, in_tunnel=True), None) for row in range(3)),
    ("tunnel floor", partial(grain, colour="#4b4e54", fleck="#43464b"), None),
    ("earth", partial(grain, colour="#272c34", fleck="#2b313a"), None),
    ("light platform", partial(slabs, colour="#dcdbd5", joint="#d0cfc9"), None),
    ("escape route", partial(slabs, colour="#cfe0d6", joint="#c3d6cb"), None),
    ("steps", steps, None),
    ("apron", partial(grain, colour="#a9adb0", fleck="#a2a6aa"), None),
    ("apron, darker", partial(grain, colour="#a4a8ac", fleck="#9da1a6"), None),
    ("teal carpet", partial(grain, colour="#cfe1e0", fleck="#c4d8d7"), None),
    ("sand carpet", partial(grain, colour="#ece0c6", fleck="#e3d6b9"), None),
    ("rose floor", partial(slabs, colour="#efe0dc", joint="#e5d3ce", across=2), None),
    ("metal roof", partial(sheeting, colour="#c3cad1", seam="#b1b9c2"), None),
    ("glass roof", partial(sheeting, colour="#a9c7d6", seam="#dde6ec"), None),
    ("void", partial(slabs, colour="#8d96a1", joint="#88919c"), None),
)
