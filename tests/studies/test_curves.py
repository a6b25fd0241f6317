import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from studies.benches import WIDTHS, findings_of, outcome

from game import InputError
from game.studies.analysis.curves import likeness
from game.studies.design.reference import read_reference
from game.studies.design.study import load_study
from game.studies.reporting import wording

STEADY = np.arange(1.0, 101)


def figures(found):
    return found.erd, found.epc, found.secant_cosine, found.time_difference


@pytest.mark.parametrize(
    ("reference", "curve", "expected", "acceptable"),
    [
        (STEADY, STEADY, (0, 1, 1, 0), True),
        (STEADY, 1.25 * STEADY, (0.25, 0.8, 1, 25), True),
        (STEADY, 1.42 * STEADY, (0.42, 1 / 1.42, 1, 42), False),  # by the last person alone
        (STEADY, 0.7 * STEADY, (0.3, 1 / 0.7, 1, -30), False),  # by EPC alone
        ([1, 2, 4], [2, 4, 5], (math.sqrt(6 / 21), 30 / 45, 4 / 5, 25), False),  # by ERD alone
        ([10, 10, 11], [10, 11, 11], (1 / math.sqrt(321), 331 / 342, 0, 0), False),  # by its shape alone
    ],
)
def test_known_answers(reference, curve, expected, acceptable):
    found = likeness(reference, curve)
    assert (figures(found), found.is_acceptable) == (pytest.approx(expected), acceptable)


def test_the_shape_ignores_a_delay_and_bursts_of_under_3_per_cent():
    assert likeness(STEADY, STEADY + 30).secant_cosine == pytest.approx(1)
    assert likeness(STEADY, 3 * np.ceil(STEADY / 3)).secant_cosine == pytest.approx(1)
    assert likeness(STEADY, 25 * np.ceil(STEADY / 25)).secant_cosine < 0.6


def test_only_the_people_that_both_have_are_compared():
    assert (
        likeness(STEADY[:40], STEADY) == likeness(STEADY, STEADY[:40]) == likeness(STEADY[:40], STEADY[:40])
    )
    assert likeness([], STEADY) is likeness([3], STEADY) is likeness([0, 0], STEADY) is None


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("time_s\n2.5\n5\n10\n12\n", "utf-8"),
        ("\r\nTime_s \r\n12\r\n2,5\r\n\r\n10\r\n5", "utf-8-sig"),
        ("time_s,out\n0,0\n5,2\n8,2\n12,4\n20,4\n,\n", "utf-8"),
        ('sep=;\nThe drill, 3 May\n\nout;time_s\n1;2,5\n2;"5"\n3;10\n4;12\n', "utf-8"),
        ("time_s\tout\t\n5\t2\t\n10\t3\n12\t4.0\n", "utf-16"),
        ('time_s,out,Remarks\n5,2\n,,rain\n10,3,jam; 2 prams, a bike\n12,4,"all\nout"\n', "utf-8"),
        ("Drill, time_s from the bell\nNote, if any;out;flow;time_s\n;2;0,4;5\nx;3;;10\n;4;1;12\n", "utf-8"),
        pytest.param("Drill,out\n" * 60 + "time_s\n2,5\n5\n10\n12\n", "utf-8", id="a long title"),
        ("time_s\t\n2,5\t\n5\t\n10\t\n12\t\n", "utf-8"),
        ("time_s,\n2.5,\n5,\n10,\n12,\n", "utf-8"),
        ("time_s,Remarks\n2.5,\n5,2 prams\n10\n12,last\n", "utf-8"),
    ],
)
def test_a_measured_curve_however_it_was_saved(tmp_path, text, encoding):
    (path := tmp_path / "drill.csv").write_bytes(text.encode(encoding))
    assert read_reference(path).tolist() == [2.5, 5, 10, 12]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", 'Head them "time_s"'),
        ("3\n4\n", "no row names the columns"),
        ("time_s,count\n3,5\n4,9\n", "must name the columns"),
        ("time_s,count\n3,5 people\n4,9 people\n", '"count" holds numbers'),
        ("time_s,out,out\n3,5,5\n4,9,9\n", "each once"),
        ("time_s,out,Remarks\n2,5,1,jam\n", "row 2 needs one figure"),
        ("time_s,out,Remarks\n2,,jam\n", "row 2 needs one figure"),
        ('time_s,out,Remarks\n2,5,\n4,6,"jam\n9,8,\n', "row 3 opens a quotation mark"),
        ('time_s,Name\n2,Ann\n3,"Bob\n4\n5\n', "row 3 opens a quotation mark"),
        ("time_s,Name\n2,Ann\n,Bob\n", 'row 3 has no "time_s"'),
        ("time_s\n", "at least two people"),
        ("time_s,out\n", "at least two people"),
        ("time_s\n4\n4\n", "at different times"),
        ("time_s\n4\n-1\n", 'row 3: "time_s" cannot be "-1"'),
        ("time_s\n0:04\n", "not a number"),
        ("time_s,out\n2,5,1\n", "row 2 needs one figure under each heading"),
        ("time_s,out\n10,8\n20,5\n", 'row 3: "out" is less'),
        ("time_s,out\n10,0.5\n", "whole number"),
        ("time_s,out\n10,1e12\n", "whole number"),
        ("time_s\n" + "1" * 200_000, "row 2 has a cell that is far too long"),
    ],
    ids=lambda value: value[:20],
)
def test_a_faulty_curve_is_refused(tmp_path, text, words):
    (path := tmp_path / "drill.csv").write_text(text, "utf-8")
    with pytest.raises(InputError, match=words) as caught:
        read_reference(path)
    assert str(caught.value).startswith(str(path))


def test_finished_runs_are_compared_from_their_cue(write):
    Path("drill.csv").write_text("time_s,out\n40,10\n", "utf-8")
    (experiment,) = load_study(write(f'reference_curve = "drill.csv"\n{WIDTHS}')).experiments
    late = replace(outcome(40), times=[100 + time for time in outcome(40).times], cue=100.0)
    found = findings_of(experiment, [late, 40, 40], [50, 80, outcome(40, ended="stuck")])
    same, slower = found.reference_matches
    assert [figures(each) for each in same.likenesses] == [pytest.approx((0, 1, 1, 0))] * 3
    assert [each.erd for each in slower.likenesses] == pytest.approx([0.25, 1])
    assert (slower.estimate("erd").mean, slower.estimate("erd").interval[0]) == (pytest.approx(0.625), 0)
    (between,) = found.variant_matches
    assert [each.epc for each in between.likenesses] == pytest.approx([0.8, 0.5])
    assert wording.answers(found)[-1].endswith(
        "EPC 0.65, secant cosine 1.00; within the limits in 1 of 2 finished runs."
    )


def test_a_curve_of_fewer_people_is_said_to_be_so(write):
    Path("drill.csv").write_text("time_s,out\n20,5\n", "utf-8")
    (experiment,) = load_study(write('reference_curve = "drill.csv"')).experiments
    assert "over the first 5 of 10 people: ERD 0.00" in wording.answers(findings_of(experiment, [40]))[-1]
