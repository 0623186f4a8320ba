"""What ``lengths`` leads with, and when it declines."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from lhcore import analyses
from lhcore.analyses import _one_sample
from lhcore.analyses._text import summary_cells
from lhcore.evidence import length_trial
from lhcore.lengths import simulate

FACTOR = length_trial.advice.stored()["factor"]


def catch(m_over_k=2, linf=50, n=1500, seed=0, **labels):
    fish = simulate(n, m_over_k, linf, 0.04 * linf, 0.3 * linf, 0.02 * linf, seed=seed)
    return pd.DataFrame(labels | {"length (cm)": fish.round(1)})


def test_the_lead_is_the_mean_length_formula_inside_the_measured_errors():
    fish = catch()
    report = analyses.lengths(fish, linf=50, lc=20)
    mean = fish["length (cm)"][fish["length (cm)"] >= 20].mean()
    least, ratio, most = ((linf - mean) / (mean - 20) for linf in (45, 50, 55))
    line = report.summary.squeeze()
    assert line[["m_over_k", "low", "high", "least", "most"]].tolist() == pytest.approx(
        [ratio, ratio / FACTOR, ratio * FACTOR, least, most]
    )
    assert line.note == "" and "likely range" in summary_cells(report.summary)
    row = report.table.query("method == 'beverton_holt'").squeeze()
    assert line.low < row.low < ratio < row.high < line.high


def test_without_linf_it_declines_says_what_to_look_up_and_keeps_every_row():
    report = analyses.lengths(catch())
    assert report.summary[["m_over_k", "low", "high"]].isna().all(axis=None)
    assert report.complete and "Warning" not in report.summary["note"].item()
    assert any("Look up" in note and "--linf" in note for note in report.notes)
    rows = report.table.dropna(subset=["m_over_k", "low", "high"])
    assert set(rows["method"]) == {"skewness", "likelihood", "powell_wetherall"}


def test_the_range_is_never_narrower_than_sampling_makes_it():
    hauls = [catch(ratio, n=200, haul=haul) for haul, ratio in enumerate([0.5, 6, 1])]
    report = analyses.lengths(pd.concat(hauls), linf=50, by="none")
    line, row = report.summary.squeeze(), report.table.iloc[-1]
    assert row.high > FACTOR * row.m_over_k and line.high == row.high


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"length": [21, 24, 26, 29, 33, 38]}, "too few fish"),
        ({"length": [20, 24, 28, 32], "catch_kg": [9.5, 6.2, 3.1, 1.4]}, "not counts"),
    ],
)
def test_no_range_without_a_sampling_interval(table, words):
    line = analyses.lengths(pd.DataFrame(table), linf=50, lc=18).summary.squeeze()
    assert line.m_over_k > 0 and np.isnan(line.low) and re.search(f"Warning.*{words}", line.note)


def test_fish_near_linf_are_warned_of_and_those_beyond_it_get_no_answer():
    fish = pd.DataFrame({"length (cm)": np.linspace(40, 50, 101)})  # the mean is 45
    lines = {x: analyses.lengths(fish, linf=x, lc=40).summary.squeeze() for x in (44, 49.9, 50.1)}
    assert np.isnan(lines[44].m_over_k) and "not below Linf" in lines[44].note
    assert "rests on Linf" in lines[49.9].note and lines[50.1].note == ""


def test_the_range_of_an_answer_that_rests_on_linf_allows_for_a_linf_that_is_too_short():
    survivors = np.linspace(0.001, 0.999, 2000)
    fish = pd.DataFrame({"length (cm)": 50 - 10 * survivors ** (1 / 1.5)})  # M/K is 1.5
    right, short = (analyses.lengths(fish, linf=x, lc=40).summary.squeeze() for x in (50, 45))
    assert right.high / right.m_over_k == pytest.approx(right.m_over_k / right.low)
    assert short.m_over_k < 0.3 and "rests on Linf" in short.note
    assert short.low < short.m_over_k < 1.5 < short.high


@pytest.mark.parametrize("linf", [{"Cod": 120, "herring": 30}, "cod=120, herring = 30"])
def test_each_species_can_have_its_own_linf(linf):
    kinds = {"cod": 120, "herring": 30, "ling": 150}
    fish = pd.concat(catch(linf=size, species=name, year=2020) for name, size in kinds.items())
    report = analyses.lengths(fish, linf=linf, by=["species", "year"])
    assert report.summary["m_over_k"].tolist() == pytest.approx([2, 2, np.nan], 0.15, nan_ok=True)
    assert report.complete and "without Linf" in report.summary["note"].iloc[2]


@pytest.mark.parametrize(
    ("linf", "words"),
    [("hake=90", "'hake', but the samples are 'cod'"), ("cod=long", "'long'"), ("cod=-1", "above")],
)
def test_a_bad_linf_is_named(linf, words):
    with pytest.raises(ValueError, match=words):
        analyses.lengths(catch(n=50, species="cod"), linf=linf)


def conflict_in(report):
    return next((note for note in report.notes if "conflict" in note), "")


@pytest.mark.parametrize("linf", [None, 50])
def test_only_unlike_samples_of_one_stock_conflict(linf):
    def notes(*parts):
        fish = pd.concat(
            catch(ratio, seed=seed, species=species, year=year)
            for seed, (species, year, ratio) in enumerate(parts)
        )
        return conflict_in(analyses.lengths(fish, linf=linf, by=["species", "year"]))

    assert not notes(("cod", 2020, 1), ("cod", 2021, 1), ("ling", 2020, 0.5))
    found = notes(("cod", 2020, 1), ("cod", 2021, 0.5), ("ling", 2020, 1))
    assert "'cod'" in found and found.endswith("--by species --cluster year.")


@pytest.mark.parametrize("linf", [None, 50])
def test_months_that_conflict_are_pooled_by_the_options_named(linf):
    path = Path(__file__).parents[1] / "cases" / "months_disagree.csv"
    assert "--by none --cluster columns" in conflict_in(analyses.lengths(path, linf=linf))
    pooled = analyses.lengths(path, linf=linf, by="none", cluster="columns")
    assert not conflict_in(pooled) and "within 8 clusters" in pooled.table["note"].iloc[-1]


def test_one_failure_costs_no_other_sample(monkeypatch):
    fit = _one_sample.estimate_all

    def fragile(sample, **known):
        if sample.n == 100:
            raise FloatingPointError("overflow")
        return fit(sample, **known)

    monkeypatch.setattr(_one_sample, "estimate_all", fragile)
    fish = pd.concat([catch(n=100, species="cod"), catch(n=200, species="ling")])
    report = analyses.lengths(fish, linf=50)
    assert report.summary["m_over_k"].notna().tolist() == [False, True]
    assert not report.complete and re.search("Sample 'cod'.*overflow", report.notes[-1])
    assert len(report.plot().axes) == 1


def test_the_plot_shows_the_leading_answer_and_no_other():
    report = analyses.lengths(catch(), linf=50)
    (axes,), line = report.plot().axes, report.summary.squeeze()
    assert f"M/K = {line.m_over_k:.2f} (likely {line.low:.2f} to" in axes.get_title("left")
    lc, mean, linf = (mark.get_xdata()[0] for mark in axes.lines)
    assert (linf - mean) / (mean - lc) == pytest.approx(line.m_over_k) and linf == 50
    (axes,) = analyses.lengths(catch()).plot().axes
    assert "without Linf" in axes.get_title("left") and not axes.lines
