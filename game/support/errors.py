"""The one error a user's mistake raises, and a way to gather several into it."""

import difflib
from collections.abc import Callable, Iterable
from typing import TypeVar

Result = TypeVar("Result")
_MOST_PROBLEMS = 200  # over what a map alone can report


class InputError(ValueError):
    """A map, scenario, option or command is wrong. Each problem names the thing and the mend."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class Problems:
    """Gathers what is wrong, so that the author hears of it all at once."""

    def __init__(self) -> None:
        self._found: list[str] = []

    def add(self, problem: str) -> None:
        """Raises InputError once there are more than anybody would read."""
        if len(self._found) == _MOST_PROBLEMS:
            raise InputError(*self._found, f"{problem.partition(': ')[0]}: there are more. Mend these first.")
        self._found.append(problem)

    def attempt(self, action: Callable[..., Result], *arguments: object) -> Result | None:
        """The action's result, or None once its problems are noted."""
        try:
            return action(*arguments)
        except InputError as error:
            for problem in error.problems:
                self.add(problem)
            return None

    def raise_any(self) -> None:
        if self._found:
            raise InputError(*self._found)


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence offering the choice nearest to `word`, or else all of them."""
    spelling = {choice.casefold(): choice for choice in choices}
    nearest = difflib.get_close_matches(word.casefold(), spelling, n=1)
    if nearest:
        return f'Did you mean "{spelling[nearest[0]]}"?'
    if not spelling:
        return "There are none to choose from."
    return "Choose from: " + ", ".join(sorted(spelling.values())) + "."
