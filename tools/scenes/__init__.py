"""The benchmark's scenes. Each module has `add_options(parser)` and `run(options)`."""

import argparse
import math

import psutil


def positive(text: str) -> float:
    """An option's type: a number above zero."""
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not above zero")
    return float(text)


def memory_in_use() -> float:
    """This process's resident megabytes."""
    return float(psutil.Process().memory_info().rss) / 1e6
