import math

import numpy as np
import pytest
from studies.benches import WIDTHS, findings_of, outcome

from game.studies.design.study import load_study
from game.studies.reporting import wording
from game.studies.running.outcome import Outcome

FOUR = '[[factor]]\nvary = "familiar"\nvalues = [0, 0.25, 0.5, 1]\n'


@pytest.fixture
def experiment(write):
    return lambda text: load_study(write(text)).experiments[0]


def test_pairing_finds_a_small_effect_that_the_spread_between_seeds_would_hide(experiment):
    before = [100, 140, 80, 120, 60, 160]
    after = [98, 137, 79, 118, 57, 159]
    paired = findings_of(experiment(WIDTHS), before, after)
    assert wording.answers(paired) == [
        "Café door width 1.5 against 0.8: evacuation time is lower: -2.0 s (95 % interval -2.9 to -1.1; "
        "p = 0.003), or -1.8 %."
    ]
    unpaired = findings_of(experiment(f'test = "mann-whitney"\n{WIDTHS}'), before, after)
    assert "no clear difference" in wording.answers(unpaired)[0]


def test_a_variant_that_jams_is_not_called_faster(experiment):
    measures = 'measures = ["evacuation_time", "falls", { name = "time_to_out", people = 5 }]\n'
    jammed = [outcome(30, ended=ended, falls=9) for ended in ("stuck", "time_limit") * 3]
    found = findings_of(experiment(measures + WIDTHS), range(100, 110), [50, 52, 51, 55, *jammed])
    time, falls, first_five = (measured.cells[1] for measured in found.measures)
    assert (time.estimate.mean, time.cut_short, time.median, time.percentile_95) == (
        52,
        6,
        math.inf,
        math.inf,
    )
    assert (falls.values, falls.partial) == ([0] * 4, [9] * 6)
    assert (first_five.estimate.count, first_five.cut_short) == (10, 0)  # that time was final
    assert "not settled, as runs did not finish (6 with 1.5, 0 with 0.8)" in wording.answers(found)[0]
    assert wording.verdict(found.measures[0].comparisons[0]) == "lower among finishers"
    assert "survivor bias" in wording.cautions(found)[0]
    (finishing,) = found.finishing
    assert (finishing.only_before, finishing.only_after, finishing.adjusted_p) == (
        6,
        0,
        pytest.approx(2 / 64),
    )


def test_a_fixed_period_counts_what_happened_in_it_but_invents_no_evacuation_time(experiment):
    runs = [outcome(60, ended="time_limit", falls=falls) for falls in (1, 2, 6)]
    found = findings_of(experiment('fixed_period = true\nmeasures = ["falls", "evacuation_time"]'), runs)
    falls, time = (measured.cells[0] for measured in found.measures)
    assert (falls.estimate.mean, falls.cut_short, time.estimate) == (3, 0, None)
    assert "survivor bias" not in " ".join(wording.cautions(found))


def test_a_failed_run_breaks_only_its_own_pair_and_deaths_are_pointed_out(experiment):
    found = findings_of(
        experiment(WIDTHS), [10, Outcome(error="no"), 30, 40], [11, 500, 32, outcome(43, dead=2)]
    )
    difference = found.measures[0].comparisons[0].difference
    assert (difference.count, difference.mean) == (3, 2)
    assert wording.tally(found.endings) == "8 runs: 7 finished, 1 failed"
    assert "People died in 1 run" in " ".join(wording.cautions(found))


def test_a_factorial_gives_each_factors_effect_on_average_and_at_each_level_of_the_other(experiment):
    base, both = (
        np.array([50, 60, 55]),
        experiment(WIDTHS + '[[factor]]\nvary = "falls"\nvalues = [true, false]'),
    )
    found = findings_of(both, base, base + 1, base + 10, base + 31)
    assert [
        (c.contrast.label, c.contrast.held, c.difference.mean) for c in found.measures[0].comparisons
    ] == [
        ("Café door width 1.5 against 0.8", "", 20),
        ("Café door width 1.5 against 0.8", "falls = true", 10),
        ("Café door width 1.5 against 0.8", "falls = false", 30),
        ("falls false against true", "", 11),
        ("falls false against true", "Café door width = 0.8", 1),
        ("falls false against true", "Café door width = 1.5", 21),
    ]


@pytest.mark.parametrize(
    ("compare", "expected"), [("first", [1, 3, 7]), ("previous", [1, 2, 4]), ("all", [1, 3, 7, 2, 6, 4])]
)
def test_what_is_compared(experiment, compare, expected):
    found = findings_of(experiment(f'compare = "{compare}"\n{FOUR}'), [1], [2], [4], [8])
    assert [each.difference.mean for each in found.measures[0].comparisons] == expected
    assert "too few runs" in wording.answers(found)[0]


def test_where_nothing_differs_one_study_in_twenty_says_that_something_does(experiment):
    planned = experiment(f'compare = "all"\nmeasures = "evacuation_time"\n{FOUR}')
    generator, adjusted, raw, covered = np.random.default_rng(1), [], [], []
    for _ in range(100):
        times = generator.normal(100, 10, 6) + generator.normal(0, 3, (4, 6))
        comparisons = findings_of(planned, *times.tolist()).measures[0].comparisons
        adjusted.append(any(each.direction for each in comparisons))
        raw.append(any(each.p < 0.05 for each in comparisons))
        covered += [each.difference.interval[0] < 0 < each.difference.interval[1] for each in comparisons]
    assert np.mean(adjusted) <= 0.09 < 0.13 <= np.mean(raw)
    assert 0.92 < np.mean(covered) < 0.98


def test_a_rank_test_that_could_not_have_found_anything_says_so(experiment):
    found = findings_of(experiment(f'test = "wilcoxon"\n{WIDTHS}'), [90, 91, 92, 93], [10, 12, 14, 16])
    assert wording.verdict(found.measures[0].comparisons[0]) == "too few runs"
    assert "no clear difference" not in wording.answers(found)[0]
