"""The list of objects."""

from functools import partial

from tools.tileset import airport, furniture, signs, street
from tools.tileset.canvas import AMBER, GLASS, GREEN, INK, NAVY, RED, WHITE, Painter

_SWATCHES = {
    "white": WHITE,
    "amber": AMBER,
    "red": RED,
    "green": GREEN,
    "navy": NAVY,
    "black": INK,
    "glass": GLASS,
}

# Name, width and height in metres, painter.
PROPS: tuple[tuple[str, float, float, Painter], ...] = (
    ("bench", 3.6, 1.2, furniture.bench),
    ("pillar", 1.2, 1.2, furniture.pillar),
    ("planter", 3, 3, furniture.planter),
    ("table", 1.6, 1.6, furniture.table),
    ("shelf", 4, 1, furniture.shelf),
    ("desk", 3, 1, furniture.desk),
    ("ticket_machine", 1, 0.8, furniture.ticket_machine),
    ("board", 16, 2.5, furniture.board),
    ("gate", 1, 2, furniture.gate),
    ("kiosk_green", 6, 4, partial(furniture.kiosk, stripe="#55705f")),
    ("kiosk_brown", 6, 4, partial(furniture.kiosk, stripe="#6e5647")),
    ("information", 6, 6, furniture.information),
    ("train_blue", 3, 11, partial(street.carriage, livery="#3d5a80")),
    ("train_red", 3, 11, partial(street.carriage, livery="#8c4a46")),
    ("buffer_stop", 2.5, 0.8, street.buffer_stop),
    ("taxi", 4.4, 1.8, partial(street.car, paint="#22262c", for_hire=True)),
    ("bus", 11, 2.5, street.bus),
    ("tree", 4, 4, partial(furniture.foliage, radius=2)),
    ("compass", 14, 14, signs.compass),
    ("arrow", 2, 1.2, signs.arrow),
    ("seats", 6, 1.2, furniture.seats),
    ("screens", 6, 1, furniture.screens),
    ("poster", 4, 0.8, furniture.poster),
    ("kiosk_red", 6, 4, partial(furniture.kiosk, stripe="#8c4a46")),
    ("car_white", 4.4, 1.8, partial(street.car, paint="#dfe2e5")),
    ("car_blue", 4.4, 1.8, partial(street.car, paint="#4d6685")),
    ("roof_tiled", 12, 9, partial(street.pitched_roof, lit="#b08672", shaded="#8f6a5a", hip="#a07866")),
    ("roof_slate", 12, 9, partial(street.pitched_roof, lit="#8d95a1", shaded="#6d7582", hip="#7d8591")),
    ("roof_flat", 12, 9, street.flat_roof),
    ("shelter", 5, 1.5, street.shelter),
    ("bicycles", 5, 1.7, street.bicycles),
    ("check_in", 4, 2.5, airport.check_in),
    ("scanner", 6, 1, airport.scanner),
    ("carousel", 16, 4, airport.carousel),
    ("trolleys", 3, 0.8, airport.trolleys),
    ("baggage_train", 10, 1.5, airport.baggage_train),
    ("tanker", 9, 2.4, airport.tanker),
    ("stop", 1, 1, signs.stop),
    ("metro_sign", 2, 2, signs.metro_sign),
    ("aircraft_sign", 2, 2, signs.aircraft_sign),
    ("baggage_sign", 2, 2, signs.baggage_sign),
    ("clock", 3, 3, signs.clock),
    *((f"plain_{name}", 1, 1, partial(signs.swatch, colour=colour)) for name, colour in _SWATCHES.items()),
)

# As walls, these are solid only within a circle, or between two half circles.
ROUNDED = ("pillar", "planter", "table", "information", "carousel")
