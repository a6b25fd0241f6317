import pytest


@pytest.fixture
def simulate():
    """Starts a simulation of a sketch, and closes it after the test. Other keywords are parameters."""
    from scenes import scenario_of

    from game.simulation.simulation import Simulation

    started = []

    def simulate(sketch, seed=1, threads=1, **options):
        started.append(Simulation(scenario_of(sketch, **options), seed, threads))
        return started[-1]

    yield simulate
    for simulation in started:
        simulation.close()
