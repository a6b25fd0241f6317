"""What the main decisions were worth: the game without each, and with it sooner, over several futures."""

import contextlib
import math
import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from game.components.records import Order
from game.engine.workers import available_cores
from game.records.recording.reading import Recording
from game.studies.processes import Processes
from game.training.debrief import words
from game.training.debrief.futures import Future, Outcome, play
from game.training.debrief.model import Alternative, Debrief, Price
from game.training.debrief.timeline import decisions
from game.training.points import whole

FUTURES = 4  # so that two like sets lie wholly apart by chance once in 35 times
_PRICED = 3  # decisions
_SOONER, _LEAST_SOONER = 60.0, 15.0  # s
_HORIZON = 300.0  # s after a decision, where there is no score to play on to
_LEAST = {"score": 3.0, "hurt": 1.0, "crowding": 5.0}  # difference that is worth a verdict
_AS_PLAYED, _WITHOUT = "As played", "Without it"
_REPLAYED = ("trainee", "instructor", "program", "plan", "walk")
_NO_DECISIONS = ("report",)
# By a task of staff, the incidents without which it has nothing to work on.
_ATTENDS = {"extinguish": ("fire",), "help": ("collapse", "fall"), "check": ("item", "detector", "scare")}

METHOD = (
    f"To price a decision, the game is forked just before it and played on {FUTURES} times each way, with "
    "chance falling differently each time. All other orders stay at their own times, though you might have "
    "changed them. A difference counts only if every future of one way is beyond every future of the other. "
    "An order is never moved to before the first sign of trouble, nor staff sent to an incident before it "
    "began."
)


def main_decisions(recording: Recording, debrief: Debrief) -> tuple[Price, ...]:
    """Not yet priced. Those that the exercise asks for or forbids come first, and then the earliest."""
    exercise = recording.scenario.exercise
    watched = [e for o in exercise.objectives for e in o.expects] if exercise else []
    watched += [e for rule in exercise.forbidden for e in rule.orders] if exercise else []
    groups = [
        (not any(e.met_by(order.command) for e in watched for order in group), number, group)
        for number, group in enumerate(decisions(debrief.runs[0]), start=1)
        if any(order.command.do not in _NO_DECISIONS for order in group)
    ]
    return tuple(
        Price(number, group[0].time_s, tuple(order.command.in_words(debrief.level) for order in group))
        for _, number, group in sorted(
            sorted(groups, key=lambda one: one[:2])[:_PRICED], key=lambda one: one[1]
        )
    )


def with_prices(
    recording: Recording, debrief: Debrief, progress: Callable[[float], object]
) -> Iterator[Debrief]:
    """The debrief again, each time that another decision has been priced. To cancel, let `progress` raise."""
    ways = {price: _ways(recording, debrief, price) for price in debrief.prices}
    tasks = dict.fromkeys(
        replace(future, number=number)
        for future in sorted((f for own in ways.values() for f in own.values()), key=lambda f: f.forked_at)
        for number in range(FUTURES)
    )
    done: dict[Future, Outcome] = {}
    with contextlib.closing(Processes(play, available_cores())) as processes:
        for task in tasks:
            processes.submit(task)
        while ways:
            progress(len(done) / len(tasks))
            for task, outcome in processes.collect():
                if not isinstance(outcome, Outcome):
                    caution = "The decisions are not priced, since the game could not be run again as it was."
                    yield replace(debrief, cautions=(*debrief.cautions, caution))
                    return
                done[task] = outcome
            for price, own in list(ways.items()):
                found = {
                    way: [done.get(replace(f, number=n)) for n in range(FUTURES)] for way, f in own.items()
                }
                if all(map(all, found.values())):
                    priced = _priced(price, {way: list(filter(None, each)) for way, each in found.items()})
                    debrief = replace(
                        debrief, prices=tuple(priced if p == price else p for p in debrief.prices)
                    )
                    del ways[price]
                    yield debrief


def _ways(recording: Recording, debrief: Debrief, price: Price) -> dict[str, Future]:
    own = debrief.runs[0]
    group = decisions(own)[price.number - 1]
    earliest = price.time_s if own.journal.cue_at is None else own.journal.cue_at
    earliest = 0.0 if recording.scenario.exercise is None and own.journal.cue_at is None else earliest
    attended = {verb for order in group for verb in _ATTENDS.get(getattr(order.command, "task", ""), ())}
    began = [o.time_s for o in own.journal.orders if o.command.do in attended and o.time_s <= price.time_s]
    earliest = max([earliest, *began])
    sooner = float(math.floor(min(_SOONER, price.time_s - earliest)))
    sooner = sooner if sooner >= _LEAST_SOONER else 0.0
    forked_at = float(math.floor(price.time_s - sooner))
    until = recording.scenario.until if debrief.score else min(price.time_s + _HORIZON, own.duration)
    later = [o for o in own.journal.orders if o.source in _REPLAYED and o.time_s >= forked_at]

    def future(orders: Sequence[Order]) -> Future:
        in_turn = tuple(sorted(orders, key=lambda order: order.time_s))
        return Future(str(recording.path), forked_at, until, in_turn, 0)

    ways = {_AS_PLAYED: future(later), _WITHOUT: future([order for order in later if order not in group])}
    if sooner:
        moved = [replace(o, time_s=o.time_s - sooner) if o in group else o for o in later]
        ways["A minute sooner" if sooner == _SOONER else f"{sooner:.0f} s sooner"] = future(moved)
    return ways


def _priced(price: Price, found: dict[str, list[Outcome]]) -> Price:
    played = found.pop(_AS_PLAYED)
    alternatives = []
    for change, outcomes in found.items():
        gain = _gain(played, outcomes)
        if not gain:
            verdict, tone = "Too close to call", "close"
        elif change == _WITHOUT:
            verdict, tone = ("It helped", "better") if gain < 0 else ("It did more harm than good", "worse")
        else:
            verdict, tone = ("It was not too late", "better") if gain < 0 else ("Sooner was better", "worse")
        alternatives.append(Alternative(change, verdict, tone, _figures(outcomes)))
    return replace(price, as_played=_figures(played), alternatives=tuple(alternatives))


def _gain(played: Sequence[Outcome], other: Sequence[Outcome]) -> int:
    """1 if the other way is clearly better, -1 if it is clearly worse, and else 0."""
    measures: list[tuple[Callable[[Outcome], float], float]] = [(lambda o: -o.hurt, _LEAST["hurt"])]
    if all(outcome.score is not None for outcome in (*played, *other)):
        measures += [(lambda o: o.passed, 1.0), (lambda o: o.score or 0.0, _LEAST["score"])]
    else:
        measures.append((lambda o: -o.crowding, _LEAST["crowding"]))
    for measure, least in measures:
        own, theirs = list(map(measure, played)), list(map(measure, other))
        apart = min(theirs) > max(own) or max(theirs) < min(own)
        difference = statistics.fmean(theirs) - statistics.fmean(own)
        if apart and abs(difference) >= least:
            return 1 if difference > 0 else -1
    return 0


def _figures(outcomes: Sequence[Outcome]) -> str:
    def spread(values: Sequence[float], shown: Callable[[float], str] = "{:,.0f}".format) -> str:
        return " to ".join(dict.fromkeys(map(shown, (min(values), max(values)))))

    hurt = [outcome.hurt for outcome in outcomes]
    parts = [f"{spread(hurt)} hurt" if any(hurt) else "nobody hurt"]
    if scores := [outcome.score for outcome in outcomes if outcome.score is not None]:
        passes = sum(outcome.passed for outcome in outcomes)
        parts += [
            f"scores {spread(scores, lambda score: whole(score, 100))}",
            f"passes in {passes} of {len(outcomes)}",
        ]
        if erred := sum(outcome.erred for outcome in outcomes):
            parts[-1] += f", with a critical error in {erred}"
    else:
        parts.append(
            f"{spread([outcome.crowding for outcome in outcomes])} person-minutes of dangerous crowding"
        )
    return words.sentence("; ".join(parts))
