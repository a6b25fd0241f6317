"""The player's orders. Each becomes a command, and is acknowledged or refused in a notice."""

from typing import Literal

from game.commands import Announce, Close, Command, Open, RunEscalator, Silence, SoundAlarm, StartFire
from game.components.station import Alert, Broadcast, Door, Escalator, Exit
from game.engine.world import each, single
from game.errors import InputError
from game.simulation import Simulation
from game.text import clock_face
from game.ui.notices import Notices

Point = tuple[float, float, int]  # x and y in metres, and the floor

_WORDING = {"evacuate": "please leave the station", "calm": "please stay calm"}


class Orders:
    def __init__(self, simulation: Simulation, notices: Notices) -> None:
        self.simulation = simulation
        self.notices = notices
        self.level = simulation.scenario.level
        self.all_languages = False

    @property
    def over(self) -> bool:
        """Not while people are stuck: the player may yet open a door for them."""
        return self.simulation.ended in ("empty", "time_limit")

    def give(self, command: Command, acknowledgement: str) -> None:
        if self.over:
            self.notices.post("This run is over. Press R to start again.", refused=True)
            return
        try:
            self.simulation.apply(command)
        except InputError as error:
            self.notices.post(str(error), refused=True)
        else:
            self.notices.post(f"{clock_face(self.simulation.time)}  {acknowledgement}")

    def floor_name(self, floor: int) -> str | None:
        return self.level.floors[floor].name if len(self.level.floors) > 1 else None

    def start_fire(self, at: Point | None) -> None:
        if at is None:
            self.notices.post("Point at the floor where the fire should start, then press F.", refused=True)
            return
        x, y, floor = at
        self.give(
            StartFire(x=x, y=y, floor=self.floor_name(floor)), f"Fire started at x {x:.1f}, y {y:.1f} m"
        )

    def toggle_way(self, way: Door | Exit) -> None:
        name = way.place.name
        if way.open:
            self.give(Close(target=name), f"{name}: {'shut' if isinstance(way, Door) else 'closed'}")
        else:
            self.give(Open(target=name), f"{name}: opened")

    def switch_escalator(self, escalator: Escalator) -> None:
        """Stop it if it runs; else start it the other way from how it last ran."""
        name = escalator.place.name
        if escalator.running:
            self.give(
                RunEscalator(target=name, run="stop"),
                f"{name}: stopped. Click again to run it the other way.",
            )
        elif escalator.last_ran > 0:
            self.give(RunEscalator(target=name, run="reverse"), f"{name}: reversed")
        else:
            self.give(RunEscalator(target=name, run="forward"), f"{name}: running as usual")

    def sound_alarm(self) -> None:
        self.give(SoundAlarm(), "Alarm sounded")

    def toggle_alarm(self) -> None:
        with self.simulation.world:
            sounding = single(Alert).alarm_at is not None
        if sounding:
            what = "Alarm and announcements" if self._announcements() else "Alarm"
            self.give(Silence(), f"{what} silenced. Press A to sound it again.")
        else:
            self.sound_alarm()

    def announce(
        self, message: Literal["evacuate", "calm"], zone: str | None = None, way_out: str | None = None
    ) -> None:
        languages = ("all",) if self.all_languages else ("english",)
        self.give(
            Announce(message=message, zone=zone, exit=way_out, languages=languages),
            f"Announcing in {self.languages}: {_WORDING[message]}",
        )

    @property
    def languages(self) -> str:
        return "all languages" if self.all_languages else "English only"

    def toggle_languages(self) -> None:
        """Announcements that are being repeated switch too."""
        self.all_languages = not self.all_languages
        self.notices.post(f"Announcements are now in {self.languages}")
        for made in self._announcements():
            self.announce(
                "calm" if made.message == "calm" else "evacuate",
                None if made.zone is None else self.level.zones[made.zone].name,
                None if made.exit is None else self.level.exits[made.exit].name,
            )

    def _announcements(self) -> list[Broadcast]:
        with self.simulation.world:
            return [broadcast for broadcast in each(Broadcast) if broadcast.message != "alarm"]
