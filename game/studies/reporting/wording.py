"""Findings in words, the same on the terminal and in the report."""

import math
from collections import Counter
from dataclasses import dataclass

from game.studies.analysis.findings import Cell, Comparison, Findings, Finishing, Measured
from game.studies.analysis.matches import Match
from game.studies.analysis.runs import FINISHED, Run
from game.studies.analysis.statistics import ALPHA, Interval, runs_for_skewness, share_unseen
from game.studies.design.file import PILOT
from game.studies.running.outcome import FAILED
from game.support.plurals import counted
from game.support.text import capitalised

ENDINGS = {FINISHED: "finished", "stuck": "stuck", "time_limit": "at the time limit", FAILED: "failed"}
TESTS = {
    "paired-t": "paired t test",
    "wilcoxon": "Wilcoxon signed-rank test",
    "mann-whitney": "Mann-Whitney U test",
}

_MOST_ANSWERS = 8
_FEW_RUNS = 10


@dataclass(frozen=True)
class Figures:
    """Writes the figures of one measure, all to the same number of decimals."""

    decimals: int
    unit: str

    @classmethod
    def of(cls, measured: Measured) -> "Figures":
        cells = measured.cells
        largest = max((abs(v) for cell in cells for v in (*cell.values, *cell.partial)), default=0.0)
        estimates = [*(cell.estimate for cell in cells), *(each.difference for each in measured.comparisons)]
        margins = [found.interval[1] - found.mean for found in estimates if found and found.interval]
        decimals = 2 - math.floor(math.log10(largest)) if largest else 0
        if margins and min(margins) > 0:  # or an interval would read as a single number
            decimals = max(decimals, min(-math.floor(math.log10(min(margins))), decimals + 2))
        return cls(min(max(decimals, 0), 6), measured.column.measure.unit)

    def plain(self, value: float | None, *, signed: bool = False) -> str:
        if value is None:
            return "\u2013"
        return "not reached" if math.isinf(value) else number(value, self.decimals, signed=signed)

    def span(self, interval: Interval | None, *, signed: bool = False) -> str:
        return " to ".join(self.plain(end, signed=signed) for end in interval) if interval else "\u2013"

    def amount(self, value: float, *, signed: bool = False) -> str:
        unit = "points" if signed and self.unit == "%" else self.unit
        return f"{self.plain(value, signed=signed)} {unit}".strip()


def number(value: float, decimals: int, *, signed: bool = False) -> str:
    return f"{value:{'+' if signed and value else ''}z,.{decimals}f}"


def p_value(p: float | None) -> str:
    if p is None:
        return "\u2013"
    if p < 0.001:
        return "< 0.001"
    return f"{min(p, 0.0499):.4f}" if 0.0495 <= p < ALPHA else f"{p:.3f}"  # 0.050 would read as not clear


def tally(endings: Counter[str]) -> str:
    parts = [f"{endings[ending]:,} {word}" for ending, word in ENDINGS.items() if endings[ending]]
    return f"{counted(endings.total(), 'run')}: {', '.join(parts)}"


def mean_interval(measured: Measured, cell: Cell) -> Interval | None:
    """Cut to what the measure can be."""
    if cell.estimate is None or cell.estimate.interval is None:
        return None
    (low, high), (least, most) = cell.estimate.interval, measured.column.measure.limits
    return max(low, least), min(high, most)


def verdict(comparison: Comparison) -> str:
    if comparison.p is None or comparison.is_powerless:
        return "too few runs"
    word = ("lower", "no clear difference", "higher")[comparison.direction + 1]
    return f"{word} among finishers" if any(comparison.cut_short) else word


def answers(findings: Findings) -> list[str]:
    """What the first measure shows, and how the runs fit a measured curve."""
    lines = []
    for measured in (measured for measured in findings.measures if measured.column.primary):
        if measured.is_flat:
            lines.append(flat(measured))
        elif not findings.experiment.factors:
            lines.append(_level(measured, measured.cells[0]))
        lines += [_change(measured, each) for each in measured.comparisons if each.contrast.overall]
    lines += [_fit(findings, match) for match in findings.reference_matches]
    if len(lines) > _MOST_ANSWERS:
        return [
            *lines[: _MOST_ANSWERS - 1],
            f"The report's tables have {len(lines) - _MOST_ANSWERS + 1} more.",
        ]
    return lines


def flat(measured: Measured) -> str:
    values = [value for cell in measured.cells for value in cell.values]
    if not values:
        return f"{measured.column.title}: no run gave this figure."
    amount = f"{values[0]:g} {measured.column.measure.unit}".strip()
    runs = "the one run that gave it" if len(values) == 1 else f"each of {len(values):,} runs"
    return f"{measured.column.title}: {amount} in {runs}."


def finishing(found: Finishing) -> str:
    contrast = found.contrast
    where = f", with {contrast.held}" if contrast.held else ""
    judgement = "more than chance explains" if found.adjusted_p < ALPHA else "which may be chance"
    return (
        f"{capitalised(contrast.label)}{where}: of the same seeds, {found.only_before} no longer finished "
        f"and {found.only_after} newly did, {judgement} ({_p(found.adjusted_p)})."
    )


def cautions(findings: Findings) -> list[str]:
    """What a reader must know before trusting the answers."""
    design, runs, lines = findings.experiment.design, findings.runs, []
    # In a fixed period, a time that no run came to is simply absent, and biases nothing.
    columns = [each.column for each in findings.measures if not (design.fixed_period and each.is_flat)]
    if short := sum(any(run.is_cut_short(column) for column in columns) for run in runs):
        lines.append(
            f"{short} of {counted(len(runs), 'run')} ended before giving every figure, and "
            f"{'is' if short == 1 else 'are'} left out of those means and tests. Such runs tend to be the "
            "worst, so a variant that has more of them looks better than it is (survivor bias). Compare how "
            "the runs ended first."
        )
    if failed := findings.endings[FAILED]:
        lines.append(
            f"{counted(failed, 'run')} failed and gave no figures. Running the study again retries "
            f"{'it' if failed == 1 else 'them'}."
        )
    if deadly := sum(bool(run.people.get("dead")) for run in runs):
        lines.append(
            f"People died in {counted(deadly, 'run')}. Times and flows are those of the living, so deaths "
            "can make an evacuation look quicker."
        )
    if stalled := [run for run in runs if run.has_stalls]:
        lines.append(
            f"People stalled or went round in circles in {_some_runs(stalled)}. The cause may be a real jam, "
            "a mistake in the map or a fault of the model, so watch one before you rely on the figures."
        )
    if flattered := [run for run in runs if run.flatters]:
        lines.append(
            f"People were kept outside, turned back or carried on by their train in {_some_runs(flattered)}. "
            "Journey times and delays then look better than they are."
        )
    if design.precision is not None:
        lines += _precision_cautions(findings, design.precision)
    if findings.seeds < _FEW_RUNS:
        lines.append(f"With only {counted(findings.seeds, 'seed')}, a real difference can easily go unseen.")
    return lines


def _some_runs(runs: list[Run]) -> str:
    which = f"seed {runs[0].seed}" + f" with {runs[0].variant.label}" * bool(runs[0].variant.levels)
    return f"{counted(len(runs), 'run')} ({'such as ' * (len(runs) > 1)}{which})"


def _precision_cautions(findings: Findings, precision: float) -> list[str]:
    design, lines = findings.experiment.design, []
    cells = [cell for measured in findings.measures if measured.column.primary for cell in measured.cells]
    seeds = counted(findings.seeds, "seed")
    if missed := {
        cell.variant.label for cell in cells if cell.precision is None or cell.precision > precision
    }:
        lines.append(
            f"The precision of {precision:g} % was not reached in {counted(len(missed), 'variant')} with "
            f"{seeds} (the cap is {design.max_repetitions:,})."
        )
    needs = [(cell, runs_for_skewness(cell.values)) for cell in cells if cell.values]
    if lopsided := {cell.variant.label for cell, needed in needs if needed > len(cell.values)}:
        lines.append(
            f"In {counted(len(lopsided), 'variant')} a few runs lie far to one side of the rest. With "
            f'{seeds}, the interval of such a mean holds less often than 95 %. Raise "max_repetitions".'
        )
    if findings.experiment.first_round < PILOT:
        lines.append(
            f"A first round of {counted(findings.experiment.first_round, 'seed')} can end the study before "
            f"its rare runs show, and the interval then holds far less often than 95 %. Allow {PILOT} or "
            "more."
        )
    # No sample can show that it lacks something, so this is always said.
    lines.append(
        f"An outcome that comes in under {100 * share_unseen(findings.seeds):.2g} % of runs, such as a "
        f"rare jam, can be missed by {seeds}. The interval does not allow for one."
    )
    return lines


def _level(measured: Measured, cell: Cell) -> str:
    figures, title = Figures.of(measured), measured.column.title
    if cell.estimate is None:
        return f"{title}: no run finished."
    interval = mean_interval(measured, cell)
    detail = f" (95 % interval {figures.span(interval)})" if interval else ""
    among = f", among the {counted(len(cell.values), 'run')} that finished" if cell.cut_short else ""
    return f"{title}: {figures.amount(cell.estimate.mean)} on average{detail}{among}."


def _fit(findings: Findings, match: Match) -> str:
    subject = f"{capitalised(match.label)}, against" if findings.experiment.factors else "Against"
    subject += f" {findings.experiment.design.reference_curve}"
    if not match.likenesses:
        return f"{subject}: no finished run gave a curve to compare."
    if match.fewest_compared < match.most_people:
        subject += f", over the first {match.fewest_compared:,} of {match.most_people:,} people"
    erd, epc, cosine = (match.estimate(figure).mean for figure in ("erd", "epc", "secant_cosine"))
    return (
        f"{subject}: ERD {erd:.2f}, EPC {epc:.2f}, secant cosine {cosine:.2f}; within the limits in "
        f"{match.acceptable} of {counted(len(match.likenesses), 'finished run')}."
    )


def _change(measured: Measured, comparison: Comparison) -> str:
    contrast, difference, figures = comparison.contrast, comparison.difference, Figures.of(measured)
    title = measured.column.title[:1].lower() + measured.column.title[1:]
    subject = capitalised(contrast.label) + (", averaged over the other factors" * (len(contrast.before) > 1))
    if any(comparison.cut_short):
        before, after = map(contrast.factor.word, contrast.levels)
        opening = (
            f"{subject}: not settled, as runs did not finish ({comparison.cut_short[1]} with {after}, "
            f"{comparison.cut_short[0]} with {before})."
        )
        if difference is None or comparison.p is None:
            return opening
        subject = f"{opening} Among the {difference.count} seeds that finished with both"
    if difference is None or comparison.p is None:
        return f"{subject}: too few runs to compare."
    size, share = figures.amount(difference.mean, signed=True), ""
    if comparison.direction and comparison.change is not None and figures.unit != "%":
        share = f", or {number(comparison.change, 0 if abs(comparison.change) >= 10 else 1, signed=True)} %"
    interval = (
        f"95 % interval {figures.span(difference.interval, signed=True)}; " if difference.interval else ""
    )
    finding = (f"{title} is lower", f"no clear difference in {title}", f"{title} is higher")[
        comparison.direction + 1
    ]
    if comparison.is_powerless:
        finding = f"too few runs for a rank test of {title}"
    p = "adjusted " * (comparison.adjusted_p != comparison.p) + _p(comparison.adjusted_p)
    return f"{subject}: {finding}: {size} ({interval}{p}){share}."


def _p(p: float | None) -> str:
    text = p_value(p)
    return f"p {text}" if text.startswith("<") else f"p = {text}"
