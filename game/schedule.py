"""The order and rate of every system. Rendering runs once a frame instead, from the window."""

from game.systems.arrivals import Arrivals
from game.systems.base import System
from game.systems.broadcasts import Detectors, Hearing
from game.systems.bypasses import Bypasses
from game.systems.carrying import Carrying
from game.systems.casualties import Casualties
from game.systems.collision import Collision
from game.systems.companions import Companions
from game.systems.company import Company
from game.systems.contagion import Contagion
from game.systems.counting import Counting
from game.systems.decision import Congestion, Decision
from game.systems.detours import Detours
from game.systems.doors import Doors
from game.systems.ending import Ending
from game.systems.errands import Errands
from game.systems.exposure import Exposure
from game.systems.fire import FireGrowth
from game.systems.flights import Decks
from game.systems.gates import GateKeeping
from game.systems.helping import Helping
from game.systems.indexing import Indexing
from game.systems.injury import Injury
from game.systems.interlocks import Interlocks
from game.systems.journeys.system import Journeys
from game.systems.lifts import LiftControl, Lifts
from game.systems.lookahead import Lookahead
from game.systems.perception import PerceptionSystem
from game.systems.reports import Reports
from game.systems.routing import Routing
from game.systems.smoke import Smoke
from game.systems.social_force import SocialForce
from game.systems.spreading import FireSpread
from game.systems.staff import Staff
from game.systems.survey import Surveying
from game.systems.track import Track
from game.systems.trains import Trains
from game.systems.wayfinding import Wayfinding

EVERY_TICK = None

# Each system with the seconds between its runs.
SCHEDULE: tuple[tuple[type[System], float | None], ...] = (
    # Coming and going, which moves rows
    (Interlocks, 0.5),
    (Trains, 0.5),
    (Arrivals, 0.5),
    (LiftControl, 0.5),
    # The station
    (Indexing, EVERY_TICK),
    (FireGrowth, 0.2),
    (FireSpread, 1.0),
    (Smoke, 0.2),
    (Detectors, 1.0),
    (Doors, EVERY_TICK),
    (Staff, 0.5),
    (Routing, 0.5),
    # Minds: each person's turn comes once a second
    (Company, EVERY_TICK),
    (PerceptionSystem, EVERY_TICK),
    (Hearing, EVERY_TICK),
    (Contagion, EVERY_TICK),
    (Companions, EVERY_TICK),
    (Decision, EVERY_TICK),
    (Errands, EVERY_TICK),
    (Journeys, EVERY_TICK),
    (Bypasses, EVERY_TICK),
    (Detours, EVERY_TICK),
    (Helping, 0.5),
    # Bodies
    (Wayfinding, EVERY_TICK),
    (GateKeeping, EVERY_TICK),
    (Lifts, EVERY_TICK),
    (Carrying, EVERY_TICK),
    (Lookahead, EVERY_TICK),  # each person's turn comes five times a second
    (SocialForce, EVERY_TICK),
    (Collision, EVERY_TICK),  # in substeps
    (Decks, EVERY_TICK),
    (Exposure, 0.5),
    (Injury, 0.1),
    (Track, 0.2),
    (Casualties, 0.1),
    # Outcomes
    (Surveying, 1.0),
    (Reports, 2.0),
    (Counting, EVERY_TICK),
    (Congestion, 1.0),
    (Ending, 1.0),
)
