"""What happened, in sentences. Each states measurements, and none states a cause."""

from collections import Counter
from collections.abc import Sequence

from game.level.model import Level
from game.records.recording.bookmarks import floor_to_tenth, is_managing
from game.support.text import clock_face
from game.systems.outcomes.survey import SAFE_QUEUE
from game.training.debrief import words
from game.training.debrief.crowding import WORTH_TELLING, crowding_findings, person_seconds
from game.training.debrief.leaving import evacuation, exit_use
from game.training.debrief.model import Finding, Run
from game.training.debrief.restrictions import overruled, still_in_force
from game.training.score import HARM

_CRUSH = 7.0  # people/m² at which a crowd moves as a fluid mass (Fruin 1993)
_CLEAR_HARM = 3  # points


def find(runs: Sequence[Run], level: Level) -> tuple[Finding, ...]:
    found = [
        _response(runs, level),
        overruled(runs[0], level),
        _harm(runs),
        *crowding_findings(runs, level),
        _smoke(runs),
        evacuation(runs),
        exit_use(runs, level),
        _waiting(runs, "outside", "Queues outside", "queueing outside"),
        _unseen_crush(runs),
        _waiting(runs, "held at gates", "Held at the gates", "held at the gates"),
        still_in_force(runs, level),
        _carried_on(runs, level),
    ]
    return tuple(finding for finding in found if finding)


def severities(run_casualties: Sequence[str]) -> str:
    counts = Counter(run_casualties)
    return ", ".join(f"{counts[severity]:,} {severity}" for severity in reversed(HARM) if counts[severity])


def _response(runs: Sequence[Run], level: Level) -> Finding | None:
    def first_order(run: Run) -> str:
        cue, orders = run.journal.cue_at, [order for order in run.journal.orders if is_managing(order)]
        after = [order for order in orders if cue is None or order.time_s >= cue]
        early = len(orders) - len(after)
        before = f"; {early} had been given before it" if early else ""
        if not after:
            return f"no order was given after the first sign{before}" if early else "no order was given"
        which = "the first order after that sign" if early else "the first order"
        # Orders given during one pause have no first among them.
        together = [order.command.in_words(level) for order in after if order.time_s == after[0].time_s]
        more = len(together[words.MOST_NAMED :])
        first = "; ".join(together[: words.MOST_NAMED]) + f"; and {more} more" * bool(more)
        return f"{which} came at {words.when(after[0].time_s, run)} ({first}){before}"

    journal = runs[0].journal
    if journal.cue_at is None:
        if not any(map(is_managing, journal.orders)) and journal.fire_at is None:
            return None
        opening = "No sign of trouble reached the control room."
    else:
        told = next((m for m in journal.messages if abs(m.time_s - journal.cue_at) < 1e-3), None)
        opening = f"The first sign of trouble came at {clock_face(journal.cue_at)}" + (
            f", from {told.sender}." if told else "."
        )
    if journal.fire_at is not None:
        fire = f"A fire began at {clock_face(journal.fire_at)}."
        comes_later = journal.cue_at is not None and journal.cue_at < journal.fire_at
        opening = f"{opening} {fire}" if comes_later else f"{fire} {opening}"
    planned = [runs[0], *(run for run in runs[1:] if any(map(is_managing, run.journal.orders)))]
    return Finding(
        "Response", f"{opening} {words.sentence(first_order(runs[0]))}", words.others(planned, first_order)
    )


def _harm(runs: Sequence[Run]) -> Finding:
    def hurt(run: Run) -> str:
        detail = severities([casualty.severity for casualty in run.casualties])
        return f"{words.were(len(run.casualties))} hurt" + (f" ({detail})" if detail else "")

    own = runs[0]
    text = words.sentence(hurt(own))
    if own.casualties:
        # A casualty's own time is that of the worst that befell them, which may be long after the first.
        counted = own.survey.series("time")[own.survey.series("hurt") > 0]
        first = min([*counted[:1], *(casualty.time_s for casualty in own.casualties)])
        groups = Counter((c.cause, c.place or c.floor) for c in own.casualties)
        (cause, place), count = groups.most_common(1)[0]
        text += f" The first was hurt at {words.when(first, own)}."
        group = "Cause and place" if count == len(own.casualties) else f"The largest group ({count:,})"
        text += f" {group}: {cause}"
        text += f", {place}." if place else "."
    else:
        text += _near_misses(own)
    tone = words.tone(runs, lambda run: sum(HARM[c.severity] for c in run.casualties), _CLEAR_HARM)
    return Finding("Harm", text, words.others(runs, hurt), tone)


def _near_misses(run: Run) -> str:
    """Or "nobody was hurt" would be read as "it was safe"."""
    text = f" There {'was 1 fall' if run.falls == 1 else f'were {run.falls:,} falls'}." * bool(run.falls)
    if (densest := float(run.survey.peak_density.max())) >= _CRUSH:
        text += (
            f" That does not make it safe: the crowd reached {floor_to_tenth(densest)} people/m², and a real "
            "one so dense can kill."
        )
    return text


def _smoke(runs: Sequence[Run]) -> Finding | None:
    def briefly(run: Run) -> str:
        return f"{_up_to(run, 'in smoke')}{_in_all(run, 'in smoke')}"

    own, column = runs[0], "in smoke"
    if not any(run.survey.series(column).any() for run in runs):
        return None
    times = own.survey.series("time")[own.survey.series(column) > 0]
    text = words.sentence(
        f"{_up_to(own, column)} in smoke that cut sight to under 10 m{_in_all(own, column)}"
    )
    if len(times):
        text += f" It first reached anyone at {words.when(times[0], own)}."
    tone = words.tone(runs, lambda run: person_seconds(run, column), WORTH_TELLING)
    return Finding("Smoke", text, words.others(runs, briefly), tone)


def _waiting(runs: Sequence[Run], column: str, topic: str, doing: str) -> Finding | None:
    if all(run.survey.series(column).max(initial=0) < words.A_FEW for run in runs):
        return None
    own = runs[0]
    people = own.survey.series(column)
    text = words.sentence(f"{_up_to(own, column)} {doing}{_in_all(own, column)}")
    if people.any():
        text += f" The peak came at {words.when(own.survey.series('time')[people.argmax()], own)}."
    return Finding(
        topic, text, words.others(runs, lambda run: f"{_up_to(run, column)}{_in_all(run, column)}")
    )


def _unseen_crush(runs: Sequence[Run]) -> Finding | None:
    def briefly(run: Run) -> str:
        return f"{_up_to(run, column)}{_in_all(run, column)}"

    column = "unseen in danger"
    if all(run.survey.series(column).max(initial=0) < words.A_FEW for run in runs):
        return None
    text = words.sentence(
        f"{_up_to(runs[0], column)} behind the first {SAFE_QUEUE} in a queue outside"
        f"{_in_all(runs[0], column)}"
    )
    text += " They could not see the door, and such a crowd can crush."
    text += " The map draws no street there, so no harm shows."
    tone = words.tone(runs, lambda run: person_seconds(run, column), WORTH_TELLING)
    return Finding("Danger in the street", text, words.others(runs, briefly), tone)


def _carried_on(runs: Sequence[Run], level: Level) -> Finding | None:
    def count(run: Run) -> str:
        return words.were(run.survey.latest("carried on"))

    if all(run.survey.latest("carried on") < words.A_FEW for run in runs):
        return None
    by_train = all(platform.vehicle == "train" for platform in level.platforms)
    how = (
        "carried on by a train, past the stop they wanted"
        if by_train
        else "kept aboard, and not set down here"
    )
    text = words.sentence(f"{count(runs[0])} {how}")
    told, survey = runs[0].journal.evacuation_at, runs[0].survey
    times = survey.series("time")[survey.series("carried on") > 0]
    if told is not None and len(times) and times[0] >= told:
        text += " That came only after the call to leave."
    return Finding("Carried on", text, words.others(runs, count))


def _up_to(run: Run, column: str) -> str:
    most = run.survey.series(column).max(initial=0)
    return f"{'up to ' * bool(most > 1)}{words.were(most)}"


def _in_all(run: Run, column: str) -> str:
    minutes = person_seconds(run, column) / 60
    return f" ({minutes:,.0f} person-minutes in all)" if minutes >= 1.5 else ""
