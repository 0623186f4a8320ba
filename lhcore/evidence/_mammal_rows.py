"""The rows of the tables on mammals, in the terms of the production model."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lhcore import data

if TYPE_CHECKING:
    import pandas as pd


def mammal_traits(name: str) -> pd.DataFrame:
    """The mammals of a published table, in the terms of the production model.

    The columns are ``order, family, species, mass, weaning_mass, delta, alpha, b, M, z``, the
    invariants ``alpha_z, alpha_m, alpha_b``, ``output`` (``b`` times weaning mass) and ``age``,
    with NaN for what the table lacks. ``age`` is that of maturity from birth; ``alpha`` counts
    from weaning, and is missing unless it is positive. No table measures ``z``: it is the
    juvenile mortality that would make ``R0 = 1``, and is missing if none would.

    Only ``"comadre"`` and ``"hutchings"`` have ``M``. The first takes every other trait from
    ``"ernest"``, so its products join different populations; `field_studies` does not. The second
    says nothing of weaning, so that age and ``delta`` come from ``"ernest"``, or failing that
    from ``"anage"``.
    """
    rows = wild_species(data.load(name)) if name == "comadre" else compiled(name)
    if name == "hutchings":
        ernest, anage = (compiled(other).set_index("species") for other in ("ernest", "anage"))
        weaning = ["weaning_age", "delta"]
        rows = rows.join(ernest[weaning].combine_first(anage[weaning]), on="species")
    return model_traits(rows)


def model_traits(rows: pd.DataFrame) -> pd.DataFrame:
    """The columns of `mammal_traits`, from those of `compiled` or `wild_species`."""
    rows = rows.reindex(columns=rows.columns.union(["mortality", "weaning_mass"]))
    alpha = rows["age_at_maturity"] - rows["weaning_age"]
    alpha, b, m = alpha.where(alpha > 0), rows["fecundity"], rows["mortality"]
    alpha_z = np.log(b / m).where(b > m)
    return rows[["order", "family", "species", "mass", "weaning_mass", "delta"]].assign(
        alpha=alpha,
        b=b,
        output=b * rows["weaning_mass"],
        M=m,
        z=alpha_z / alpha,
        alpha_z=alpha_z,
        alpha_m=alpha * m,
        alpha_b=alpha * b,
        age=rows["age_at_maturity"],
    )


def compiled(name: str) -> pd.DataFrame:
    """The mammals of Ernest's table, AnAge or the Hutchings table, under one set of names."""
    rows = data.load(name)
    if name == "hutchings":
        return rows[rows["group"] == "mammal"].rename(columns={"max_mass": "mass"})
    if name == "anage":
        rows = rows[rows["taxon_class"] == "Mammalia"]
    return rows.rename(columns={"age_at_first_reproduction": "age_at_maturity"}).assign(
        fecundity=rows["litter_size"] * rows["litters_per_year"] / 2,
        delta=rows["weaning_mass"] / rows["mass"],
    )


def by_study(matrices: pd.DataFrame) -> pd.DataFrame:
    """``species, mortality, r, wild_age, open_ended``: a row for each study, over its matrices.

    ``mortality`` is the constant rate that would give adults the same expectation of life. A
    study whose adults never die is left out.
    """
    studies = (
        matrices.assign(deaths=1 / matrices["adult_years"])
        .groupby(["species", "study"])
        .agg(
            deaths=("deaths", "mean"),
            r=("rate_of_increase", "mean"),
            wild_age=("age_at_first_reproduction", "median"),
            open_ended=("open_ended", "any"),
        )
        .query("1e-6 < deaths < 1")
        .reset_index("species")
    )
    return studies.assign(mortality=-np.log1p(-studies.pop("deaths")))


def by_species(matrices: pd.DataFrame) -> pd.DataFrame:
    """The median ``mortality``, ``r`` and ``wild_age`` of each species' studies."""
    return by_study(matrices).groupby("species")[["mortality", "r", "wild_age"]].median()


def wild_species(matrices: pd.DataFrame) -> pd.DataFrame:
    """Those of Ernest's mammals that have matrices, with the columns of `by_species`."""
    return compiled("ernest").join(by_species(_renamed(matrices)), on="species", how="inner")


def field_studies() -> pd.DataFrame:
    """A row for each study in COMADRE that gives both an age at first birth and a mortality.

    ``alpha``, ``mortality`` and ``r`` are the study's own. Only ``mass``, ``weaning_age``,
    ``delta`` and ``max_age``, which no matrix holds, come from Ernest's table.
    """
    borrowed = compiled("ernest")[["species", "mass", "weaning_age", "delta", "max_age"]]
    studies = by_study(_renamed(data.load("comadre"))).merge(borrowed, on="species")
    studies = studies.assign(alpha=studies["wild_age"] - studies["weaning_age"])
    return studies.dropna(subset=["alpha", "mass"])


def on_tree(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows whose species has a place in the family tree."""
    return rows[rows["species"].isin(data.load("mammal_tree")["species"])]


def _renamed(matrices: pd.DataFrame) -> pd.DataFrame:
    """Where Ernest does not know a species by its present name, try that of the study."""
    known = matrices["species"].isin(data.load("ernest")["species"])
    older = matrices["study"].str.split().str[:2].str.join(" ")
    return matrices.assign(species=matrices["species"].where(known, older))
