"""What the compilations say about mammals, in the terms of the production model."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from lhcore import data, mammals
from lhcore.evidence import binned, fitted, quartiles, summary
from lhcore.evidence._mammal_rows import (
    by_study,
    compiled,
    mammal_traits,
    model_traits,
    on_tree,
    wild_species,
)
from lhcore.fitting.phylogeny import pgls
from lhcore.fitting.regression import power_law, regress
from lhcore.fitting.relatives import allometry

if TYPE_CHECKING:
    import pandas as pd

_RANKS = ("order", "family", "genus", "species")
_LARGE_FAMILY = 15  # species, for a family to have a slope of its own
_PRODUCTS = ("alpha", "alpha_m", "alpha_b", "alpha_z")
# Ernest's table does not separate these apes from their nearest relatives.
_APES = {
    "gorilla": ("Gorilla beringei", "Gorilla gorilla"),
    "orangutan": ("Pongo abelii", "Pongo pygmaeus"),
    "chimpanzee": ("Pan troglodytes", "Pan troglodytes"),
}


def across_orders(name: str, trait: str) -> dict[str, Any]:
    """A trait's ordinary exponent on mass, with an interval from resampling whole orders."""
    rows = mammal_traits(name)
    fit = allometry(rows["mass"], rows[trait], groups=rows["order"])
    low, high = fit.exponent_interval
    return {"n": fit.n, "value": fit.exponent, "low": low, "high": high}


def _sample(name: str, trait: str) -> pd.DataFrame:
    """The rows from which a trait is summarised.

    COMADRE's species are so few that two summaries which differed by one would give it away. So
    all keep to the species in the tree, and the products keep to those that have all of them.
    """
    rows = mammal_traits(name)
    if name != "comadre":
        return rows
    return on_tree(rows).dropna(subset=_PRODUCTS if trait in _PRODUCTS else trait)


def both_fits(rows: pd.DataFrame, trait: str) -> dict[str, Any]:
    """A column's power law in mass, ``ordinary`` and on the ``tree``, for the same species."""
    rows = on_tree(rows).dropna(subset=["mass", trait])
    logs = np.log(rows.set_index("species")[["mass", trait]]).groupby("species").mean()
    tree = data.load("mammal_tree")
    return {
        "ordinary": fitted(regress(logs[trait], exponent=logs["mass"])),
        "tree": fitted(pgls(tree, logs.index, logs[trait], exponent=logs["mass"])),
    }


def trend(rows: pd.DataFrame, trait: str) -> dict[str, Any]:
    """A column's quartiles, its ``bins`` by mass, and `both_fits`."""
    return quartiles(rows[trait]) | {"bins": binned(rows, "mass", trait)} | both_fits(rows, trait)


def on_the_tree(name: str, trait: str) -> dict[str, Any]:
    """`both_fits` for a trait of a published table."""
    return both_fits(_sample(name, trait), trait)


@summary("ernest", "comadre", "mammal_tree")
def scaling() -> dict[str, Any]:
    """The traits that the scaling laws speak of, against adult mass."""
    found = {}
    sources = {"alpha": "ernest", "b": "ernest", "M": "comadre", "delta": "ernest"}
    for trait, name in sources.items():
        rows = _sample(name, trait)
        found[trait] = {
            "table": name,
            "bins": binned(rows, "mass", trait),
            "fit": fitted(power_law(rows["mass"], rows[trait])),
        }
    return found | {
        "orders": {trait: across_orders("ernest", trait) for trait in ("alpha", "b", "output")}
    }


@summary("ernest", "anage", "hutchings", "comadre", "mammal_tree")
def exponents() -> dict[str, Any]:
    """`on_the_tree` for the tables and traits that the pages read, as in ``"ernest alpha"``."""
    tested = {
        "ernest": "age alpha b delta output alpha_b",
        "anage": "alpha b",
        "comadre": "M alpha alpha_m alpha_b alpha_z",
        "hutchings": "M alpha_m",
    }
    return {
        f"{name} {trait}": on_the_tree(name, trait)
        for name, traits in tested.items()
        for trait in traits.split()
    }


@summary("ernest", "mammal_tree")
def same_species() -> dict[str, Any]:
    """Slopes that chapter 6 sets beside others, each fitted to the species of its partner.

    ``age`` is for the species that have ``alpha``; ``b`` and ``delta`` for those with ``output``.
    """
    rows = mammal_traits("ernest")
    partners = {"age": "alpha", "b": "output", "delta": "output"}
    return {trait: both_fits(rows.dropna(subset=other), trait) for trait, other in partners.items()}


def in_the_tree() -> pd.DataFrame:
    """Those of Ernest's mammals that have a mass, an age and a place in the tree."""
    return on_tree(mammal_traits("ernest").dropna(subset=["mass", "age"]))


@summary("ernest", "mammal_tree")
def ancestry() -> dict[str, Any]:
    """Age at first reproduction against mass, within large families and at each rank.

    A rank's slope compares its members within the rank above. The ordinary slope is the mean of
    the four, weighted by each rank's ``share`` of the variance in log mass.
    """
    rows = in_the_tree()
    rows = rows.assign(genus=rows["species"].str.split().str[0])
    x, y = np.log(rows["mass"]), np.log(rows["age"])
    ranks, above = {}, x.mean()
    for depth, rank in enumerate(_RANKS, start=1):
        means = x.groupby([rows[name] for name in _RANKS[:depth]]).transform("mean")
        step, above = means - above, means
        ranks[rank] = {"slope": step @ y / (step @ step), "share": step.var() / x.var()}
    families = {
        family: {"n": len(u), "slope": regress(y[u.index], x=u).coefficients["x"]}
        | {"mass": np.exp(u.mean()), "age": np.exp(y[u.index].mean()), "spread": np.exp(u.std())}
        for family, u in x.groupby(rows["family"])
        if len(u) >= _LARGE_FAMILY
    }
    return {"n": len(rows), "ranks": ranks, "families": families}


def breeders() -> pd.DataFrame:
    """Those of Ernest's mammals that have a mass, an ``alpha_b`` and a place in the tree."""
    return on_tree(mammal_traits("ernest").dropna(subset=["mass", "alpha_b"]))


@summary("ernest", "mammal_tree")
def breeding() -> dict[str, Any]:
    """The `trend` of age at maturity, of fecundity and of their product, in the `breeders`."""
    rows = breeders()
    return {trait: trend(rows, trait) for trait in ("alpha", "b", "alpha_b")}


@summary("ernest", "anage", "hutchings", "comadre", "mammal_tree")
def invariants() -> dict[str, Any]:
    """Age at maturity and its three products, keyed as in `exponents`, for downloaded notebooks.

    All but Ernest's ``alpha_b`` join tables. `breeding` and `lhcore.evidence.wild_mammals.trends`
    take both factors of a product from one source.
    """
    tested = [("comadre", trait) for trait in _PRODUCTS]
    found = {}
    for name, trait in [*tested, ("hutchings", "alpha_m"), ("ernest", "alpha_b")]:
        rows = _sample(name, trait)
        found[f"{name} {trait}"] = quartiles(rows[trait]) | {"bins": binned(rows, "mass", trait)}
    return found


@summary("ernest", "comadre")
def wild() -> dict[str, Any]:
    """Alpha M from Ernest's ages and COMADRE's mortality, which downloaded notebooks read.

    It is no test of equation 10: age and mortality come from different populations, and the
    entries describe different sets of species. `lhcore.evidence.wild_mammals.level` is the test.
    """
    matrices = data.load("comadre")
    rows = wild_species(matrices)
    traits = model_traits(rows)
    both = traits.dropna(subset=["alpha_m", "delta"])
    predicted = mammals.invariants(both["delta"], offspring_cost=1).alpha_m
    closed = model_traits(wild_species(matrices[~matrices["open_ended"]]))
    return {
        "seen": quartiles(both["alpha_m"]),
        "predicted": quartiles(predicted),
        "ratio": quartiles(both["alpha_m"] / predicted),
        "bins": binned(both, "delta", "alpha_m"),
        "on_predicted": fitted(power_law(predicted, both["alpha_m"])),
        "all": quartiles(traits["alpha_m"]),
        "from_birth": quartiles(traits["age"] * traits["M"]),
        "own_ages": quartiles((rows["wild_age"] - rows["weaning_age"]) * traits["M"]),
        "closed": quartiles(closed["alpha_m"]),
        "with_r": quartiles(traits["alpha"] * (traits["M"] + rows["r"])),
    }


@summary("ernest", "anage", "comadre")
def apes() -> dict[str, Any]:
    """Alpha M and alpha (M + r) in three wild apes; and humans over the other apes of AnAge.

    Each wild ape is one study, and ``n`` counts their matrices. Intervals are Student's, across
    the few species.
    """
    matrices = data.load("comadre").query("family == 'Hominidae'")
    matrices = matrices.dropna(subset="age_at_first_reproduction")
    names, relatives = (list(column) for column in zip(*_APES.values(), strict=True))
    lives = by_study(matrices).set_index("species").loc[names].set_axis(list(_APES))
    kin = compiled("ernest").set_index("species").loc[relatives].set_axis(list(_APES))
    alpha = lives["wild_age"] - kin["weaning_age"]
    alpha_m = alpha * lives["mortality"]
    anage = mammal_traits("anage").query("family == 'Hominidae'").set_index("species")
    others = anage.drop("Homo sapiens")
    return {
        "n": len(matrices),
        "alpha_m": alpha_m.to_dict(),
        "with_r": (alpha_m + alpha * lives["r"]).to_dict(),
        "typical": geometric_mean(alpha_m),
        "delta": kin["delta"].mean(),
        "human": {
            trait: geometric_mean(anage[trait]["Homo sapiens"] / others[trait])
            for trait in ("alpha", "alpha_b")
        },
    }


def geometric_mean(values: pd.Series) -> dict[str, float]:
    """The geometric mean, with its 95% interval."""
    fit = regress(np.log(values))
    numbers = np.exp([fit.coefficients["intercept"], *fit.intervals["intercept"]])
    return dict(zip(("value", "low", "high"), numbers, strict=True))
