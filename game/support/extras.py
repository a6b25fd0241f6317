"""What to tell someone who lacks an optional package."""

import sys


def how_to_install(package: str, extra: str) -> str:
    """By the package's own name and into this very Python, which is right however Wayout was installed."""
    return f'Install it, as Wayout\'s "{extra}" extra does: "{sys.executable}" -m pip install {package}'
