"""What the tables say about biomass and mortality across a whole community of sizes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from lhcore import data
from lhcore.evidence import binned, fitted, summary
from lhcore.fitting.regression import Regression, power_law, regress

if TYPE_CHECKING:
    import pandas as pd

GROUPS = ("fish", "invertebrate")
# Above ten tonnes, in g, Hatton's table holds only whales.
_WHALES = 1e7


def size_classes() -> pd.DataFrame:
    """``mass`` and ``biomass`` of each tenfold class in the upper ocean, all groups together."""
    return data.load("hatton").groupby("mass", as_index=False)[["biomass"]].sum()


def records(group: str) -> pd.DataFrame:
    """McCoy and Gillooly's records of one group, with mortality adjusted by the fit to them.

    ``at_15_degrees`` takes out the effect of temperature, and ``at_1_gram`` that of mass.
    """
    rows = _records(group)
    slope = _fit(rows).coefficients
    return rows.assign(
        at_15_degrees=rows["mortality"] * np.exp(slope["warming"] * (1.5 - rows["warming"])),
        at_1_gram=rows["mortality"] * np.exp(-slope["exponent"] * rows["log_mass"]),
    )


@summary("hatton")
def spectrum() -> dict[str, Any]:
    """Biomass in a class against body mass; ``within_two`` counts the classes near the median."""
    rows = size_classes()
    smaller = rows[rows["mass"] < _WHALES]
    return {
        **fitted(power_law(rows["mass"], rows["biomass"])),
        "without_whales": fitted(power_law(smaller["mass"], smaller["biomass"])),
        "within_two": (rows["biomass"] / rows["biomass"].median()).between(0.5, 2).sum(),
        "bins": binned(rows, "mass", "biomass"),
    }


@summary("mccoy")
def mortality() -> dict[str, Any]:
    """Log mortality against log mass, and against ``warming`` in steps of 10 °C."""
    found = {}
    for group in GROUPS:
        rows = records(group)
        found[group] = {
            **fitted(_fit(rows)),
            "by_species": fitted(_fit(rows.groupby("species").mean(numeric_only=True))),
            "by_mass": binned(rows, "mass", "at_15_degrees"),
            "by_temperature": binned(rows, "temperature", "at_1_gram", bins=5, log=False),
        }
    return {"n": sum(one["n"] for one in found.values()), **found}


@summary("then")
def in_step() -> dict[str, Any]:
    """Whether mortality keeps in step with growth, where both were measured in the same fish.

    The logarithms of M, K and M/K are each fitted to ``warming``, in steps of 10 °C, and to the
    logarithm of asymptotic ``mass``, taken as length cubed. Each species counts once.
    """
    rows = data.load("then").dropna(subset=["mortality", "k", "linf", "temperature"])
    logs = np.log(rows[["mortality", "k", "linf"]]).assign(warming=rows["temperature"] / 10)
    species = logs.groupby(rows["species"]).mean().eval("ratio = mortality - k")
    return {
        rate: fitted(regress(species[rate], warming=species["warming"], mass=3 * species["linf"]))
        for rate in ("mortality", "k", "ratio")
    }


def _records(group: str) -> pd.DataFrame:
    rows = data.load("mccoy")
    rows = rows[rows["group"] == group]
    return rows.assign(
        log_mass=np.log(rows["mass"]),
        log_mortality=np.log(rows["mortality"]),
        warming=rows["temperature"] / 10,
    )


def _fit(rows: pd.DataFrame) -> Regression:
    return regress(rows["log_mortality"], exponent=rows["log_mass"], warming=rows["warming"])
