"""Commands in plain words, for logs and debriefs."""

import shapely

from game.commands import definitions as commands
from game.commands.definitions import Command
from game.level.model import Level
from game.support.text import name_key
from game.systems.injury.casualties import place_name

_TASKS = {
    "calm": "calm people",
    "rouse": "rouse people",
    "direct": "direct people",
    "cordon": "hold a cordon",
    "help": "help those who are down",
    "extinguish": "put out the fire",
    "leave": "leave the station",
}
_GATES = {
    "normal": "back to normal",
    "hold": "held, so that nobody gets in",
    "open": "thrown open",
    "in": "all turned inwards",
    "out": "all turned outwards",
}
_ESCALATORS = {"forward": "run as usual", "stop": "stopped", "reverse": "reversed"}
_VEHICLES = {
    "train": {
        "all": "All platforms",
        "delay": "train held",
        "cancel": "next train cancelled",
        "run_through": "trains to run through",
        "stop": "trains to stop as usual",
        "extra": "an extra train",
    },
    "aircraft": {
        "all": "All boarding gates",
        "delay": "flight held",
        "cancel": "next flight cancelled",
        "run_through": "flights suspended",
        "stop": "flights as usual",
        "extra": "an extra flight",
    },
}


def in_words(command: Command, level: Level | None = None) -> str:
    """A short phrase with no full stop. Names in it are the user's text. With `level`, places are named."""

    def point(x: float, y: float, floor: str | None) -> str:
        if level is None:
            return _coordinates(x, y, floor)
        floors = [name_key(storey.name) for storey in level.floors]
        index = floors.index(name_key(floor)) if floor and name_key(floor) in floors else 0
        return spot_in_words(level, x, y, index)

    match command:
        case commands.StartFire():
            return f"Fire ({command.growth}) at {point(command.x, command.y, command.floor)}"
        case commands.SoundAlarm():
            return f"Alarm sounded {_within(command.zone)}"
        case commands.Announce():
            message = "stay calm" if command.message == "calm" else "evacuate"
            by = f", by {command.exit}" if command.exit else ""
            languages = ", ".join(language.strip().title() for language in command.languages)
            spoken = "all languages" if languages == "All" else languages
            return f"Announcement {_within(command.zone)}: {message}{by} ({spoken})"
        case commands.Silence():
            return f"Alarms and announcements silenced {_within(command.zone)}"
        case commands.TripDetector():
            return f"{command.target} tripped with no smoke"
        case commands.SendStaff():
            spot = (
                None if command.x is None or command.y is None else point(command.x, command.y, command.floor)
            )
            place = command.target or spot
            to = f" to {command.exit}" if command.exit else ""
            return f"{command.who}: {_TASKS[command.task]}{to}" + (f", at {place}" if place else "")
        case commands.RunEscalator():
            return f"{command.target}: {_ESCALATORS[command.run]}"
        case commands.RunLift():
            return f"{command.target}: {'stopped' if command.run == 'stop' else 'back in service'}"
        case commands.SetGates():
            return f"{command.target or 'All gates'}: {_GATES[command.mode]}"
        case commands.SetEntrance():
            mode = (
                f"metered to {command.rate:g} people a minute"
                if command.rate
                else command.mode.replace("_", " ")
            )
            return f"{command.target or 'All entrances'}: {mode}"
        case commands.StartSurge():
            return f"{command.people:,} more people come to {command.target} over {command.over:g} s"
        case commands.OrderTrain():
            return _about_trains(command, level)
        case commands.PutUpBarrier():
            return f"Barrier put up at {point(command.x, command.y, command.floor)}"
        case commands.TakeDownBarrier():
            if command.x is None or command.y is None:
                return "All barriers taken down"
            return f"Barrier taken down at {point(command.x, command.y, command.floor)}"
        case commands.Open() | commands.Close():
            return f"{command.target}: {'opened' if command.do == 'open' else 'closed'}"


def _about_trains(command: commands.OrderTrain, level: Level | None) -> str:
    vehicles = {
        platform.vehicle
        for platform in (level.platforms if level else ())
        if command.target is None or name_key(command.target) == name_key(platform.name)
    }
    words = _VEHICLES["aircraft" if vehicles == {"aircraft"} else "train"]
    return f"{command.target or words['all']}: {words[command.order]}" + (
        f" {command.by:g} s" if command.by else ""
    )


def _within(zone: str | None) -> str:
    return f"in {zone}" if zone else "everywhere"


def spot_in_words(level: Level, x: float, y: float, floor: int) -> str:
    """By its name or that of the nearest landmark; in coordinates only on a floor that has none."""
    point = shapely.Point(x, y)
    if name := place_name(level, floor, point):
        return name
    landmarks = [place for place in (*level.zones, *level.exits, *level.doors) if place.floor == floor]
    if landmarks:
        return f"a spot near {min(landmarks, key=lambda place: place.area.distance(point)).name}"
    return _coordinates(x, y, level.floors[floor].name if len(level.floors) > 1 else None)


def _coordinates(x: float, y: float, floor: str | None) -> str:
    return f"x {x:.0f}, y {y:.0f} m" + (f" on {floor}" if floor else "")
