"""`wayout edit`: the editor."""

from game.cli import interrupts, options


def edit(
    level: options.OptionalLevel = None, seed: options.Seed = 1, threads: options.Threads = None
) -> None:
    """Change a level in a window, or with none start a new room. Press H there for the keys."""
    from game.live.launch import Choices
    from game.ui import window

    with interrupts.closing_a_window() as should_close:
        window.edit(level, Choices(seed, threads), should_close)
