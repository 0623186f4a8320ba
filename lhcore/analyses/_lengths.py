"""M/K for every sample in a table of lengths."""

from __future__ import annotations

import statistics
from collections.abc import Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from lhcore._arguments import non_negative, positive
from lhcore.analyses._one_sample import Catch, Known, assess, failed
from lhcore.analyses._plausible import LONG_FISH, judge
from lhcore.analyses._report import (
    LARGEST_SEED,
    Assessment,
    Progress,
    Report,
    as_list,
    check_whole,
    counted,
    footnotes,
    full_table,
    report,
    summary_table,
)
from lhcore.analyses._stocks import KnownLinf, conflicts
from lhcore.analyses._titles import distinct, sample_title
from lhcore.data.reading import Format, Lengths, Source, read_lengths
from lhcore.data.reading._options import listing, quoted
from lhcore.evidence import length_trial
from lhcore.notes import Note, as_sentences, warnings_among

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ANSWER = dict.fromkeys(["m_over_k", "low", "high"], float)
_TABLE = {"sample": str, "n": int, "skewness": float, "method": str, **_ANSWER, "linf": float}
_SUMMARY = {"sample": str, "n": int, **_ANSWER, "least": float, "most": float, "linf": float}
_HEINO = (
    "Heino, Boukal, Falkenhaug, Piatkowski, Porteiro and Sutton, "
    "Size structure, age-size dynamics and life history variation"
)
_SOURCES = {
    "skewness": [_HEINO],
    "likelihood": [_HEINO],
    "powell_wetherall": [
        "Powell 1979, Rapp. P.-v. Réun. Cons. Int. Explor. Mer 175:167",
        "Wetherall, Polovina and Ralston 1987, ICLARM Conf. Proc. 13:53",
    ],
    "beverton_holt": ["Beverton and Holt 1956, Rapp. P.-v. Réun. Cons. Int. Explor. Mer 140:67"],
}
_FISHED = Note("In a fished stock the ratio is Z/K", ", where Z includes the deaths from fishing")
_LOOK_UP = Note(
    "Lengths alone give no answer",
    "against the ages of real stocks, no method did clearly better than guessing "
    f"{length_trial.GUESS:g}. Look up the asymptotic length, Linf, in a growth study of this stock "
    "or a near one (FishBase lists them), and give it in cm: --linf 120, or "
    '--linf "cod=120, herring=30" for several. Your longest fish will not do in its place',
)
_FEWEST_YEARS = 3  # for a plot by year; two points show no trend


def lengths(
    source: Source,
    *,
    column: str | Iterable[str] | None = None,
    by: str | Iterable[str] | None = None,
    counts: str | Iterable[str] | None = None,
    cluster: str | None = None,
    measured: float | str | None = None,
    layout: str | None = None,
    unit: str | None = None,
    width: float | None = None,
    linf: float | str | Mapping[str, float] | None = None,
    linf_sd: float | None = None,
    l50: float | None = None,
    lw: float | None = None,
    lc: float | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    **reading: Any,
) -> Report:
    """M/K of each sample of lengths, given Linf. In a fished stock the ratio is Z/K.

    Parameters
    ----------
    source
        A file or DataFrame of raw lengths, or of class midpoints with counts; one sample or many.
    column, counts
        The columns of lengths (or classes), and of counts, by header or letter, if it is unclear.
    by
        The columns whose labels split the rows into samples. By default, any called sample, name,
        stock, species or taxon; ``"none"`` pools them.
    cluster
        The column of hauls, trips or years: fish that share its value are not independent, and
        the intervals allow for that. By default, one that plainly names hauls; or ``"none"``.
    measured
        How many fish were measured in each sample, or the column that says so, if the counts have
        been raised. Without it, counts that look raised get no interval.
    layout
        ``"raw"`` or ``"binned"``, if it is unclear.
    unit
        Of lengths whose header gives none; cm by default.
    width
        Of the classes that raw lengths are put in, in cm.
    linf
        The asymptotic length in cm, without which the summary has no answer. For several stocks,
        give each under a label that its samples have: ``{"cod": 120, "herring": 30}``, or
        ``"cod=120, herring=30"``.
    linf_sd, l50, lw, lc
        What else is known of growth and the gear, in cm, as for
        `lhcore.fitting.lengths.estimate_all`.
    seed
        Fixes the bootstrap.
    progress
        Called with the number of samples done, and their total.
    **reading
        How the file is written, if it does not show: see `lhcore.data.reading.Format`.

    Returns
    -------
    Report
        Its summary has Beverton and Holt's answer, which came closest to that from ages in real
        stocks. ``low`` and ``high`` are its *likely range*, whose width comes from the errors made
        there; ``least`` and ``most`` are the answers if Linf is 10% shorter and longer. Its table
        has ``sample, n, skewness, method, m_over_k, low, high, linf, note``, with a row and a 95%
        sampling interval for each method, and for each solution of the skewness method. Its plot
        is of M/K by year if three years or more have an answer, and otherwise of the catches.

    Examples
    --------
    >>> fish = pd.DataFrame({"length": [31, 33, 34, 36, 38, 39, 41, 44, 47, 52, 58, 66]})
    >>> lengths(fish, linf=80, lc=30).table["method"].tolist()
    ['skewness', 'likelihood', 'powell_wetherall', 'beverton_holt']
    """
    check_whole("seed", seed, 0, LARGEST_SEED)
    asymptotes = KnownLinf(linf)
    for name, value in {"linf_sd": linf_sd, "l50": l50, "lw": lw, "lc": lc}.items():
        if value is not None:
            non_negative(name, value)
    if width is not None:
        positive("width", width)
    samples, read = read_lengths(
        source,
        Format(**reading),
        column=as_list(column),
        by=as_list(by),
        counts=as_list(counts),
        cluster=cluster,
        measured=measured,
        layout=layout,
        unit=unit,
    )
    notes = [*read.remarks, *_on_options(samples, width, asymptotes.common)]
    doubts = warnings_among(read.remarks)
    linfs = asymptotes.of(samples)
    titles = distinct(sample_title(one, samples) or one.name for one in samples)

    assessed, catches = [], []
    for one, title, own in zip(counted(samples, progress), titles, linfs, strict=True):
        try:
            catch = Catch.of(one, title, Known(width, own, linf_sd, l50, lw, lc, int(seed)))
            assessment = assess(catch)
            catches.append(catch)
        except Exception as error:  # whatever stops one sample, the others are still answered
            assessment = failed(one, title, error)
        assessed.append(assessment.doubted(doubts))

    table, summary = full_table(assessed, _TABLE, as_sentences), summary_table(assessed, _SUMMARY)
    notes += footnotes(assessed, _closing(catches, lacks_linf=None in linfs))
    used = table.dropna(subset="m_over_k")["method"].unique()
    cite = [source for name in used for source in _SOURCES[name]]
    return report(table, summary, notes, cite, partial(_draw, samples, catches, assessed, summary))


def _on_options(samples: list[Lengths], width: float | None, linf: float | None) -> list[Note]:
    """Notes on options, given or not, that may not do what was meant."""
    notes = []
    if width is not None and samples[0].counts is not None:
        notes.append(Note("The lengths are in classes already", ", so --width was ignored"))
    if samples[0].unit_assumed:
        longest = statistics.median(one.lengths.max(initial=0) for one in samples)
        notes += judge((LONG_FISH,), longest=longest)
    if linf is not None and len(samples) > 1:
        notes.append(Note(f"The one Linf, {linf:g} cm, was used for every sample"))
    return notes


def _closing(catches: list[Catch], lacks_linf: bool) -> list[Note]:
    """What holds for the samples together."""
    notes = [*_on_sizes(catches), _FISHED]
    if lacks_linf:
        notes.append(_LOOK_UP)
    if any(catch.advice for catch in catches):
        notes.append(_how_sure())
    return notes + conflicts({catch.given: catch.compared for catch in catches})


def _on_sizes(catches: list[Catch]) -> list[Note]:
    """Say where ``n`` is not the number of fish that were measured."""
    notes = []
    if effective := [quoted(catch.title) for catch in catches if catch.sample.effective]:
        detail = (
            "counts that were raised unequally are worth fewer fish than were measured. The full "
            "table gives both numbers"
        )
        notes.append(Note(f"For {listing(effective, 3)}, n is an effective size", detail))
    if weighted := [quoted(catch.title) for catch in catches if catch.sample.weighted]:
        gist = f"For {listing(weighted, 3)}, n is the total of the amounts given"
        notes.append(Note(gist, ", and not a number of fish measured"))
    return notes


def _how_sure() -> Note:
    trial = length_trial.advice.stored()
    held = trial["held"]
    return Note(
        "The answer is Beverton and Holt's",
        f". Its likely range is a factor of {trial['factor']:.1f} either way, or the sampling "
        f"interval where that is wider. In {trial['n']} real catches such a range held the answer "
        f"from ages {held['linf']['samples']:.0%} of the time with Linf from the same fish, and "
        f"{held['linf_low']['samples']:.0%} with Linf 10% too low",
    )


def _draw(
    samples: list[Lengths],
    catches: list[Catch],
    assessed: list[Assessment],
    summary: pd.DataFrame,
    detail: bool,
) -> Figure:
    from lhcore.plots.lengths import Panel, plot_by_year, plot_catches

    if not catches:
        raise ValueError("there is no sample to draw")
    dated = summary.assign(
        year=[one.year for one in samples],
        stock=[sample_title(one, samples, dated=False) for one in samples],
        warned=[bool(one.warnings) for one in assessed],
    )
    if not detail and dated.dropna(subset="m_over_k")["year"].nunique() >= _FEWEST_YEARS:
        return plot_by_year(dated.astype({"year": float}))
    warnings = {one.title: one.warnings for one in assessed}
    panels = [
        Panel(one.title, one.sample, one.advice, one.likely, one.reason.gist, warnings[one.title])
        for one in catches
    ]
    return plot_catches(panels, unit=None if samples[0].unit_assumed else "cm")
