"""A number with its noun."""


def counted(number: int, one: str, several: str = "") -> str:
    """As "1 gate" and "1,200 gates". `several` is for a noun that takes no plain s."""
    return f"{number:,} {one if number == 1 else several or f'{one}s'}"
