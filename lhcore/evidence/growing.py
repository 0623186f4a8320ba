"""The ratios and eggs of real fish, taken so that they can be set beside a model fish."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from lhcore import data
from lhcore.evidence import binned, fish, fitted, quartiles, summary
from lhcore.fitting.regression import power_law

if TYPE_CHECKING:
    import pandas as pd

_HIGHEST_K = np.log(1.5)  # per year: the most that `allocation.growth_coefficient` can give
_PEERS = (0.15, 0.6)  # per year: a fourfold range round the mortality of chapter 16's fish


def lengths() -> pd.DataFrame:
    """The ``mortality`` and ``relative`` length at maturity of FishBase's species.

    Each is a geometric mean over a species' records, which need not be the same for both.
    """
    rows = data.load("fishbase").set_index("species")
    rows = rows.assign(relative=rows.length_at_maturity / rows.linf)[["mortality", "relative"]]
    return np.exp(np.log(rows).groupby("species").mean()).dropna()


def rates() -> pd.DataFrame:
    """The stocks of Then et al., with their ``ratio`` M/K."""
    return data.load("then").dropna(subset="k").eval("ratio = mortality / k")


def ages() -> pd.DataFrame:
    """Gunderson's stocks, with the ``product`` of age at maturity and mortality."""
    return data.load("gunderson").eval("product = age_at_maturity * mortality")


@summary("fishbase", "then", "gunderson")
def ratios() -> dict[str, Any]:
    """Each ratio in bins of mortality, and the power law of the first."""
    species = lengths()
    return {
        "relative": binned(species, "mortality", "relative", bins=6),
        "ratio": binned(rates(), "mortality", "ratio", bins=6),
        "product": binned(ages(), "mortality", "product", bins=2),
        "relative_on_mortality": fitted(power_law(species.mortality, species.relative)),
    }


@summary("fishbase", "then", "gunderson")
def peers() -> dict[str, Any]:
    """Each ratio among the fish whose mortality lies in ``range``, and two facts about all fish.

    ``multiplier`` is ``M W ** (1/3) / A`` at maturity, species by species, with A from the growth
    curve. ``fast`` is the share of Then's stocks whose K exceeds ln 1.5, which is the most that
    `lhcore.allocation.growth_coefficient` can give.
    """
    tables = {"relative": lengths(), "ratio": rates(), "product": ages()}
    species = fish.species()
    return {
        "range": _PEERS,
        **{
            key: quartiles(rows[key][rows.mortality.between(*_PEERS)])
            for key, rows in tables.items()
        },
        "multiplier": quartiles(species.relative * species.ratio / 3),
        "fast": (tables["ratio"].k > _HIGHEST_K).mean(),
    }


@summary("barneche", "fishbase")
def eggs_where_production_is_known() -> dict[str, Any]:
    """Egg number on mass, not divided by A, over just the species that have a growth curve."""
    curves = data.load("fishbase").dropna(subset=["linf", "k"])
    typical = fish.typical_females()
    known = typical[typical.species.isin(curves.species)]
    return fitted(power_law(known.mass, known.eggs))
