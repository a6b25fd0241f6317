"""The report's figures and findings in plain words."""

from dataclasses import dataclass

from game.demand.clock import as_time_of_day
from game.planning.bottlenecks import Bottleneck
from game.planning.findings import Findings
from game.planning.flows import Flow
from game.support.plurals import counted

_FULL = 0.85  # share of capacity from which a place is said to be at it; assumed
_WHAT = {
    "stairs": "stairs",
    "escalator": "escalator",
    "ramp": "ramp",
    "gateline": "gates",
    "lift": "lift",
    "platform": "train doors",
    "door": "doorway",
    "neck": "passage",
    "outside": "queue to get in",
    "floor": "crowding, with no single narrow place",
}


def duration(seconds: float) -> str:
    """Of one person."""
    if seconds < 9.95:
        return f"{max(seconds, 0):.1f}\u00a0s".replace("0.0\u00a0", "0\u00a0")
    minutes, rest = divmod(round(seconds), 60)
    if minutes >= 60:
        return f"{minutes // 60}\u00a0h\u00a0{minutes % 60:02}\u00a0min"
    return f"{minutes}\u00a0min\u00a0{rest:02}\u00a0s" if minutes else f"{rest}\u00a0s"


def time_in_all(seconds: float) -> str:
    """Added up over people."""
    if seconds < 120:
        return f"{seconds:.0f}\u00a0seconds"
    if seconds < 7200:
        return f"{seconds / 60:.0f}\u00a0minutes"
    return f"{seconds / 3600:,.{int(seconds < 360_000)}f}\u00a0hours"


def percent(share: float) -> str:
    return "under\u00a01\u00a0%" if 0 < share < 0.005 else f"{100 * share:.0f}\u00a0%"


def people(number: int) -> str:
    return counted(number, "person", "people").replace(" ", "\u00a0")


@dataclass(frozen=True)
class Times:
    """Moments of a run: by the clock if it has one, and else as hours, minutes and seconds from its start."""

    clock: float | None

    def __call__(self, seconds: float) -> str:
        if self.clock is not None:
            return as_time_of_day(self.clock + seconds, always_seconds=True)
        minutes, rest = divmod(int(seconds + 1e-6), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"


def what_it_is(bottleneck: Bottleneck) -> str:
    wide = bottleneck.kind in ("stairs", "ramp", "door")
    return _WHAT[bottleneck.kind] + f", {bottleneck.width:.1f}\u00a0m wide" * wide


def explain(bottleneck: Bottleneck, findings: Findings, times: Times) -> str:
    share = bottleneck.lost / max(findings.lost_inside + findings.lost_outside, bottleneck.lost)
    flow = next((flow for flow in findings.flows if flow.site == bottleneck.site), None)
    sentences = [
        f"People lost {time_in_all(bottleneck.lost)} here between them, {percent(share)} of all delay."
    ]
    if flow and flow.people:
        sentences.append(f"That is {duration(bottleneck.lost / flow.people)} for each who passed.")
    if bottleneck.longest_queue > 1:
        sentences.append(
            f"The queue reached {people(bottleneck.longest_queue)} at {times(bottleneck.longest_at)}."
        )
    return " ".join([*sentences, *([_use_in_words(flow)] if flow else [])])


def _use_in_words(flow: Flow) -> str:
    if flow.peak_use is None:
        return "It was closed throughout."
    closed = f" It was closed for {percent(1 - flow.open_share)} of the time." * (flow.open_share < 0.995)
    if flow.mean_use is not None and flow.mean_use >= _FULL:
        return f"It ran at or near its capacity for most of the period.{closed}"
    if flow.peak_use >= _FULL:
        return f"It was at or near its capacity in its busiest minute.{closed}"
    return f"Its busiest minute used {percent(flow.peak_use)} of its capacity.{closed}"


def use_tone(share: float | None) -> str:
    """A class of the page's style."""
    return "full" if share is not None and share >= _FULL else ""
