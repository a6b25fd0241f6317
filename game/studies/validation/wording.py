"""results.json in words, the same on the terminal, in the report and in the docs.

Results written before there were intervals and bases lack those keys, and are worded without them.
"""

from collections.abc import Mapping, Sequence
from typing import Any

_DIGITS, _MOST_DIGITS = 3, 9  # significant
_ZERO_BELOW = 5e-4  # in any unit used here, less is rounding error
_ALIKE_BELOW = 1e-9  # the width of an interval

# By the values of `Basis`, in the order of the headline.
BASES = {
    "fitted": "Values were tuned until the model met this measurement, so a pass shows only that it can.",
    "predicted": "The measurement played no part in building or tuning the model.",
    "set value": "A value, formula or rule that was put in comes out. This checks the code.",
    "expected": "No measurement stands behind it. It asks for behaviour that the model was built to have.",
}


def tally(cases: Sequence[Mapping[str, Any]]) -> str:
    marginal = sum(case["passed"] and case.get("marginal", False) for case in cases)
    return f"{_passes(cases)} passed" + (f", {marginal} of them marginally" if marginal else "")


def tally_by_basis(cases: Sequence[Mapping[str, Any]]) -> str:
    groups = {basis: [case for case in cases if case.get("basis") == basis] for basis in BASES}
    return ", ".join(f"{basis} {_passes(group)}" for basis, group in groups.items() if group).capitalize()


def verdict(case_or_check: Mapping[str, Any]) -> str:
    word = "pass" if case_or_check["passed"] else "FAIL"
    return f"marginal {word}" if case_or_check.get("marginal") else word


def basis(case: Mapping[str, Any]) -> str:
    return f"{case['basis']}, {case['seeds']} seeds" if "basis" in case else ""


def ours(check: Mapping[str, Any]) -> str:
    return "no figure" if check["value"] is None else _with_unit(_figure(check["value"], check), check)


def interval(check: Mapping[str, Any]) -> str:
    if not check.get("interval"):
        return ""
    low, high = check["interval"]
    if high - low < _ALIKE_BELOW:
        return "all seeds alike"
    return f"{_figure(low, check)} to {_figure(high, check)}"


def every_run(check: Mapping[str, Any]) -> str:
    """For a check whose range holds for each run, and not only for the mean."""
    if check["value"] is None or not check.get("extremes"):
        return ""
    low, high = (_figure(each, check) for each in check["extremes"])
    return "in every run" if low == high else f"in every run; runs gave {low} to {high}"


def measured(check: Mapping[str, Any]) -> str:
    return "" if check["measured"] is None else _with_unit(_figure(check["measured"], check), check)


def accepted(check: Mapping[str, Any]) -> str:
    lowest, highest = _figure(check["lowest"], check), _figure(check["highest"], check)
    if lowest and highest:
        return _with_unit(lowest if lowest == highest else f"{lowest} to {highest}", check)
    if lowest or highest:
        return _with_unit(f"at least {lowest}" if lowest else f"at most {highest}", check)
    return "no range"


def _passes(cases: Sequence[Mapping[str, Any]]) -> str:
    return f"{sum(case['passed'] for case in cases)} of {len(cases)}"


def _figure(number: float | None, check: Mapping[str, Any]) -> str:
    """With more digits where something beyond a limit would otherwise read as the limit itself."""
    if number is None:
        return ""
    if check["passed"] and abs(number) < _ZERO_BELOW:
        return "0"
    shown = (check["value"], *(check.get("interval") or ()), *(check.get("extremes") or ()))
    beyond = [
        (each, check[limit])
        for each in shown
        for limit, outwards in (("lowest", -1), ("highest", 1))
        if each is not None and check[limit] is not None and outwards * (each - check[limit]) > 0
    ]
    digits = _DIGITS
    while digits < _MOST_DIGITS and any(
        f"{each:.{digits}g}" == f"{edge:.{digits}g}" for each, edge in beyond
    ):
        digits += 1
    return f"{number:.0f}" if abs(number) >= 10 ** (digits - 1) else f"{number:.{digits}g}"


def _with_unit(text: str, check: Mapping[str, Any]) -> str:
    return f"{text} {check['unit']}".rstrip()
