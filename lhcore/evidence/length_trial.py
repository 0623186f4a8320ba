"""Every way of reading Z/K from lengths, against the Z/K that the same catches' ages give.

An error is a factor: 2 means twice or half the answer from ages. Samples of one stock are related,
so whatever is chosen or calibrated here is scored on a stock that took no part in the choice.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lhcore.data._as_sample import as_sample
from lhcore.data.reading import read_lengths
from lhcore.evidence._summary import summary
from lhcore.evidence.aged import PLACES, AgedCatch, catches
from lhcore.fitting.catch_curve import FromAges, from_ages
from lhcore.fitting.lengths import Estimate, LengthSample, beverton_holt, estimate_all
from lhcore.fitting.lengths._advice import LINF_ERROR, Advice

GUESS = 1.5  # the canonical M/K that Heino et al. quote
AIM = 0.85  # of errors inside the likely range, so that 80% may hold on other surveys
# What the methods are told, as a multiple of the Linf from the same fish.
TOLD = {"nothing": None, "linf": 1.0, "linf_low": 1 - LINF_ERROR, "linf_high": 1 + LINF_ERROR}
_LIKELIHOOD_FLAGS = (
    "the model fits badly",
    "a rival model fits better",
    "the fit needs very varied fish",
    "this sample cannot identify m/k",
)


class _Case(NamedTuple):
    """A kept catch, and each method's first answer under each thing that it may be told."""

    catch: AgedCatch
    ages: FromAges
    sample: LengthSample
    found: dict[str, dict[str, Estimate]]


@summary(*PLACES)
def methods() -> dict[str, Any]:
    """Each method's errors, under ``TOLD``, beside the guess; and those of other yardsticks."""
    cases, stocks = _cases(), _stocks()
    scores: dict[str, Any] = {
        told: {name: _method(told, name) for name in cases[0].found[told]} for told in TOLD
    }
    truths = pd.Series([case.ages.ratio for case in cases])
    typical = np.log(truths).groupby(stocks).median()
    scores["nothing"] |= {
        "guess": _scored([GUESS] * len(cases)),
        "other_stocks": _scored([np.exp(typical.drop(stock).median()) for stock in stocks]),
        "longest_fish": _scored([_mean_length(c, c.sample._quantile(1)) for c in cases]),
    }
    fitted = [case.found["nothing"]["likelihood"] for case in cases]
    misses = [
        (fit.m_over_k / case.ages.ratio, fit.linf / case.ages.linf)
        for fit, case in zip(fitted, cases, strict=True)
        if fit.m_over_k and fit.linf
    ]
    return scores | {
        "n": len(cases),
        "offered": sum(1 for _ in catches()),
        "stocks": stocks.value_counts(sort=False).to_dict(),
        "ratios": truths.quantile([0, 0.5, 1]),
        "yardsticks": {
            "later_start": _scored([_by_ages(c, past_peak=2) for c in cases]),
            "no_youngest": _scored(
                [_by_ages(c, youngest=c.catch.rows.age.min() + 1) for c in cases]
            ),
        },
        "likelihood_warned": sum(bool(fit.warnings) for fit in fitted),
        "linf_correlation": round(np.corrcoef(np.log(misses).T)[0, 1], 2),
    }


@summary(*PLACES)
def advice() -> dict[str, Any]:
    """What ``lhcore lengths`` leads with: its range, and the test of each choice behind it."""
    cases, rows = _cases(), _advised()
    apart = {stock: _factor(rows[rows.stock != stock]) for stock in rows.stock.unique()}
    # The top of a warned answer's range was raised after seeing these catches, so it earns no
    # credit in "held", which is the record of the factor alone.
    held = rows.assign(held=_holds(rows, Advice.within, apart)).groupby("told")
    rests_on_linf = [one.rests_on_linf for one in rows.advice]
    resting = rows[rests_on_linf]

    flags = {"the answer rests on Linf": rests_on_linf}
    flags |= {flag: [flag in own for own in rows.cautions] for flag in _LIKELIHOOD_FLAGS}
    with_linf = {
        name: [c.found["linf"][name].m_over_k for c in cases] for name in cases[0].found["linf"]
    }
    cut_offs = {
        name: [_mean_length(case, case.ages.linf, _cut_offs(case)[name]) for case in cases]
        for name in _cut_offs(cases[0])
    }
    return {
        "n": len(cases),
        "stocks": len(apart),
        "factor": _factor(rows),
        "held": {
            told: {
                "n": len(own),
                "samples": own.held.mean(),
                "stocks": own.groupby("stock").held.mean().mean(),
            }
            for told, own in held
        },
        "resting": {
            "n": len(resting),
            "within": _holds(resting, Advice.within, apart).sum(),
            "raised": _holds(resting, Advice.likely_range, apart).sum(),
        },
        "warnings": {name: _foretold(rows, np.array(warned)) for name, warned in flags.items()},
        "method": _chosen(with_linf | {"guess": [GUESS] * len(cases)}),
        "cut_off": _chosen(cut_offs),
    }


@cache
def _cases() -> list[_Case]:
    """The kept catches, whose lengths are read and fitted as a user's file is."""
    cases = []
    for catch in catches():
        if catch.ages is None or not catch.is_kept:
            continue
        table, options = catch.lengths()
        (read,), _ = read_lengths(table, **options)
        sample, found = as_sample(read), {}
        for told, share in TOLD.items():
            answers = estimate_all(sample, linf=share and share * catch.ages.linf)
            found[told] = {one.method: one for one in reversed(answers)}  # the lowest solution
        cases.append(_Case(catch, catch.ages, sample, found))
    return cases


def _stocks() -> pd.Series:
    return pd.Series([case.catch.stock for case in _cases()])


def _by_ages(case: _Case, **choices: int) -> float | None:
    ages = from_ages(case.catch.rows, **choices)
    return None if ages is None else ages.ratio


def _mean_length(case: _Case, linf: float, lc: float | None = None) -> float | None:
    return beverton_holt(case.sample, linf=linf, lc=lc, interval=False).m_over_k


def _cut_offs(case: _Case) -> dict[str, float | None]:
    """The rules for the length of full selection that we compared. The first is the default."""
    sample = case.sample
    return {
        "mode_or_median": None,
        "mode": sample.edges[sample.counts.argmax() + 1],
        "median": sample._quantile(0.5),
        "half_of_linf": case.ages.linf / 2,
    }


def _log_errors(answers: list[Any]) -> pd.Series:
    """The log of each case's answer over that from its ages; NaN where there is none."""
    return np.log(pd.Series(answers, dtype=float) / [case.ages.ratio for case in _cases()])


def _with_guesses(answers: list[Any]) -> pd.Series:
    """Each stock's mean size of log error, if whoever gets no answer falls back on the guess."""
    errors = _log_errors([answer or GUESS for answer in answers])
    return errors.abs().groupby(_stocks()).mean()


def _scored(answers: list[Any]) -> dict[str, Any]:
    """How often there was an answer and how far out, and the stocks in which it beat the guess."""
    errors = _log_errors(answers).dropna()
    return {
        "n": len(errors),
        "error": round(np.exp(errors.abs().median()), 2),
        "stock_error": round(np.exp(errors.abs().groupby(_stocks()).median().median()), 2),
        "twofold": (errors.abs() <= np.log(2)).sum(),
        "beats_guess": (_with_guesses(answers) < _with_guesses([None] * len(answers))).sum(),
        "over_ages": [float(f"{ratio:.2g}") for ratio in np.exp(errors).sort_values()],
    }


def _method(told: str, name: str) -> dict[str, Any]:
    """A method's score, and how many of its own 95% intervals held the answer from ages."""
    found = [case.found[told][name] for case in _cases()]
    held = sum(
        one.low is not None and one.high is not None and one.low <= case.ages.ratio <= one.high
        for one, case in zip(found, _cases(), strict=True)
    )
    return _scored([one.m_over_k for one in found]) | {"held": held}


def _chosen(candidates: dict[str, list[Any]]) -> dict[str, Any]:
    """Give each stock the candidate that does best on the others, and score the result."""
    by_stock = pd.DataFrame({name: _with_guesses(found) for name, found in candidates.items()})
    best = pd.Series({stock: by_stock.drop(stock).mean().idxmin() for stock in by_stock.index})
    answers = [candidates[best[stock]][place] for place, stock in enumerate(_stocks())]
    return {
        "times_best": best.value_counts().sort_index().to_dict(),
        "error": _scored(answers)["error"],
        "each": {name: _scored(found)["error"] for name, found in candidates.items()},
    }


def _advised() -> pd.DataFrame:
    """A row for each leading answer, with Linf right and with it off either way."""
    rows = [
        (case.catch.stock, told, case.ages.ratio, one, found["likelihood"].flags)
        for case in _cases()
        for told, found in case.found.items()
        if TOLD[told] and (one := Advice.of(found["beverton_holt"], case.sample, None))
    ]
    table = pd.DataFrame(rows, columns=["stock", "told", "truth", "advice", "cautions"])
    return table.assign(error=np.abs(np.log([one.m_over_k for one in table.advice] / table.truth)))


def _factor(rows: pd.DataFrame) -> float:
    """The error that ``AIM`` of the answers do not exceed, with every stock counting alike."""
    weights = 1 / rows.groupby("stock").error.transform("size")
    return float(np.exp(np.quantile(rows.error, AIM, weights=weights, method="inverted_cdf")))


def _holds(rows: pd.DataFrame, ends: Callable[..., Any], factors: dict[str, float]) -> pd.Series:
    """Whether the range that ``ends`` gives each answer, by its stock's factor, holds the truth."""
    ranges = [ends(row.advice, factors[row.stock]) for row in rows.itertuples()]
    low, high = np.array([pair or (np.nan, np.nan) for pair in ranges]).T
    return (low <= rows.truth) & (rows.truth <= high)


def _foretold(rows: pd.DataFrame, warned: np.ndarray) -> dict[str, Any]:
    """The median errors with and without a warning; and their least ratio, less any one stock."""

    def errors(used: Any) -> np.ndarray:
        return np.exp([rows.error[used & side].median() for side in (warned, ~warned)])

    with_it, without = errors(True)
    least = min(np.divide(*errors(rows.stock != stock)) for stock in rows.stock.unique())
    found = {"share": warned.mean(), "with": with_it, "without": without, "least_ratio": least}
    return {name: round(value, 2) for name, value in found.items()}
