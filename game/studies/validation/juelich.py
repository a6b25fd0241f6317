"""Two experiments of Forschungszentrum Jülich, to which nothing in the model was fitted.

The measured figures are taken from the published trajectories, in the same way as ours.
"""

import math

import numpy as np
import shapely

from game.level.sketch import Sketch
from game.studies.analysis.measures import steady_flow
from game.studies.validation.case import Basis, Case, Finding, Plot, Series, near
from game.studies.validation.estimates import mean
from game.studies.validation.measures import gap_flows
from game.studies.validation.rooms import GAP, UNHARMED
from game.studies.validation.tracks import Tracks, follow
from game.studies.validation.trial import Trial
from game.studies.validation.verification import ADULTS

_STUDENTS_SPEED = 1.5  # m/s: how fast those who took part walk when free
_FLOW_TOLERANCE, _DENSITY_TOLERANCE = 0.15, 0.25

_AT_THE_GATE = 75  # people
# Motivation: the urgency that stands for it, and people/s. Adrian, Seyfried and Sieben 2020.
_GATE_FLOWS = {"low": (0.0, 1.16), "high": (1.0, 1.20)}

# Width of the feeding gaps in m: people, people/s both ways together, and people/m². Zhang et al. 2012.
_STREAMS = {0.9: (212, 3.92, 0.92), 1.6: (306, 4.52, 2.08), 2.5: (304, 4.72, 2.50)}
_CORRIDOR_WIDTH, _STRETCH = 3.6, 4.0  # m; density is taken over that length, in the middle
_MIDDLE = 22.0  # m along the plan


def _gate(trial: Trial) -> Finding:
    posts = [(7, 2.4), (7.15, 2.55), (8.1, 2.55), (8.1, 3.05), (7.15, 3.05), (7, 3.2)]
    plan = (
        Sketch()
        .box("walkable", 0, 0, 7, 5.6)
        .add("walkable", shapely.Polygon(posts))
        .box("walkable", 8.1, 0, 12, 5.6)
        .line("counter", 8.1, 2.55, 8.1, 3.05, GAP)
        .box("crowd", 1, 0, 7, 5.6, "crowd", count=_AT_THE_GATE, speed=_STUDENTS_SPEED)
        .box("exit", 11, 0, 12, 5.6, "out")
    )
    checks = []
    for motivation, (urgency, flow) in _GATE_FLOWS.items():
        runs = trial.summaries(motivation, plan, parameters={**ADULTS, **UNHARMED, "urgency": urgency})
        what = f"flow at {motivation} motivation"
        checks.append(near(what, mean(gap_flows(runs)), flow, _FLOW_TOLERANCE, "people/s"))
    return Finding(checks)


def _facing_rooms(gap: float, people: int) -> Sketch:
    """Each crowd passes a gap, a foyer and the corridor, and leaves the other foyer to the left or right."""
    plan = Sketch().box("walkable", 18, -_CORRIDOR_WIDTH / 2, 26, _CORRIDOR_WIDTH / 2)
    for end, other, way in ("west", "east", -1), ("east", "west", 1):
        foyer, exits, wall, room, back = (_MIDDLE + way * beyond for beyond in (4, 6, 8, 8.5, 22))
        plan.box("walkable", foyer, -5.8, wall, 5.8).box("walkable", wall, -gap / 2, room, gap / 2)
        plan.box("walkable", room, -2.5, back, 2.5)
        for side, y in ("north", -1), ("south", 1):
            plan.box("exit", exits, 4.3 * y, wall, 5.8 * y, f"{end} {side}")
            crowd = {"count": math.ceil(people / 4), "speed": _STUDENTS_SPEED}
            plan.box("crowd", room, -2.5, back, 2.5, f"to {other} {side}", exit=f"{other} {side}", **crowd)
    return plan


def _flow_and_density(tracks: Tracks) -> tuple[float, float]:
    """From the 10th to the 90th percentile of the first crossings of the middle; NaN if some stay inside."""
    if tracks.inside[-1].any():
        return math.nan, math.nan
    along = tracks.x - _MIDDLE
    crossings = np.sort(tracks.first_time(along * along[0] < 0))
    start, stop = np.percentile(crossings, [10, 90])
    present = (np.abs(along[(tracks.times >= start) & (tracks.times < stop)]) < _STRETCH / 2).sum(axis=1)
    return steady_flow(crossings.tolist()), float(present.mean()) / _STRETCH / _CORRIDOR_WIDTH


def _opposed_streams(trial: Trial) -> Finding:
    flows, densities = [], []
    for gap, (people, flow, density) in _STREAMS.items():
        runs = trial.simulations(
            f"gaps-{gap}", _facing_rooms(gap, people).turned(0, margin=0), parameters=ADULTS
        )
        our_flows, our_densities = zip(*(_flow_and_density(follow(run)) for run in runs), strict=True)
        fed = f"fed by gaps of {gap} m"
        flows.append(near(f"flow, {fed}", mean(our_flows), flow, _FLOW_TOLERANCE, "people/s"))
        densities.append(
            near(f"density, {fed}", mean(our_densities), density, _DENSITY_TOLERANCE, "people/m²")
        )
    gaps, measured = list(_STREAMS), [flow for _, flow, _ in _STREAMS.values()]
    lowest, highest = [check.lowest for check in flows], [check.highest for check in flows]
    series = [
        Series("Zhang 2012", gaps, measured, "measured", lowest, highest),
        Series("Wayout", gaps, [check.value for check in flows]),
    ]
    return Finding([*flows, *densities], Plot("width of the feeding gaps (m)", "flow (people/s)", series))


CASES = (
    Case(
        "entrance-gate",
        "A calm and an eager crowd at a 0.5 m gate",
        "Adrian, Seyfried and Sieben 2020",
        "75 adults who walk at 1.5 m/s, in an approach 5.6 m wide, before a gate 1.1 m deep. Low motivation "
        "is taken as no urgency, and high as full urgency. No falls or injuries.",
        _gate,
        Basis.PREDICTED,
        people=_AT_THE_GATE,
        known_miss=True,
    ),
    Case(
        "opposed-streams",
        "Two streams meet in a corridor",
        "Zhang, Klingsch, Schadschneider and Seyfried 2012",
        "200 to 300 adults who walk at 1.5 m/s enter a corridor 8 x 3.6 m from both ends, through gaps 4 m "
        "before it. Each leaves to the left or the right, as told. Flow counts both ways. The waiting rooms "
        "and the places of the exits are ours.",
        _opposed_streams,
        Basis.PREDICTED,
        people=308,
        known_miss=True,
    ),
)
