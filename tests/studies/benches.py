"""Stand-ins for the processes and the engine, and readers of what a study writes."""

import csv
import random
from pathlib import Path

from game.studies.analysis.findings import analyse
from game.studies.analysis.runs import read_run
from game.studies.running.job import run_job
from game.studies.running.outcome import Outcome

SAMPLES = Path(__file__).parent / "samples"
WIDTHS = '[[factor]]\nobject = "Café door"\nvary = "width"\nvalues = [0.8, 1.5]\n'


class InProcess:
    """A pool whose jobs end in a shuffled order."""

    def __init__(self, work=run_job, shuffle=0):
        self.work, self.waiting, self.done, self.random = work, [], [], random.Random(shuffle)

    def submit(self, job):
        self.waiting.append(job)

    def collect(self):
        self.done.append(job := self.waiting.pop(self.random.randrange(len(self.waiting))))
        return [(job, self.work(job))]

    def close(self):
        pass


def outcome(time, *, ended="empty", falls=0, dead=0, **summary):
    """Of ten people, of whom the last is out at `time`, or else only five are."""
    out = 10 - dead if ended == "empty" else 5
    people = {"total": 10, "out": out, "inside": 10 - out - dead, "dead": dead, "injured": 0}
    summary = {
        "ended": ended,
        "simulated_s": time,
        "people": people,
        "evacuation_time_s": time if ended == "empty" else None,
        "falls": falls,
        "exits": {"East": {"count": out}},
        "counters": {"gap": {"times_s": []}},
        **summary,
    }
    counts = list(range(1, out + 1))
    return Outcome(summary=summary, times=[time * count / 10 for count in counts], out=counts, cue=0.0)


def invented(job):
    """An outcome that depends on the job alone, with a spread of about 15 %."""
    return outcome(random.Random(f"{job.seed} {job.scenario.level.doors[0].area.area:.3f}").gauss(100, 15))


def findings_of(experiment, *outcomes):
    """From a list of outcomes, or of evacuation times, for each variant."""
    runs = [
        read_run(experiment, variant, seed, each if isinstance(each, Outcome) else outcome(each))
        for variant, row in zip(experiment.variants, outcomes, strict=True)
        for seed, each in enumerate(row, start=1)
    ]
    return analyse(experiment, runs[::-1])


def rows(folder="out"):
    with Path(folder, "runs.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def edit(name, old, new):
    text = Path(name).read_text("utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new), "utf-8")
