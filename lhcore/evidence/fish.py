"""What the tables say about fish: growth, mortality, maturity and eggs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from lhcore import data, growth, mortality
from lhcore.evidence import binned, fitted, quartiles, summary
from lhcore.fitting.natural_mortality import score
from lhcore.fitting.phylogeny import pgls
from lhcore.fitting.regression import power_law, regress

if TYPE_CHECKING:
    import pandas as pd

_SHAPE = 0.01  # g per cm³, for stocks that come with no mass
_ADULT, _SMALL = 0.65, (0.15, 0.3)  # of the asymptotic length
_ENOUGH_FEMALES = 10  # for a species to have a slope of its own
_RESAMPLES = 2000  # leaves 50 beyond each end of a 95% interval


def stocks() -> pd.DataFrame:
    """The stocks of Then et al. that have a growth curve, with their ``production``, A."""
    return _with_production(data.load("then"))


def estimates() -> pd.DataFrame:
    """Gislason's estimates, with ``relative`` (L/Linf), ``ratio`` (M/K), the mortality
    ``predicted`` by equation 3, and ``error``, which is observed over predicted.
    """
    rows = data.load("gislason")
    predicted = mortality.mortality_at_length(rows.length, rows.linf, rows.k)
    return rows.assign(
        relative=rows.length / rows.linf,
        ratio=rows.mortality / rows.k,
        predicted=predicted,
        error=rows.mortality / predicted,
    )


def species() -> pd.DataFrame:
    """FishBase's ``linf``, ``relative`` length at maturity and ``ratio`` M/K, for each species.

    A ratio is taken within a record, and then averaged geometrically over a species' records.
    """
    rows = data.load("fishbase")
    rows = rows.assign(relative=rows.length_at_maturity / rows.linf, ratio=rows.mortality / rows.k)
    families = rows.groupby("species").family.first()
    return _typical(rows, "linf", "relative", "ratio").join(families).reset_index()


def females() -> pd.DataFrame:
    """Barneche's weighed females; ``relative_mass`` and ``relative_eggs`` are over the geometric
    means of each one's species.
    """
    rows = data.load("barneche").dropna(subset="mass")
    typical = _typical(rows, "mass", "eggs")
    return rows.assign(
        relative_mass=rows.mass / rows.species.map(typical.mass),
        relative_eggs=rows.eggs / rows.species.map(typical.eggs),
    )


def typical_females() -> pd.DataFrame:
    """The geometric mean ``mass`` and ``eggs`` of each species in `females`."""
    return _typical(females(), "mass", "eggs").reset_index()


@summary("then")
def growth_and_mortality() -> dict[str, Any]:
    """K against asymptotic length, and adult mortality against both, over stocks."""
    rows = stocks()
    return {
        "k_on_linf": fitted(power_law(rows.linf, rows.k)),
        "k_bins": binned(rows, "linf", "k"),
        "on_k": fitted(power_law(rows.k, rows.mortality)),
        "k_on_mortality": fitted(power_law(rows.mortality, rows.k)),
        "on_linf": fitted(power_law(rows.linf, rows.mortality)),
        "ratio": quartiles(rows.mortality / rows.k),
        "mortality_bins": binned(rows, "k", "mortality"),
        "production_bins": binned(rows, "mortality", "production"),
    }


@summary("then", "fish_tree")
def ancestry() -> dict[str, Any]:
    """The exponent of mortality on K over the species in the tree, without it and with it."""
    logs, tree = np.log(_typical(stocks(), "mortality", "k")), data.load("fish_tree")
    return {
        "ordinary": fitted(pgls(tree, logs.index, logs.mortality, k=logs.k, signal=0)),
        "phylogenetic": fitted(pgls(tree, logs.index, logs.mortality, k=logs.k)),
    }


@summary("gislason", digits=4)  # the ledger asks whether these are within 1% of the paper's
def mortality_rule() -> dict[str, Any]:
    """The regressions behind equations 1 and 3, and how far the estimates lie from the rule."""
    rows = estimates()
    logs = np.log(rows.drop(columns="temperature"))
    adults, small = logs[rows.relative > _ADULT], logs[rows.relative.between(*_SMALL)]
    lengths = {"length": logs.length, "linf": logs.linf}
    rule = regress(logs.mortality, predicted=logs.predicted)
    return {
        "separate": fitted(regress(logs.ratio, **lengths)),
        "leftover": fitted(regress(logs.ratio, relative=logs.relative, linf=logs.linf)),
        "warmth": fitted(regress(logs.ratio, **lengths, cold=1 / (rows.temperature + 273.15))),
        "common": fitted(regress(logs.ratio, relative=logs.relative)),
        "adults": fitted(regress(adults.ratio, relative=adults.relative)),
        "small": fitted(regress(small.error)),
        "rule": fitted(rule),
        "explained": {
            "separate": _explained(logs.ratio, logs[["length", "linf"]], of=logs.mortality),
            "common": _explained(logs.ratio, logs[["relative"]], of=logs.mortality),
            "ratio": _explained(logs.ratio, logs[["relative"]], of=logs.ratio),
            "rule": _explained(logs.mortality, logs[["predicted"]], of=logs.mortality),
        },
        "within_two": rows.error.between(0.5, 2).mean(),
        "error_sd": logs.error.std(),
        "within_curves": _within_curves(logs),
        "ratio_bins": binned(rows, "relative", "ratio"),
        "predicted_bins": binned(rows, "predicted", "mortality"),
        "error_bins": binned(rows, "relative", "error"),
    }


@summary("gislason")
def normality() -> dict[str, Any]:
    """Shapiro and Wilk's test of the residuals of ln M on the logarithm of equation 3."""
    from scipy.stats import shapiro  # slow to import, and needed nowhere else here

    rows = estimates()
    return {
        "n": len(rows),
        "p": shapiro(power_law(rows.predicted, rows.mortality).residuals).pvalue,
    }


@summary("then", digits=4)  # pages show the exponentials of these
def scores() -> dict[str, Any]:
    """How well each rule for fish predicts mortality; any length is two-thirds of Linf."""
    rows = data.load("then")
    table = score(rows.assign(length=2 / 3 * rows.linf)).set_index("method").sort_index()
    table = table[~table.taxa.isin(["molluscs", "cetaceans"])]
    return table[["n", "inputs", "bias", "rmse", "within_two", "in_sample"]].to_dict("index")


@summary("fishbase")
def maturity() -> dict[str, Any]:
    """Length at maturity over asymptotic length, and M/K, over species."""
    rows, records = species(), data.load("fishbase").query("family == 'Clupeidae'")
    return {
        "relative": quartiles(rows.relative),
        "herrings": quartiles(rows.relative[rows.family == "Clupeidae"]),
        "herring_records": quartiles(records.length_at_maturity / records.linf),
        "ratio": quartiles(rows.ratio),
        "on_linf": fitted(power_law(rows.linf, rows.relative)),
        "linf_bins": binned(rows, "linf", "relative"),
        "on_ratio": fitted(power_law(rows.ratio, rows.relative)),
        "ratio_bins": binned(rows, "ratio", "relative"),
    }


@summary("gunderson")
def adults() -> dict[str, Any]:
    """Age at maturity and the gonads' share of mass, against adult mortality, over stocks."""
    rows = data.load("gunderson")
    lifetime = rows.gsi / rows.mortality
    return {
        "alpha_m": quartiles(rows.age_at_maturity * rows.mortality),
        "age_on_mortality": fitted(power_law(rows.mortality, rows.age_at_maturity)),
        "age_bins": binned(rows, "mortality", "age_at_maturity"),
        "lifetime_effort": quartiles(lifetime),
        "lifetime_on_linf": fitted(power_law(rows.linf, lifetime)),
        "mortality_on_effort": fitted(power_law(rows.gsi, rows.mortality)),
        "effort_on_mortality": fitted(power_law(rows.mortality, rows.gsi)),
        "effort_bins": binned(rows, "mortality", "gsi"),
    }


@summary("barneche", "fishbase")
def fecundity() -> dict[str, Any]:
    """The exponent of egg number on mass, within species and among them.

    ``within`` averages the exponents of the well-sampled species, so that its interval allows
    for their differences; ``pooled`` is the one exponent that best fits every female.
    ``corrected`` divides each species' eggs by its A, from FishBase's growth curves.
    """
    rows, typical = females(), typical_females()
    exponents = [
        power_law(group.mass, group.eggs).coefficients["exponent"]
        for _, group in rows.groupby("species")
        if len(group) >= _ENOUGH_FEMALES
    ]
    pooled = power_law(rows.relative_mass, rows.relative_eggs)
    heights = _typical(_with_production(data.load("fishbase")), "production").production
    return {
        "within": {"n": len(exponents), **fitted(regress(exponents))["intercept"]},
        "pooled": {"n": pooled.n, "value": pooled.coefficients["exponent"]},
        "within_bins": binned(rows, "relative_mass", "relative_eggs", bins=12),
        "among": fitted(power_law(typical.mass, typical.eggs)),
        "corrected": fitted(power_law(typical.mass, typical.eggs / typical.species.map(heights))),
        "among_bins": binned(typical, "mass", "eggs"),
    }


def _with_production(table: pd.DataFrame) -> pd.DataFrame:
    rows = table.dropna(subset=["linf", "k"])
    return rows.assign(production=growth.production_coefficient(_SHAPE * rows.linf**3, rows.k))


def _typical(rows: pd.DataFrame, *columns: str) -> pd.DataFrame:
    """The geometric mean of some columns for each species."""
    return np.exp(np.log(rows[list(columns)]).groupby(rows.species).mean())


def _explained(y: pd.Series, predictors: pd.DataFrame, of: pd.Series) -> dict[str, float]:
    """The share of the variance ``of`` a quantity that a fit leaves out of its residuals, with a
    95% interval from resampling the rows.
    """
    n = len(y)
    picks = np.vstack([np.arange(n), np.random.default_rng(1).integers(n, size=(_RESAMPLES, n))])
    design = np.column_stack([np.ones(n), predictors])[picks]
    response = y.to_numpy()[picks, None]
    across = design.swapaxes(1, 2)
    residuals = response - design @ np.linalg.solve(across @ design, across @ response)
    shares = 1 - residuals[..., 0].var(axis=1) / of.to_numpy()[picks].var(axis=1)
    low, high = np.quantile(shares[1:], [0.025, 0.975])
    return {"value": shares[0], "low": low, "high": high}


def _within_curves(logs: pd.DataFrame) -> dict[str, Any]:
    """The exponent of length when each growth curve with several lengths has its own intercept."""
    several = logs[logs.groupby(["linf", "k"]).length.transform("nunique") > 1]
    curves = several.groupby(["linf", "k"]).ngroup()
    own = {f"curve{i}": curves == i for i in range(1, curves.max() + 1)}
    fit = fitted(regress(several.mortality, length=several.length, **own))
    return {"n": fit["n"], "curves": curves.nunique(), **fit["length"]}
