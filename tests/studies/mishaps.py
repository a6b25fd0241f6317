"""Cases that go wrong. They are in a module of their own so that other processes can import them."""

import os
import threading

from game.studies.validation.case import Basis, Case, Check, Finding
from game.studies.validation.estimates import Figure


def passes(trial):
    return Finding([Check("process", Figure(os.getpid()), 1, float("inf"))])


def raises(trial):
    raise ZeroDivisionError("nobody crossed")


def dies(trial):
    os._exit(3)


def hangs(trial):
    threading.Event().wait()


def case(run):
    return Case(run.__name__, "", "", "", run, Basis.EXPECTED, people=100)
