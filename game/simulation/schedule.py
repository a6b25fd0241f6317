"""The order and rate of every system. Rendering runs once a frame instead, from the window."""

from game.engine.indexing import Indexing
from game.engine.system import System
from game.systems.collision.bodies import Collision
from game.systems.collision.decks import Decks
from game.systems.contagion import Contagion
from game.systems.decision.errands import Errands
from game.systems.decision.exit_choice import Congestion, Decision
from game.systems.decision.groups import Companions
from game.systems.decision.journeys.system import Journeys
from game.systems.hazards.fire import FireGrowth
from game.systems.hazards.fire_spread import FireSpread
from game.systems.hazards.smoke import Smoke
from game.systems.injury.casualties import Casualties
from game.systems.injury.exposure import Exposure
from game.systems.injury.falls import Injury
from game.systems.injury.track import Track
from game.systems.navigation.bypasses import Bypasses
from game.systems.navigation.carrying import Carrying
from game.systems.navigation.detours import Detours
from game.systems.navigation.helping import Helping
from game.systems.navigation.routing import Routing
from game.systems.navigation.wayfinding import Wayfinding
from game.systems.outcomes.counting import Counting
from game.systems.outcomes.ending import Ending
from game.systems.outcomes.reports import Reports
from game.systems.outcomes.survey import Surveying
from game.systems.perception.other_people import Company
from game.systems.perception.sight import PerceptionSystem
from game.systems.social_force.lookahead import Lookahead
from game.systems.social_force.steering import SocialForce
from game.systems.station.alarms import Detectors, Hearing
from game.systems.station.arrivals import Arrivals
from game.systems.station.doors import Doors
from game.systems.station.gates import GateKeeping
from game.systems.station.interlocks import Interlocks
from game.systems.station.lifts import LiftControl, Lifts
from game.systems.station.staff import Staff
from game.systems.station.trains import Trains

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
