"""Getting the engine ready, on the working thread. Importing this does not import the engine."""

import contextlib

from game.support.background import Progress

_COMPILING = "Compiling the simulation for this computer", "Only the first start needs this."


def prepare_engine(progress: Progress, *, at_leisure: bool) -> None:
    """Unless `at_leisure`, kernels that are in the cache are left to load as they are first used."""
    from game.simulation import warmup

    if not (compiled := warmup.is_compiled()):
        progress.begin(*_COMPILING)
    if at_leisure or not compiled:
        warmup.warm_up(progress.report)


def telling_of_compiling(progress: Progress) -> contextlib.AbstractContextManager[object]:
    """Of kernels that only some models use. Abandoned work stops before the next one."""
    from game.simulation import warmup

    return warmup.before_each_compile(lambda: progress.begin(*_COMPILING))
