"""The player's orders. Each becomes a command, and is acknowledged or refused. Call inside the world."""

import math
from collections.abc import Callable
from functools import partial
from typing import Literal

import shapely

from game.commands.alarms import Announce, Message, Silence, SoundAlarm
from game.commands.barriers import PutUpBarrier, TakeDownBarrier
from game.commands.doors import Close, Open
from game.commands.escalators_and_lifts import RunEscalator
from game.commands.hazards import Growth, StartFire
from game.commands.responses import PutUpCordon
from game.commands.staff import Answer, SendStaff, Task
from game.commands.words import staff_in_words
from game.components.command import Command
from game.components.records import Journal, Order
from game.components.station import Alert, Broadcast, Exit, Steward
from game.engine.world import each, single
from game.level.classes import COMPASS
from game.live.feed import Feed
from game.live.things import Point, Thing, escalator_of, way_of
from game.simulation.runner import OVER
from game.support.errors import InputError
from game.systems.station.closures import closure_of
from game.ui.interaction.picking import pick_thing
from game.ui.interaction.session import Aim, Session

INSTRUCTORS_ONLY = "Only the instructor's view can add incidents."
_ONE_FLOOR = "Click on the floor where the barrier starts."
_ON_A_FIRE = 3.0  # m from its flames

BarrierKind = Literal["solid", "one way", "filter"]


class Orders:
    def __init__(self, feed: Feed, session: Session) -> None:
        self._feed, self.session, self._notices = feed, session, session.notices
        # What the next order of each kind will say.
        self.message: Message = "evacuate"
        self.zone: str | None = None
        self.exit: int | None = None
        self.explain = False
        self.place: str | None = None
        self.languages: tuple[str, ...] = ("english",)
        self.meter_rate = 40  # people/min
        self.batch = 1  # people
        self.barrier: BarrierKind = "solid"
        self.eagerness = 0.8  # of a surge
        self.delay = 60  # s
        self.growth: Growth = "fast"
        self.cordon = 10  # m of radius
        self.surge = 500  # people
        self._directing: tuple[Aim, SendStaff] | None = None

    def give(self, command: Command) -> bool:
        """False if it is refused out of hand. Otherwise the answer comes once the tick in hand is done."""
        incident = command.is_incident
        if self._feed.shown.over:
            return self._refuse(OVER)
        if incident and not self.session.role.adds_incidents:
            return self._refuse(INSTRUCTORS_ONLY)
        try:
            command.check(self.session.level)
        except InputError as error:
            return self._refuse(str(error))
        answered = partial(self._acknowledge, self.session.shut_exits.warnings())
        self._feed.give(command, "instructor" if incident else "trainee", answered)
        return True

    def may_add_incidents(self) -> bool:
        """It says so if not."""
        return self.session.role.adds_incidents or self._refuse(INSTRUCTORS_ONLY)

    def add_incident(self, where: str, make: Callable[..., Command]) -> None:
        if self.may_add_incidents():
            self._give_at_a_spot(f"Click where {where}", make)

    def start_fire(self) -> None:
        self.add_incident("the fire starts", partial(StartFire, growth=self.growth))

    def put_up_cordon(self) -> None:
        self._give_at_a_spot("Click the middle of the cordon", partial(PutUpCordon, radius=self.cordon))

    def answer(self, reply: Literal["yes", "no"], question: str | None = None) -> None:
        if single(Journal).questions:
            self.give(Answer(reply=reply, question=question))
        else:
            self._refuse("Nobody is waiting for an answer.")

    def _give_at_a_spot(self, prompt: str, make: Callable[..., Command]) -> None:
        self.session.begin(Aim(prompt, lambda at: self.give(make(x=at[0], y=at[1], floor=self._floor(at)))))

    def toggle_alarm(self) -> None:
        self.give(SoundAlarm() if single(Alert).alarm_at is None else Silence())

    def announce(self, message: Message) -> None:
        self.give(Announce(message=message, languages=self.languages))

    def announcement(self) -> Announce:
        """As it stands on its page."""
        level = self.session.level
        way_out = None if self.exit is None else level.exits[self.exit]
        names_it = self.message == "evacuate" or (
            self.message == "use_entrance" and way_out in level.entrances
        )
        return Announce(
            message=self.message,
            zone=self.zone,
            exit=way_out.name if way_out and names_it else None,
            explain=self.explain and self.message == "evacuate",
            place=self.place if self.message == "keep_away" else None,
            languages=self.languages,
        )

    def toggle_languages(self) -> None:
        """Announcements that are being repeated switch too."""
        level, everyone = self.session.level, self.languages != ("all",)
        self.languages = ("all",) if everyone else ("english",)
        self._notices.post(f"Announcements are now in {'all languages' if everyone else 'English only'}")
        latest: dict[object, Announce] = {
            (one.message, one.index_or_none("zone", level), one.index_or_none("exit", level)): one
            for order in single(Journal).orders
            if isinstance(one := order.command, Announce)
        }
        for made in each(Broadcast):
            if announcement := latest.get((made.message, made.zone, made.exit)):
                self.give(announcement.model_copy(update={"languages": self.languages}))

    def switch(self, thing: Thing | None) -> None:
        """Shut or open a door, an exit, stairs or a ramp. Stop an escalator, or start it the other way."""
        if thing and thing.kind == "doors":
            self.give((Close if way_of(thing).open else Open)(target=thing.name))
        elif thing and thing.kind == "escalators":
            escalator, is_closed = escalator_of(thing, self.session.level), bool(closure_of(thing.index))
            if is_closed or escalator is None:
                self.give((Open if is_closed else Close)(target=thing.name))
                return
            run: Literal["forward", "stop", "reverse"] = (
                "stop" if escalator.running else "reverse" if escalator.last_ran > 0 else "forward"
            )
            self.give(RunEscalator(target=thing.name, run=run))

    def draw_barrier(self) -> None:
        def order(line: PutUpBarrier) -> bool:
            if not self.give(line):
                self.draw_barrier()
            return True

        def finish(start: Point, end: Point) -> bool:
            if end[2] != start[2]:
                return self._refuse(_ONE_FLOOR)
            line = PutUpBarrier(x=start[0], y=start[1], to_x=end[0], to_y=end[1], floor=self._floor(start))
            if self.barrier == "solid":
                return order(line)
            self.session.aim = Aim(
                "Now click the side that people may pass to",
                lambda at: order(self._passable(line, at)) if at[2] == start[2] else self._refuse(_ONE_FLOOR),
            )
            return True

        def begin(start: Point) -> bool:
            self.session.aim = Aim("Now the other end of the barrier", partial(finish, start), True, start)
            return True

        self.session.begin(Aim("Drag a line where the barrier is to stand", begin, draws=True))

    def _passable(self, line: PutUpBarrier, to: Point) -> PutUpBarrier:
        across_x, across_y = line.y - line.to_y, line.to_x - line.x
        side = math.copysign(1, across_x * (to[0] - line.x) + across_y * (to[1] - line.y))
        towards = max(
            COMPASS, key=lambda word: side * (COMPASS[word][0] * across_x + COMPASS[word][1] * across_y)
        )
        rates = {"rate": self.meter_rate, "batch": self.batch} if self.barrier == "filter" else {}
        return line.model_copy(update={"towards": towards, **rates})

    def take_down(self, barrier: Thing) -> Command:
        assert barrier.shape is not None
        centre, floor = barrier.shape.centroid, barrier.floors[0]
        return TakeDownBarrier(x=centre.x, y=centre.y, floor=self._floor((0, 0, floor)))

    def assign(self, steward: Steward, task: Task) -> None:
        if self.session.observation.staff[steward.index].absence:
            self._refuse(f"{staff_in_words(steward.place.name)} does not answer.")
        elif task == "leave":
            self.give(SendStaff(who=steward.place.name, task=task))
        else:
            things = {"extinguish": "the fire", "check": "what is to be checked", "help": "who needs help"}
            where = things.get(task, "where they should stand")
            prompt = f"{staff_in_words(steward.place.name)}: click {where}"
            self.session.begin(Aim(prompt, partial(self._post, steward, task)))

    @property
    def is_directing(self) -> bool:
        """Whether an order to staff still needs its exit."""
        return self._directing is not None and self.session.aim is self._directing[0]

    def direct_to(self, way_out: str) -> bool:
        if self._directing:
            self.give(self._directing[1].model_copy(update={"exit": way_out}))
        self._directing = self.session.aim = None
        return True

    def exit_near(self, at: Point) -> str:
        """The one that is pointed at; or else the nearest, an open one on the same floor if there is one."""
        point, viewport = shapely.Point(at[:2]), self.session.camera.lenses[at[2]].viewport

        def rank(way_out: Exit) -> tuple[bool, bool, bool, float]:
            elsewhere, apart = way_out.place.floor != at[2], way_out.place.area.distance(point)
            shut = self.session.shut_exits.reason(way_out.index) is not None
            return elsewhere or apart * viewport.scale > 20 * self.session.gui.scale, shut, elsewhere, apart

        return min(each(Exit), key=rank).place.name

    def _post(self, steward: Steward, task: Task, at: Point) -> bool:
        session, (x, y, floor) = self.session, at
        viewport = session.camera.lenses[floor].viewport
        ways = [thing for thing in session.things.every() if thing.kind in ("doors", "entrances")]
        across, down = viewport.to_pixels(x, y)
        way = pick_thing(ways, viewport, (round(across), round(down)), session.gui.scale)
        if task == "extinguish":  # the flames pointed at may be on a kiosk, where nobody can be sent
            near = [
                (fire.x, fire.y)
                for fire in session.observation.fires
                if fire.floor == floor and math.hypot(fire.x - x, fire.y - y) < fire.radius + _ON_A_FIRE
            ]
            if near:
                (x, y), way = min(near, key=lambda fire: math.dist(fire, at[:2])), None
            elif session.role.sees_everywhere:  # anyone else may send them to look
                return self._refuse("There is no fire there. Point at the flames.")
        who, point = steward.place.name, shapely.Point(x, y)
        flights = [
            s
            for s in session.level.stairways
            if floor in (s.floor, s.flights[0].to) and s.footprint.covers(point)
        ]
        target = flights[0].name if flights else way and way.name
        order = (
            SendStaff(who=who, task=task, target=target)
            if target
            else SendStaff(who=who, task=task, x=x, y=y, floor=self._floor(at))
        )
        if task != "direct":
            return self.give(order)
        session.aim = Aim(
            "Now click the exit to send people to", lambda at: self.direct_to(self.exit_near(at))
        )
        self._directing = session.aim, order
        return True

    def _acknowledge(self, known_warnings: list[str], answer: Order | InputError) -> None:
        self.session.gui.touch()
        if isinstance(answer, InputError):
            self._refuse(str(answer))
            return
        wait, words = answer.effective_s - answer.time_s, self.session.log.words_for(answer.command)
        self._notices.post(f"{words}. This takes {wait:.0f} s." if wait else words)
        command, shut_exits = answer.command, self.session.shut_exits
        if isinstance(command, Open) and (in_vain := shut_exits.still_shut(command.target)):
            self._notices.post(f"{in_vain}.", "warning")
        for warning in shut_exits.warnings():
            if warning not in known_warnings:
                self._notices.post(f"{warning}.", "warning")

    def _floor(self, at: Point) -> str | None:
        floors = self.session.level.floors
        return floors[at[2]].name if len(floors) > 1 else None

    def _refuse(self, reason: str) -> bool:
        self._notices.post(reason, "refused")
        return False
