"""Models that explain a catch differently, and how far they move the answer.

The bars are not chi-squared limits, since a twist that is absent has no place. They were set by
simulation, so that all the warnings together fall on under a tenth of sound catches.
"""

import numpy as np

from lhcore._arguments import FloatArray
from lhcore.notes import Note, warning

from ._estimate import RANGE, Rival
from ._multinomial import LINF, PLACE, RATIO, SIZE, SPREAD, Fit, Multinomial, Twist

_BARS = {"plain": np.inf, "free Linf": 6, "dome": 6, "extra mortality": 7.5, "lopsided gear": 5}
_LEAST_MOVE = 0.08  # in ln(m/k); answers closer than this are taken to agree
_ROUGHLY = 0.01  # of deviance
# A dome under a given Linf passes for fish that hardly vary, so that sign lowers its bar.
_NARROW, _LOW_BAR = 0.06, 1.0
# Under a free Linf, extra mortality passes for fish that vary widely about a small Linf.
_USUAL, _WIDE, _WIDE_BAR = 0.1, 0.14, 0.7


def rivals(model: Multinomial, plain: Fit, low: float, high: float) -> tuple[Rival, ...]:
    """Return the plain fit, whose interval is given, and its rivals.

    One is rejected if another beats it by that other's bar, and gives an answer that differs by
    more than a standard error, which is a quarter of the interval.
    """
    x = plain[1]
    fits: dict[str, tuple[Fit, Twist]] = {"plain": (plain, None)}
    if model.linf is not None:
        freed = (model.best(at, free_linf=True, within=_ROUGHLY) for at in (x, model.guess(2)))
        fits["free Linf"] = min(freed, key=lambda fit: fit[0]), None
    early, late = model.twists["extra mortality"][0, 0], model.twists["dome"][0, 0]
    starts: dict[Twist, list[tuple[float, float]]] = {
        "dome": [(0.9, np.log(0.1)), (1.2, np.log(0.1))],
        "extra mortality": [(early + 0.05, 0.3), (late, 0.3)],
        "lopsided gear": [(model.quantiles[0] - 0.02, -4.3)],
    }
    for twist, places in starts.items():
        tried = (model.best(np.r_[x, at], twist=twist, within=_ROUGHLY) for at in places)
        fits[str(twist)] = min(tried, key=lambda fit: fit[0]), twist

    gains = {name: _gain(model, plain, *fit) for name, fit in fits.items()}
    narrow = model.linf is not None and x[SPREAD] < _NARROW
    bars = _BARS | ({"dome": _LOW_BAR} if narrow else {})
    move = max(np.log(min(high, RANGE[1]) / max(low, RANGE[0])) / 4, _LEAST_MOVE)
    found = []
    for name, ((_, at), _) in fits.items():
        rejected = any(
            gains[other] - gains[name] > bars[other] and abs(theirs[RATIO] - at[RATIO]) > move
            for other, ((_, theirs), _) in fits.items()
        )
        detail = _detail(name, at, model.scale)
        found.append(Rival(name, float(np.exp(at[RATIO])), gains[name], rejected, detail))
    return tuple(found)


def _gain(model: Multinomial, worse: Fit, better: Fit, twist: Twist = None) -> float:
    """Return the fall in deviance, discounted by how much clusters differ in that same way."""
    gain = max(worse[0] - better[0], 0)
    return float(gain / model.inflation(worse[1], better[1], twist))


def _detail(name: str, x: FloatArray, scale: float) -> str:
    if name == "dome":
        return f"half escape at {x[PLACE] * scale:.3g}"
    if name == "extra mortality":
        usual, raised = (f"{np.exp(x[RATIO] + extra):.2f}" for extra in (0, x[SIZE]))
        if raised == usual:
            return "none was found"
        return f"rising to {raised} above {x[PLACE] * scale:.3g}"
    if name == "lopsided gear":
        return f"cut off below {x[PLACE] * scale:.3g}"
    return f"Linf = {np.exp(x[LINF]) * scale:.4g}"


def remarks(found: tuple[Rival, ...]) -> list[Note]:
    """Warn if the plain fit is rejected, and list the answers of the rivals that are not."""
    if not found:
        return []
    plain, *others = found
    left = [rival for rival in others if not rival.rejected]
    listed = "; ".join(f"{one.name} {one.m_over_k:.2f} ({one.detail})" for one in left)
    answers = Note("Rivals that this sample cannot reject give m/k as", listed or "none")
    if not plain.rejected:
        return [answers]
    causes = "the shape of the gear, or fishing"
    if any(rival.name == "free Linf" for rival in others):
        causes = f"the given Linf, {causes}"
    detail = f", so distrust the estimate and its interval: {causes} may be the cause"
    return [warning("a rival model fits better", detail), answers]


def wide_spread(model: Multinomial, plain: Fit) -> list[Note]:
    """Warn if the fit depends on fish that vary unusually much in their asymptotes."""
    x = plain[1]
    if x[SPREAD] <= _WIDE:
        return []
    tried = (model.best(at, most_spread=_USUAL, within=_ROUGHLY) for at in (x, model.guess(2)))
    if _gain(model, min(tried, key=lambda fit: fit[0]), plain) < _WIDE_BAR:
        return []
    detail = (
        f"(linf_sd is {x[SPREAD]:.2f} Linf), which is how fishing of the larger ones, a dome or "
        "mixed sexes can look; m/k is then often too low"
    )
    return [warning("the fit needs very varied fish", detail)]
