"""What a comparison found, in plain words and as figures to plot."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from game.studies.analysis.findings import Findings, Measured
from game.studies.analysis.statistics import Interval
from game.studies.reporting.wording import Figures
from game.studies.running.outcome import FAILED
from game.support.plurals import counted

_MORE_IS_BETTER = ("out",)
# Those who are dead, hurt or kept out no longer queue, so a worse plan can give the rest a shorter time.
_HARM = ("injured", "dead", "out", "turned_back_percent")
_STALLED = "stalled"  # which is a caution, and no answer
_WHOLE = Figures(0, "")


@dataclass(frozen=True)
class Answer:
    """Of one measure. Differences are After less Before."""

    title: str
    headline: str
    detail: str
    benefit: int = 0  # 1 if After is clearly better, -1 if clearly worse
    figures: Figures = _WHOLE
    means: tuple[float, float] | None = None  # Before, After
    differences: tuple[float, ...] = ()  # a seed each
    mean: float = 0.0
    interval: Interval | None = None
    more_is_better: bool = False
    is_of_harm: bool = False


@dataclass(frozen=True)
class Verdict:
    answers: tuple[Answer, ...]  # the one that matters most comes first
    cautions: tuple[str, ...]


def verdict_on(findings: Findings, tidy: Callable[[str], str] = str) -> Verdict:
    answers = [
        _answer(measured, findings) for measured in findings.measures if measured.column.heading != _STALLED
    ]
    if any(answer.benefit < 0 for answer in answers if answer.is_of_harm):
        answers = [a if a.is_of_harm else replace(a, benefit=min(a.benefit, 0)) for a in answers]
    return Verdict(tuple(answers), tuple(map(tidy, _cautions(findings))))


def _answer(measured: Measured, findings: Findings) -> Answer:
    column, figures = measured.column, Figures.of(measured)
    values = [(a.counted(column), b.counted(column)) for a, b in zip(*findings.grid, strict=True)]
    pairs = [(a, b) for a, b in values if a is not None and b is not None]
    if not pairs:
        return Answer(column.title, "Cannot be compared", "No seed gave this figure both before and after.")
    if measured.is_flat:
        return Answer(column.title, "No difference", f"It was {figures.amount(pairs[0][0])} in every run.")
    (found,) = measured.comparisons
    assert found.difference is not None
    mean, interval, unit = found.difference.mean, found.difference.interval, column.measure.unit
    more, less = (
        ("longer", "shorter") if unit == "s" else ("more", "fewer") if not unit else ("higher", "lower")
    )
    gaps = replace(figures, unit="points") if unit == "%" else figures
    more_is_better = column.heading in _MORE_IS_BETTER

    def said(difference: float) -> str:
        return f"{gaps.amount(abs(difference))} {more if difference > 0 else less}"

    # A test of ranks can be clear where the mean and its interval, which are what is shown, are not.
    is_clear = all(found.direction * end > 0 for end in interval or (mean,)) and not any(found.cut_short)
    change = abs(found.change or 0)
    share = f" ({change:.{0 if change >= 10 else 1}f} %)" if change and unit != "%" else ""
    if any(found.cut_short):
        headline = "Not every run finished"
        detail = (
            f"Over the {counted(len(pairs), 'seed')} that finished on both sides, After was {said(mean)}."
        )
    elif all(a == b for a, b in pairs):
        headline, detail = "No difference", "Every seed gave the same figure before and after."
    else:
        headline = said(mean) + share if is_clear else "No clear difference"
        detail = "" if is_clear else f"After was {said(mean)} on average, but that could be chance."
        if interval and not is_clear and interval[0] * interval[1] > 0:
            detail = f"After was {said(mean)} on average, but among so many figures that could be chance."
        if interval:
            near, far = sorted(interval, key=abs) if interval[0] * interval[1] > 0 else interval
            detail += f" With 95 % confidence, it is between {said(near)} and {said(far)}."
    return Answer(
        column.title,
        headline,
        detail.strip(),
        is_clear * found.direction * (1 if more_is_better else -1),
        figures,
        (sum(a for a, _ in pairs) / len(pairs), sum(b for _, b in pairs) / len(pairs)),
        tuple(b - a for a, b in pairs),
        mean,
        interval,
        more_is_better,
        column.heading in _HARM,
    )


def _cautions(findings: Findings) -> list[str]:
    cautions = []
    for side, runs in zip(("Before", "After"), findings.grid, strict=True):
        of_all = f"of {counted(len(runs), 'run')}"
        if failed := [run for run in runs if run.ended == FAILED]:
            cautions.append(f"{side}: {len(failed)} {of_all} could not be made. {failed[0].error}")
        if short := [run for run in runs if run.ended != FAILED and not run.whole]:
            why = "people were stuck" if any(run.ended == "stuck" for run in short) else "the time ran out"
            cautions.append(f"{side}: in {len(short)} {of_all} not everybody got out, because {why}.")
        if deadly := sum(bool(run.people.get("dead")) for run in runs):
            cautions.append(f"{side}: people died in {deadly} {of_all}. Times are those of the living.")
        if stalled := sum(any(n and c.heading == _STALLED for c, n in run.figures.items()) for run in runs):
            cautions.append(
                f"{side}: people stalled or circled in {stalled} {of_all}. Run it, and look where."
            )
    if not findings.experiment.design.fixed_period:
        before, after = ({run.people["total"] for run in runs if run.people} for runs in findings.grid)
        if len(before) == len(after) == 1 and before != after:
            cautions.append(f"The crowds differ: {before.pop():,} people before, and {after.pop():,} after.")
    return cautions
