"""The maximum rate of increase for every row of a table of species."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from lhcore.analyses import _advice
from lhcore.analyses._animals import (
    Failure,
    as_warning,
    gaps,
    lacking,
    left_out_together,
    overlooked,
    traits_in_file,
)
from lhcore.analyses._conflicts import conflicts
from lhcore.analyses._kinds import FISH, FISHES, kind_of
from lhcore.analyses._plausible import MANY_SMALL_YOUNG, MANY_YOUNG, RMAX_CHECKS, judge
from lhcore.analyses._report import (
    LARGEST_SEED,
    Assessment,
    Progress,
    Report,
    Row,
    check_whole,
    counted,
    footnotes,
    full_table,
    report,
    summary_table,
)
from lhcore.analyses._screening import Screened, screen
from lhcore.analyses._titles import told_apart
from lhcore.data.reading import Animal, Format, Source, read_traits
from lhcore.fitting._ranges import keys_of
from lhcore.fitting.rmax_uncertainty import (
    ADULT_DEATHS,
    JUVENILE_DEATHS,
    MAX_DRAWS,
    RmaxEstimate,
    daughters,
    simulate_rmax,
    with_remarks,
)
from lhcore.mortality.estimators import ESTIMATORS, Estimator, estimator_called
from lhcore.notes import Note, warning, warnings_among

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BIRTHS = ("fecundity", "litter_size", "breeding_interval")
_TRAITS = ("age_at_maturity", "max_age", *ADULT_DEATHS, *_BIRTHS, *JUVENILE_DEATHS)
_ANSWER = dict.fromkeys(["rmax", "low", "high"], float)
_TABLE = {
    "name": str,
    **_ANSWER,
    "probability_negative": float,
    "mortality": float,
    "method": str,
    "driver": str,
    "driver_share": float,
}
_SUMMARY = {"name": str, **_ANSWER, "least": float, "most": float, "mortality": float}
# A change in r_max smaller than this share is lost in the doubt about M.
_NOTABLE = 0.1
# No shark comes near this r_max, so a fish that passes it has small young.
_FASTER_THAN_SHARKS = 1
_OUTLIVED = warning(
    "r_max counts on females older than max_age",
    "the equation has no greatest age, so any female that survives goes on breeding, and stopping "
    "them at max_age lowers r_max by more than a tenth",
)
_NOT_A_LIMIT = Note(
    "Fishing or hunting all ages at the rate r_max is the edge of extinction",
    ", and not a limit to aim for. In the logistic model, the greatest sustainable yield comes at "
    "half that rate",
)
_PARDO = (
    "Pardo, Kindsvater, Reynolds and Dulvy 2016, Can. J. Fish. Aquat. Sci. 73:1159, "
    "doi:10.1139/cjfas-2016-0069"
)


def rmax(
    source: Source,
    *,
    method: str = "average_lifespan",
    draws: int = 10_000,
    seed: int = 0,
    progress: Progress | None = None,
    **reading: Any,
) -> Report:
    """The r_max, per year, of each species, with the uncertainty that its ranges of traits give.

    Parameters
    ----------
    source
        A file or DataFrame with a row for each species: a name; ``age_at_maturity``; ``max_age``,
        ``mortality`` or ``adult_survival``; ``fecundity`` (daughters a year), or ``litter_size``
        with ``breeding_interval``. Any trait ``X`` may be a range, in columns ``X_low`` and
        ``X_high`` or typed as ``8-12``.
    method
        The key in `lhcore.mortality.ESTIMATORS` of the rule for M, where a row does not give it.
    draws, seed
        Of the Monte Carlo draws for each species; at most a million.
    progress
        Called with the number of rows done, and their total.
    **reading
        How the file is written, if it does not show: see `lhcore.data.reading.Format`.

    Returns
    -------
    Report
        Its table has ``name, rmax, low, high, probability_negative, mortality, method, driver,
        driver_share, note``, as `lhcore.fitting.rmax_uncertainty.RmaxEstimate` explains them.
        Its summary adds the span of the answer across the rules for M, for fish and sharks.

    Examples
    --------
    >>> import pandas as pd
    >>> ray = pd.DataFrame({"name": ["ray"], "amat": [10], "tmax": [12], "fecundity": [0.1]})
    >>> rmax(ray).table["rmax"].round(5).tolist()
    [-0.03315]
    """
    check_whole("draws", draws, 1, MAX_DRAWS)
    check_whole("seed", seed, 0, LARGEST_SEED)
    rule = estimator_called(method)
    wanted = dict.fromkeys(keys_of([*_TRAITS, *rule.inputs]))
    animals, read = read_traits(source, wanted, Format(**reading))
    notes = [*read.remarks, *overlooked(animals[0], wanted)]
    notes += _on_columns(animals[0], rule, notes)
    doubts = warnings_among(notes)

    assessed, failures, estimates = [], [], []
    titles = told_apart([animal.name for animal in animals], [animal.labels for animal in animals])
    for row, title in zip(counted(screen(animals), progress), titles, strict=True):
        try:
            estimate = simulate_rmax(row.traits, method, int(draws), int(seed))
        except ValueError as error:
            failures.append(Failure(row, error, _needed(row, rule)))
            blank = {"name": row.animal.name, "method": "", "driver": ""}
            assessed.append(failures[-1].assessment(title, blank).doubted(doubts))
            continue
        if kind_of(row.animal) not in (None, *FISHES):  # the rival rules are for fish
            estimate = replace(estimate, by_rule={})
        assessed.append(_assessment(row, title, estimate, rule).doubted(doubts))
        estimates.append((title, with_remarks(estimate, assessed[-1].rows[0].remarks)))

    rules = _rules_used(estimate for _, estimate in estimates)
    closing = [*gaps(failures), *(_closing(method, rules) if estimates else [])]
    # Pardo et al.'s own rule for M needs no second citation.
    cite = [_PARDO, *(ESTIMATORS[name].source for name in rules if name != "average_lifespan")]
    table, summary = full_table(assessed, _TABLE), summary_table(assessed, _SUMMARY)
    notes += footnotes(assessed, closing)
    return report(table, summary, notes, cite, partial(_draw, estimates))


def _on_columns(first: Animal, rule: Estimator, read: list[Note]) -> list[Note]:
    """Refuse a file whose columns can give no answer; or say what is assumed of them."""
    have = traits_in_file(first).keys()
    if "age_at_maturity" not in have:
        raise lacking("r_max needs a column age_at_maturity", read)
    if have.isdisjoint(ADULT_DEATHS) and (missing := rule.missing(traits_in_file(first))):
        instead = f"{' and '.join(missing)} for {rule.name}"
        raise lacking(f"r_max needs a column adult_survival or mortality, or {instead}", read)
    if "fecundity" not in have and not {"litter_size", "breeding_interval"} <= have:
        raise lacking("r_max needs a column fecundity, or litter_size with breeding_interval", read)
    notes = []
    if have.isdisjoint(JUVENILE_DEATHS):
        said = "With no column survival_to_maturity, juveniles are taken to die as adults do"
        notes.append(Note(said))
    if "fecundity" in have:
        notes.append(Note("Fecundity is taken as daughters a year"))
    return notes


def _needed(row: Screened, rule: Estimator) -> set[str]:
    """The traits that the answer uses, or would have used had they not been left out."""
    makes_needless = {
        "mortality": {"adult_survival", "max_age", *rule.inputs},
        "adult_survival": {"max_age", *rule.inputs},
        "fecundity": {"litter_size", "breeding_interval"},
        "survival_to_maturity": {"yearly_juvenile_survival"},
    }
    needed = {*_TRAITS, *rule.inputs}
    for given in row.centre.keys() & makes_needless:
        needed -= makes_needless[given]
    return needed | {"age_at_maturity"}


def _assessment(row: Screened, title: str, estimate: RmaxEstimate, rule: Estimator) -> Assessment:
    """The row, line and notes of a species that has an answer."""
    needed, kind = _needed(row, rule), kind_of(row.animal)
    doubts = [*row.warnings_on(needed), *_beyond_the_model(row, kind or FISH, estimate)]
    twice_given = list(conflicts(row.centre))
    doubts += warnings_among(twice_given)
    caveats = [note for note in twice_given if not note.warning]
    remarks = list(estimate.remarks)
    if estimate.method != "given":
        doubts += map(_with_remedy, _advice.misfit(rule, kind or FISH))
        if kind is None:
            caveats.append(_advice.FISH_ASSUMED)
        if advised := _advised_instead(row, kind or FISH, rule):
            remarks.append(advised)
            if rule.name == "average_lifespan":
                caveats.append(_advice.WHY_THEY_DIFFER)
    warnings = [*doubts, *warnings_among(estimate.remarks)]
    if finite := _finite_life(estimate):
        warnings.append(_OUTLIVED)
        remarks.append(replace(_OUTLIVED, detail=f"{_OUTLIVED.detail} ({finite})"))
    span = _span(estimate)
    if span:
        remarks.append(_across_rules(estimate))

    reasons = row.reasons(needed)
    cells = vars(estimate) | {
        "name": row.animal.name,
        "driver": estimate.driver or "",
        "driver_share": max(estimate.shares.values(), default=None),
    }
    return Assessment(
        title,
        row.animal.labels,
        [Row(cells, [*(as_warning([why]) for why in reasons), *doubts, *remarks])],
        line=cells | span,
        aside=finite,
        warnings=[*row.lost(needed), *warnings],
        footnotes=[*caveats, *warnings, *left_out_together(reasons)],
    )


def _with_remedy(misfit: Note) -> Note:
    return replace(
        misfit, detail=f"{misfit.detail}. Give its mortality or adult_survival if you can"
    )


def _beyond_the_model(row: Screened, kind: str, estimate: RmaxEstimate) -> list[Note]:
    """Any reasons why the yearly equation cannot mean what it says."""
    known, rate = row.centre, estimate.rmax
    young = MANY_YOUNG if kind in FISHES and rate <= _FASTER_THAN_SHARKS else MANY_SMALL_YOUNG
    checks = RMAX_CHECKS if known.keys() & JUVENILE_DEATHS else (young, *RMAX_CHECKS)
    # One brood a year is what the equation describes, however early the first one comes.
    quick = known["age_at_maturity"] if known.get("breeding_interval", 0) < 1 else math.nan
    return judge(checks, fecundity=float(daughters(known)), age_at_maturity=quick, rmax=rate)


def _finite_life(found: RmaxEstimate) -> str:
    """The rate if none breeds after the maximum age, where that is notably lower."""
    if found.finite_life is None or found.rmax - found.finite_life <= _NOTABLE * abs(found.rmax):
        return ""
    return f"{found.finite_life:.3g} if none outlives max_age"


def _advised_instead(row: Screened, kind: str, rule: Estimator) -> Note | None:
    """What the mortality command would advise from its maximum age, if that is another rule."""
    advised = ESTIMATORS[_advice.rules_for(kind)[0]]
    if advised is rule or advised.missing(row.centre):
        return None
    rate = advised.evaluate(row.centre)
    return Note(f"the mortality command advises M = {rate:.3g}", f"({advised.name})")


def _span(found: RmaxEstimate) -> dict[str, float]:
    rates = found.by_rule.values()
    return {"least": min(rates), "most": max(rates)} if len(rates) > 1 else {}


def _across_rules(found: RmaxEstimate) -> Note:
    gist = "r_max runs from {least:.3g} to {most:.3g} across the rules for M".format(**_span(found))
    rates = ", ".join(f"{rate:.3g} by {name}" for name, rate in found.by_rule.items())
    return Note(gist, f"({rates})")


def _rules_used(estimates: Iterable[RmaxEstimate]) -> list[str]:
    names = dict.fromkeys(name for one in estimates for name in (one.method, *one.by_rule))
    return [name for name in names if name != "given"]


def _closing(method: str, rules: list[str]) -> list[Note]:
    """What holds for every answer."""
    if not rules:
        return [_NOT_A_LIMIT]
    detail = ". The interval reflects only your ranges of traits, and not the error in M"
    if len(rules) > 1:
        detail += f". The span is across {', '.join(rules)}"
    return [_NOT_A_LIMIT, Note(f"Where M is not given it is estimated by {method}", detail)]


def _draw(estimates: list[tuple[str, RmaxEstimate]], detail: bool) -> Figure:
    """There is one plot of r_max, with ``detail`` or without."""
    from lhcore.plots.rmax import rmax_by_species

    return rmax_by_species(estimates)
