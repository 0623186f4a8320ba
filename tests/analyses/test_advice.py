"""The advised M is the one that real stocks support, and the two commands tell one story."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad

from lhcore import analyses, data, demography
from lhcore.analyses._advice import rules_for
from lhcore.analyses._kinds import FISH, SHARKS
from lhcore.evidence import rules
from lhcore.mortality import ESTIMATORS

PETREL = {"name": "petrel", "amat": 7, "tmax": 45, "fecundity": 0.35}


def run(analysis, *rows, **options):
    return analysis(pd.DataFrame(rows), **options)


def test_the_starred_rules_include_those_that_score_best():
    assert all(
        ESTIMATORS[name].recommended for name in (*rules_for(FISH)[:2], rules_for(SHARKS)[0])
    )
    assert not ESTIMATORS["then_2015_max_age"].recommended


@pytest.mark.parametrize("name", rules.FORMS)
def test_refitting_to_every_stock_gives_the_published_rule(tables, name):
    rule = ESTIMATORS[name]
    stocks = data.load("then").dropna(subset=list(rule.inputs)).query("mortality < 40")
    # An exponent printed to two places is up to 0.005 out, which makes 3% at an Linf of 300 cm.
    assert rules.refitted(rule, stocks)(stocks) == pytest.approx(rule.evaluate(stocks), rel=0.03)


def test_every_rule_fitted_to_thens_table_is_refitted():
    assert set(rules.FORMS) == {name for name, x in ESTIMATORS.items() if x.fitted_to == "then"}


def test_a_species_has_no_say_in_its_own_estimate():
    # M times age is 2, 2 and 8, so the fit to the other two species is 4, 4 and 2.
    stocks = pd.DataFrame({"species": [*"abc"], "max_age": 10, "mortality": [0.2, 0.2, 0.8]})
    errors = rules.errors(ESTIMATORS["hamel_cope_2022"], stocks.assign(table="then"))
    assert np.exp(errors).tolist() == pytest.approx([2, 2, 1 / 4])


@pytest.mark.parametrize("traits", [["max_age"], ["k", "linf"]])
@pytest.mark.parametrize("part", ["table == 'then'", "table == 'fishbase'", "shark"])
def test_the_interval_holds_the_observed_mortality(tables, traits, part):
    stocks = rules.stocks().query(part).dropna(subset=traits)
    classes = np.where(stocks["shark"], "Chondrichthyes", "Teleostei")
    lines = analyses.mortality(stocks[traits].assign(id="a", Class=classes)).summary
    observed = stocks["mortality"].to_numpy()
    assert ((lines["low"] <= observed) & (observed <= lines["high"])).mean() > 0.9
    assert 0.8 < (lines["mortality"] / observed).median() < 1.2


def test_a_shark_is_warned_exactly_when_she_could_not_replace_herself():
    path = data.example_path("sharks")
    report = analyses.mortality(path)
    (method,) = set(report.summary["method"])
    rates = analyses.rmax(path, method=method).summary
    assert rates["mortality"].tolist() == pytest.approx(report.summary["mortality"].tolist())
    warned = report.summary["note"].str.contains("Warning: too high for its breeding")
    assert warned.tolist() == (rates["rmax"] < 0).tolist() and 0 < warned.sum() < len(warned)


def test_the_limit_on_the_line_just_breaks_even():
    line = run(analyses.mortality, {"name": "ray", "amat": 1, "tmax": 5, "fecundity": 1}).summary
    assert line["note"].item().startswith(f"At most {math.log(2):.3g}.")  # 1 = p (b + 1)


def test_both_commands_say_why_they_differ_and_only_when_they_do():
    ray = {"name": "ray", "amat": 8, "tmax": 30, "fecundity": 3}
    for analysis in (analyses.mortality, analyses.rmax):
        assert "differ about M" in " ".join(run(analysis, ray).notes)
        assert "differ about M" not in " ".join(run(analysis, ray | {"M": 0.1}).notes)
        same = run(analysis, ray, method="dureuil_froese_2021")
        assert "differ about M" not in " ".join(same.notes)
    assert "advises M = 0.14 " in run(analyses.rmax, ray).table["note"].item()
    assert "its own M (0.105" in " ".join(run(analyses.mortality, ray | {"Sa": 0.9}).notes)


@pytest.mark.parametrize(
    "extra",
    [{"fecundity": 8, "interval": 2}, {"Fecundity (eggs)": 1e6}, {"M": 0.2, "mortality": 0.3}]
    + [{"M": "high?"}, {"M": -999}, {"M": 20}, {"litter size": "2-", "interval": 0}],
    ids=str,
)
def test_a_trait_that_is_only_a_check_never_costs_the_answer(extra):
    cod = {"name": "cod", "amat": 4, "tmax": 20}
    report = run(analyses.mortality, cod | extra)
    assert report.complete and report.summary.equals(run(analyses.mortality, cod).summary)


@pytest.mark.parametrize(
    ("traits", "ages"),
    [
        ({"tmax": 12, "amat": 2}, (2, 12)),
        ({"tmax": 12}, (-0.5 + math.log(3) / 0.4, 12)),
        ({}, (-0.5 + math.log(3) / 0.4, -0.5 + math.log(100) / 0.4)),
    ],
)
def test_as_many_survive_the_scaled_curve_as_the_advised_rate(traits, ages):
    fish = {"name": "cod", "k": 0.4, "linf": 60, "t0": -0.5} | traits
    (line,) = run(analyses.mortality, fish).summary.itertuples()
    curve = run(analyses.mortality, fish, along="age", at=[1, 5], recommended=True).table

    def shape(age):
        return (1 - math.exp(-0.4 * (age + 0.5))) ** -1.5

    height = line.mortality * (ages[1] - ages[0]) / quad(shape, *ages)[0]
    expected = [height * shape(1), height * shape(5)]
    assert curve["mortality"].tolist() == pytest.approx(expected, rel=1e-5)
    assert (curve["high"] / curve["mortality"]).tolist() == pytest.approx(
        [line.high / line.mortality] * 2
    )


@pytest.mark.parametrize(
    "survival",
    [{"adult_survival": 0.9}, {"Sa": 0.9}, {"Annual adult survival (%)": 90}, {"S_adult": "0.9"}],
    ids=str,
)
def test_adult_survival_is_a_mortality(survival):
    report = run(analyses.rmax, PETREL | survival)
    growth = max(np.linalg.eigvals(demography.leslie_matrix(7, 0.35, -math.log(0.9))).real)
    assert report.table["rmax"].item() == pytest.approx(math.log(growth))
    assert report.summary["note"].item() == "" and report.table["method"].item() == "given"


def test_a_range_of_survival_gives_the_interval():
    # With maturity at one year, r = ln(p (b + 1)).
    row = {"amat": 1, "fecundity": 1, "adult_survival": "0.6-1"}
    (line,) = run(analyses.rmax, row, draws=100_000).table.itertuples()
    expected = np.log([1.6, 2 * 0.61, 2 * 0.99])
    assert [line.rmax, line.low, line.high] == pytest.approx(expected, abs=2e-3)


def test_an_unknown_column_of_survival_is_offered_the_meanings_that_fit():
    def offered(header):
        notes = " ".join(run(analyses.rmax, PETREL | {header: 0.9}).notes)
        return [f"{header}={x}" in notes for x in ("adult_survival", "survival_to_maturity")]

    assert offered("survival") == [True, True]
    assert offered("survival of breeding adults") == [True, False]
    assert offered("chick survival") == [False, True]


@pytest.mark.parametrize("max_age", [6, 10, 14, 30])
def test_a_finite_life_is_mentioned_if_it_costs_over_a_tenth(max_age):
    row = {"amat": 4, "tmax": max_age, "M": 0.1, "fecundity": 0.5}
    (line,) = run(analyses.rmax, row).summary.itertuples()
    births = [0.5 * math.exp(-0.1 * age) * (age >= 4) for age in range(1, max_age + 1)]
    finite = math.log(max(abs(np.roots([-1, *births]))))  # Euler and Lotka's polynomial
    said = f"{finite:.3g} if none outlives max_age" in line.note
    assert said == (finite < 0.9 * line.rmax) == ("Warning" in line.note)


def test_a_rule_that_was_asked_for_keeps_its_row_and_reason_when_it_has_no_value():
    table = run(analyses.mortality, {"amat": 30}, method="rikhter_efanov_1976").table
    assert "negative for later maturity" in table.set_index("method")["note"]["rikhter_efanov_1976"]


def test_rmax_is_not_offered_as_a_limit_to_aim_for():
    assert "edge of extinction" in " ".join(run(analyses.rmax, PETREL).notes)


@pytest.mark.parametrize("analysis", [analyses.mortality, analyses.rmax])
def test_many_rows_that_lack_traits_are_counted(analysis):
    report = run(analysis, PETREL, *({"name": f"bird {n}"} for n in range(20)))
    assert report.notes[-2].startswith("Row 3") and report.notes[-1].startswith("19 more rows")
    assert not report.complete and len(report.summary) == 21
