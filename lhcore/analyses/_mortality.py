"""Natural mortality for every row of a table of traits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from lhcore.analyses import _advice, _curves
from lhcore.analyses._animals import gaps, lacking, overlooked, traits_in_file
from lhcore.analyses._kinds import FISH
from lhcore.analyses._one_mortality import CROSS_CHECKS, Mortality, Request
from lhcore.analyses._report import (
    Assessment,
    Progress,
    Report,
    as_list,
    counted,
    footnotes,
    full_table,
    report,
    summary_table,
)
from lhcore.analyses._screening import screen
from lhcore.analyses._titles import distinct, told_apart
from lhcore.data.reading import Animal, Format, Source, read_traits
from lhcore.data.reading._options import listing
from lhcore.fitting._ranges import keys_of
from lhcore.fitting.rmax_uncertainty import given_mortality
from lhcore.mortality.estimators import ESTIMATORS, TRAITS, estimator_called
from lhcore.notes import Note, warnings_among

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ADVISED = _advice.rules_for(FISH)  # released notebooks import it
_ANSWER = dict.fromkeys(["mortality", "low", "high"], float)
_PLACE = dict.fromkeys(["length", "age"], float)
_SUMMARY = {"name": str, **_ANSWER, "method": str, "least": float, "most": float}
_MOST_PANELS = 6  # two rows of three; more animals than this are drawn a line each


def mortality(
    source: Source,
    *,
    method: str | Iterable[str] | None = None,
    recommended: bool = False,
    along: str | None = None,
    at: Sequence[float] | None = None,
    progress: Progress | None = None,
    **reading: Any,
) -> Report:
    """Natural mortality, per year, of each animal by every rule that its traits allow.

    Parameters
    ----------
    source
        A file or DataFrame with a row for each animal: a name, and any of
        `lhcore.mortality.TRAITS`, under their usual names and in any usual unit. A trait may be a
        range, as for `rmax`.
    method
        Keys of `lhcore.mortality.ESTIMATORS`, to run only those.
    recommended
        Keep only the rules that the book recommends.
    along
        ``"length"`` or ``"age"``, for M along each animal's growth curve instead. Unless a
        ``method`` is named, the recommended curve is ``charnov_2013_scaled``, whose mean over the
        adult ages is the advised M.
    at
        The lengths (cm) or ages (years) for ``along``; by default, from 0.16 to 0.99 Linf.
    progress
        Called with the number of rows done, and their total.
    **reading
        How the file is written, if it does not show: see `lhcore.data.reading.Format`.

    Returns
    -------
    Report
        Its table has ``name, method, mortality, low, high, recommended, note``, and with ``along``
        also ``length`` and ``age``. ``low`` and ``high`` are a 95% interval, where one is known.
        A name that repeats is numbered, as in ``cod (2)``. Its summary has the advised rule's
        answer, and the span of the best rules on maximum age and on growth.

    Examples
    --------
    >>> found = mortality(pd.DataFrame({"name": ["cod"], "tmax": [20]}), method="hamel_cope_2022")
    >>> found.table[["name", "mortality", "note"]].values.tolist()
    [['cod', 0.27, '0.27 is the median of the prior (the mean is 0.283)']]
    """
    request = Request(
        [estimator_called(name).name for name in as_list(method)], recommended, along, at
    )
    animals, read = read_traits(source, keys_of(TRAITS), Format(**reading), keys_of(CROSS_CHECKS))
    notes = _on_columns(animals[0], request, read.remarks)

    typed = [animal.name for animal in animals]
    names, titles = distinct(typed), told_apart(typed, [animal.labels for animal in animals])
    if names != typed:
        notes.append(Note("Names that repeat were numbered in the full table, to keep them apart"))
    rows = zip(counted(screen(animals), progress), names, titles, strict=True)
    found = [Mortality(row, name, title, request) for row, name, title in rows]

    doubts = warnings_among(notes)
    assessed = [one.assessment.doubted(doubts) for one in found]
    place = _PLACE if along else {}
    table = full_table(
        assessed, {"name": str, **place, "method": str, **_ANSWER, "recommended": bool}
    )
    summary = summary_table(assessed, _SUMMARY)
    failures = [one.failure for one in found if one.failure]
    notes += footnotes(assessed, closing=[*gaps(failures), *_own_mortality(found)])
    draw = partial(_draw, found, assessed, table, summary, along)
    return report(table, summary, notes, _sources(table, summary), draw)


def _on_columns(first: Animal, request: Request, read: list[Note]) -> list[Note]:
    """Refuse a file whose columns can give no answer; or add to the reader's notes on them."""
    have = traits_in_file(first)
    if all(rule.missing(have) for rule in ESTIMATORS.values()):
        raise lacking("no estimator can work from these columns: add max_age or k, say", read)
    if request.along and "k" not in have:
        raise lacking(f"M at {request.along} needs columns k and linf", read)
    notes = [*read, *overlooked(first, request.needed)]
    if "linf" in request.needed & have.keys() & first.assumed:
        notes.append(Note("Linf has no unit", ", so cm was assumed"))
    return notes


def _own_mortality(found: list[Mortality]) -> list[Note]:
    own = [
        f"{given_mortality(one.cross_checks):.3g} for '{one.title}'"
        for one in found
        if one.gives_own_mortality
    ]
    if not own:
        return []
    detail = (
        f"({listing(own, 3)}). The answers here come from the rules alone, so if that M was "
        "measured, prefer it, as lhcore rmax does"
    )
    return [Note("The file gives its own M", detail)]


def _sources(table: pd.DataFrame, summary: pd.DataFrame) -> list[str]:
    used = {*table.dropna(subset="mortality")["method"], *summary["method"]}
    if _curves.SCALED in used:
        used.add(_curves.SHAPE)
    return [rule.source for name, rule in ESTIMATORS.items() if name in used]


def _draw(
    found: list[Mortality],
    assessed: list[Assessment],
    table: pd.DataFrame,
    summary: pd.DataFrame,
    along: str | None,
    detail: bool,
) -> Figure:
    from lhcore.plots import mortality as plots

    if not (along or detail) and len(summary) > _MOST_PANELS:
        warned = [bool(one.warnings) for one in assessed]
        return plots.mortality_by_animal(summary.assign(warned=warned))
    drawn = [{"name": one.title, **vars(rate)} for one in found for rate in one.drawn]
    shown = table if detail or not drawn else pd.DataFrame(drawn)
    return plots.mortality_schedule(shown, along) if along else plots.compare_methods(shown)
