"""One sample of lengths: every method's answer, the one to lead with, and how far to trust it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from lhcore.analyses._plausible import LENGTH_CHECKS, judge
from lhcore.analyses._report import Assessment, Row
from lhcore.data._as_sample import as_sample
from lhcore.data.reading import Lengths
from lhcore.evidence import length_trial
from lhcore.fitting._ranges import Range
from lhcore.fitting.lengths import Estimate, LengthSample, estimate_all
from lhcore.fitting.lengths._advice import Advice
from lhcore.fitting.lengths._all import full_selection
from lhcore.fitting.lengths._estimate import EMPTY
from lhcore.notes import Note, as_sentences, warning, warnings_among

_NO_LINF = Note("No answer without Linf")
_RESTS_ON_LINF = warning(
    "the answer rests on Linf",
    ", since the mean length from Lc up is within a tenth of it; such answers were often far "
    "too low in real stocks, so the likely range reaches higher than usual",
)
_TOO_FEW = warning("too few fish for a range")
_GIVE_MEASURED = (
    "; for an interval and a test of fit, say how many fish were measured, with --measured "
    "(masses cannot stand for counts)"
)
# A large survey takes a few giants beyond this quantile, which are no sign that Linf is too short.
_ALL_BUT_GIANTS = 0.99
_SMALLEST_GROUP = 0.02  # as a share of the fish: a few strays are no group
_MOST_STRAYS = 10  # that are named in one sample, as the reader names ten bad cells of a column


class Known(NamedTuple):
    """What the user says of one sample, as `lhcore.analyses.lengths` explains it."""

    width: float | None
    linf: float | None
    linf_sd: float | None
    l50: float | None
    lw: float | None
    lc: float | None
    seed: int


@dataclass(frozen=True)
class Catch:
    """A sample as the file gave it and in classes, with what each method made of it.

    ``lead`` is Beverton and Holt's estimate, or None without Linf; and ``advice`` is None unless
    that has a value.
    """

    title: str
    given: Lengths
    sample: LengthSample
    linf: float | None
    estimates: list[Estimate]
    lead: Estimate | None
    advice: Advice | None

    @classmethod
    def of(cls, given: Lengths, title: str, known: Known) -> Catch:
        """Fit every method."""
        width, linf, linf_sd, l50, lw, lc, seed = known
        sample = as_sample(given, width)
        estimates = estimate_all(
            sample, linf=linf, linf_sd=linf_sd, l50=l50, lw=lw, lc=lc, seed=seed
        )
        lead = next((one for one in estimates if one.method == "beverton_holt"), None)
        advice = Advice.of(lead, sample, full_selection(lc, l50, lw)) if lead else None
        return cls(title, given, sample, linf, estimates, lead, advice)

    @property
    def compared(self) -> Estimate:
        """The estimate to set beside other samples'. Even skewness shows unlike catches."""
        return self.lead or self.estimates[0]

    @property
    def likely(self) -> Range | None:
        """The likely range of the leading answer, if it has one."""
        if self.advice is None:
            return None
        return self.advice.likely_range(_factor())

    @property
    def reason(self) -> Note:
        """Why there is no leading answer, if there is none."""
        if self.lead:
            return self.lead.remarks[0]
        return _NO_LINF if self.sample.n else EMPTY


@cache
def _factor() -> float:
    """By how many times the leading answer may be out, as measured in real stocks."""
    return length_trial.advice.stored()["factor"]


def assess(catch: Catch) -> Assessment:
    """The sample's rows, line and notes."""
    sample, advice = catch.sample, catch.advice
    n = int(sample.n) if float(sample.n).is_integer() else sample.n
    shared = {"sample": catch.given.name, "n": n, "skewness": sample.skewness}
    rows = [Row(shared | vars(one), _remarks(catch, one)) for one in catch.estimates]
    line: dict[str, float] = {"n": n}
    if advice:
        line |= {"m_over_k": advice.m_over_k, "linf": advice.linf}
        line["least"], line["most"] = advice.span
    if likely := catch.likely:
        line["low"], line["high"] = likely
    warnings = _warnings(catch)
    return Assessment(
        catch.title,
        catch.given.labels,
        rows,
        line,
        aside="" if advice else catch.reason.clause,
        warnings=warnings,
        footnotes=[*warnings, *_left_out(catch)],
    )


def failed(given: Lengths, title: str, error: Exception) -> Assessment:
    """The row, line and note of a sample that could not be fitted."""
    why = Note(str(error) if isinstance(error, ValueError) else f"the fit failed ({error!r})")
    row = Row({"sample": given.name, "method": ""}, [why])
    footnote = replace(why, about=f"Sample '{given.name}'", left_out=True)
    return Assessment(title, given.labels, [row], aside=why.clause, footnotes=[footnote])


def _remarks(catch: Catch, estimate: Estimate) -> list[Note]:
    """An estimate's notes, after the warnings that come from what fish and files are like."""
    return [*_doubts(catch, estimate.m_over_k, estimate.linf or catch.linf), *estimate.remarks]


def _warnings(catch: Catch) -> list[Note]:
    """Those for the summary line, which are of the input or foretell a large error."""
    if catch.lead is None:
        return [*_doubts(catch, None, None), *warnings_among(catch.sample.remarks)]
    warnings = warnings_among(_remarks(catch, catch.lead))
    if catch.advice and catch.advice.rests_on_linf:
        warnings.append(_RESTS_ON_LINF)
    if catch.advice and not (catch.likely or catch.sample.weighted):
        warnings.append(_TOO_FEW)
    return warnings


def _doubts(catch: Catch, ratio: float | None, linf: float | None) -> list[Note]:
    """The first check that the answer fails, since the rest would follow from it; raised counts."""
    sample = catch.sample
    if not sample.n:
        return []
    linf = linf or math.nan
    longest = float(np.clip(linf, sample._quantile(_ALL_BUT_GIANTS), sample.midpoints[-1]))
    doubts = judge(
        LENGTH_CHECKS,
        m_over_k=ratio or math.nan,
        linf=linf,
        longest=math.nan if sample.plus_group else longest,
        spacing=_spacing(sample),
    )[:1]
    if raised := catch.given.raised_note:
        doubts.append(warning(raised.gist, raised.detail + _GIVE_MEASURED))
    return doubts


def _spacing(sample: LengthSample) -> float:
    """How many times longer the upper group of fish is, where the logs of length divide best."""
    filled = sample.counts > 0
    share, logs = sample.counts[filled] / sample.counts.sum(), np.log(sample.midpoints[filled])
    below, moment = share.cumsum()[:-1], (share * (logs - share @ logs)).cumsum()[:-1]
    gaps = -moment / np.maximum(below * (1 - below), _SMALLEST_GROUP)
    return math.exp(gaps[np.argmax(-moment * gaps)]) if len(gaps) else math.nan


def _left_out(catch: Catch) -> list[Note]:
    """Name the stray lengths, and the sample itself if no method has a value."""
    about = f"Sample '{catch.given.name}'"
    places = catch.given.locate(catch.sample.strays)
    notes = [
        Note(f"{place} lies far from all the other lengths", ", and was left out", about=about)
        for place in places[:_MOST_STRAYS]
    ]
    if (unnamed := len(places) - _MOST_STRAYS) > 0:
        notes.append(Note(f"So were {unnamed:,} more in sample '{catch.given.name}'"))
    if all(one.m_over_k is None for one in catch.estimates):
        why = as_sentences(_remarks(catch, catch.compared))
        notes.append(Note("it has no estimate", f". {why}", about=about))
    return [replace(note, left_out=True) for note in notes]
