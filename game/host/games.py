"""One game, as the host knows it: its process, and the latest screen of each role that somebody watches."""

import itertools
import secrets
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, Protocol

from game.host.children import Child
from game.host.exercise import Prepared
from game.host.parts import Parts, apply
from game.host.saved import SavedGame
from game.support.errors import InputError

DEBRIEF, TRAINEES_DEBRIEF = "debrief.html", "debrief-for-trainees.html"  # only the first has the notes
Reply = Callable[[bool, str], None]  # whether it was done, and words for whoever asked
State = Literal["loading", "playing", "ended", "stopped"]


class Listener(Protocol):
    def game_changed(self, game: "Game", to_keep: bool) -> None: ...
    def screen_changed(self, game: "Game", role: str) -> None: ...


class Game:
    def __init__(self, saved: SavedGame, class_folder: Path, seed: int, listener: Listener) -> None:
        self.saved, self.seed, self._listener = saved, seed, listener
        self.prepared: Prepared | None = None
        self.id, self.folder = f"{class_folder.name}-{saved.number}", class_folder / str(saved.number)
        self.debrief = self.folder / DEBRIEF
        self.state: State = "ended" if saved.ended else "stopped"
        self.busy: str | None = None  # with what
        self.failure: str | None = None
        self.status = saved.last_status
        self.result: dict[str, Any] = {}  # so far, for the records
        self.screens: dict[str, Parts] = defaultdict(dict)
        self.life = ""  # new for each process, so that clients know to send again what was never answered
        self.debrief_key = secrets.token_urlsafe(16)
        # How many have been written: a quick one, and then one with comparisons.
        self.debriefs = int(saved.ended and self.debrief.exists())
        self.child: Child | None = None
        self._told: dict[str, object] = {}
        self._replies: dict[int, Reply] = {}
        self._numbers = itertools.count()

    def load(self) -> None:
        """Anew, or from its own log: after its process has died, or to go back from its end."""
        self.close()
        self.state, self.busy, self.failure = "loading", "Loading the station", None
        self.debriefs, self.saved.ended = 0, False
        self.screens.clear()

    def launch(self, prepared: Prepared) -> None:
        self.prepared, self.life = prepared, secrets.token_hex(4)
        self.child = Child("game.host.worker:play", (prepared.scenario, self.seed, self.folder), self._hear)

    def fail(self, why: str) -> None:
        self.state, self.busy, self.failure = "ended" if self.saved.ended else "stopped", None, why
        self.close()

    @property
    def is_live(self) -> bool:
        return self.state in ("loading", "playing")

    def tell(self, subject: str, value: object) -> None:
        """Only if it is news."""
        if self.child and self.is_live and self._told.get(subject) != value:
            self._told[subject] = value
            self.child.send(subject, value)

    def ask(self, reply: Reply, question: str, *details: object) -> None:
        """If the process dies there is no reply: only the game's log can tell whether it was done."""
        if self.state == "ended":
            raise InputError("The game has ended.")
        if self.child:
            self._replies[number := next(self._numbers)] = reply
            self.child.send("ask", number, question, *details)

    def end(self) -> None:
        if self.child and self.is_live:
            self.child.send("end")

    def close(self) -> None:
        if self.child:
            self.child.dismiss()
        self.child, self._told, self._replies = None, {}, {}

    def _hear(self, kind: str, *details: Any) -> None:  # noqa: ANN401
        to_keep = False
        match kind, details:
            case "screen", (role, changes):
                apply(changes, self.screens[role])
                return self._listener.screen_changed(self, role)
            case "answer", (number, done, words):
                return self._replies.pop(number)(done, words)
            case "busy", (words,):
                self.busy = words
            case "status", (status,):
                self.state, self.busy, self.status = "playing", None, status
            case "result", (result,):
                self.result, to_keep = result, True
            case "finished", (result,):
                self.state, self.result, self.saved.ended = "ended", result, True
                self.busy, self.saved.last_status = "Writing the debrief", self.status
                to_keep, unanswered, self._replies = True, self._replies, {}
                for reply in unanswered.values():
                    reply(False, "The game has ended.")
            case "debriefed", (last,):
                to_keep, self.debriefs = True, self.debriefs + 1
                self.busy = None if last else "Comparing it with other ways of playing"
                if last:
                    self.close()
            case "gone", (why,):
                self.fail(why)
        self._listener.game_changed(self, to_keep)
