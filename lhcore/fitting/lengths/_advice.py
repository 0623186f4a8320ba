"""The answer to lead with, and whether the samples of one stock agree about theirs."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, ndtri

from ._estimate import Estimate
from ._mean_length import _cut_off
from ._sample import LengthSample

LINF_ERROR = 0.1  # what we allow for an asymptote that was looked up, as a share of it
_BY_CHANCE = 0.01  # how often samples that share one ratio are said to conflict


@dataclass(frozen=True)
class Advice:
    """Beverton and Holt's answer, which came closest to that from ages in real stocks.

    Attributes
    ----------
    estimate : Estimate
        The method's own result, with its sampling interval.
    m_over_k, linf, lc : float
        The ratio, the asymptote that was given, and the cut-off.
    """

    estimate: Estimate
    m_over_k: float
    linf: float
    lc: float

    @classmethod
    def of(cls, estimate: Estimate, sample: LengthSample, lc: float | None) -> "Advice | None":
        """From what `beverton_holt` made of this ``sample`` and ``lc``; None if it had no value."""
        if estimate.m_over_k is None or estimate.linf is None:
            return None
        return cls(estimate, estimate.m_over_k, estimate.linf, _cut_off(sample, lc)[0])

    @property
    def mean(self) -> float:
        """The mean length from the cut-off up."""
        return (self.linf + self.m_over_k * self.lc) / (1 + self.m_over_k)

    @property
    def span(self) -> tuple[float, float]:
        """The answers if Linf is a tenth shorter, which may leave nothing, and a tenth longer."""
        shift = LINF_ERROR * self.linf / (self.mean - self.lc)
        return max(self.m_over_k - shift, 0.0), self.m_over_k + shift

    @property
    def rests_on_linf(self) -> bool:
        """Whether the fish are so near Linf that an ordinary error in it could be the whole gap."""
        return self.span[0] == 0

    def within(self, factor: float) -> tuple[float, float] | None:
        """The ratio divided and multiplied by ``factor``, or its sampling interval where wider.

        None without a sampling interval, since the fish may then be very few.
        """
        low, high = self.estimate.low, self.estimate.high
        if low is None or high is None:
            return None
        return min(low, self.m_over_k / factor), max(high, self.m_over_k * factor)

    def likely_range(self, factor: float) -> tuple[float, float] | None:
        """As `within`, but higher at the top if the answer rests on Linf.

        In real stocks such answers were mostly far too low, because Linf was too short. So the
        factor is then applied to the answer with a longer Linf.
        """
        ends = self.within(factor)
        if ends is None or not self.rests_on_linf:
            return ends
        return ends[0], max(ends[1], self.span[1] * factor)


def conflict(estimates: Iterable[Estimate]) -> bool:
    """Whether estimates differ by more than their sampling intervals allow, by Cochran's Q.

    Those without a closed interval take no part.

    >>> conflict([Estimate("", 1, 0.9, 1.1), Estimate("", 2, 1.8, 2.2)])
    True
    """
    known = np.array([(one.m_over_k, one.low, one.high) for one in estimates], float).reshape(-1, 3)
    closed = known[(known[:, 1] > 0) & (known[:, 1] < known[:, 2]) & (known[:, 2] < np.inf)]
    if len(closed) < 2:
        return False
    ratio, low, high = np.log(closed).T
    weights = (2 * ndtri(0.975) / (high - low)) ** 2
    scatter = weights @ (ratio - np.average(ratio, weights=weights)) ** 2
    return bool(chdtrc(len(closed) - 1, scatter) < _BY_CHANCE)
