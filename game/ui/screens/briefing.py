"""An exercise's briefing, as the menu and the game both show it."""

from collections.abc import Iterable

from game.ui.kit.rows import Heading, Row, Text, bullet, paragraphs


def briefing_rows(briefing: str, objectives: Iterable[str]) -> list[Row]:
    return [
        *paragraphs(briefing),
        Heading("Your objectives"),
        *(bullet(Text(objective, size=14)) for objective in objectives),
    ]
