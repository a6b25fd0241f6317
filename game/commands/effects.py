"""What commands do to the current world, once `orders` has checked them and looked up their names."""

from game.commands.definitions import (
    OrderTrain,
    SetEntrance,
    StartSurge,
)
from game.components.service import Entrance, Gateline, Platform, Surge
from game.components.station import Clock
from game.engine.world import each, single
from game.level.model import Level
from game.systems.station.doors import set_open
from game.systems.station.interlocks import set_gates
from game.systems.station.trains import cancel_train, delay_train


def set_gatelines(indexes: list[int], mode: str) -> None:
    for index in indexes:
        set_gates(each(Gateline)[index], mode)


def set_entrances(indexes: list[int], command: SetEntrance) -> None:
    for index in indexes:
        entrance = each(Entrance)[index]
        entrance.exit_only, entrance.meter, entrance.allowance = (
            command.mode == "exit_only",
            command.rate,
            0.0,
        )
        set_open(len(single(Level).doors) + entrance.exit, command.mode != "closed")


def start_surge(index: int, command: StartSurge) -> None:
    each(Entrance)[index].surges.append(
        Surge(command.people / command.over, single(Clock).time + command.over)
    )


def order_trains(indexes: list[int], command: OrderTrain) -> None:
    for index in indexes:
        platform = each(Platform)[index]
        if command.by is not None:
            delay_train(platform, command.by)
        elif command.order == "extra":
            platform.extra.append(
                platform.place.alighting if command.alighting is None else command.alighting
            )
        elif command.order != "cancel":
            platform.stopping = command.order == "stop"
        else:
            cancel_train(platform)
