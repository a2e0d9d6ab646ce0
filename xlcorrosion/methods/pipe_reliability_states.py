"""The limit states of a corroded pipe, with their gradients.

Each is one smooth piece of an equation in `burst`, written in r = d/t and the span s = L/√(Dt). Depth is
held within the wall and length above zero, with the corners rounded so that a design point can rest on one.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.methods import burst
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.pipe import KSI

VARIABLES = ("diameter", "wall", "depth", "length", "strength", "pressure", "model_error")
DIAMETER, WALL, DEPTH, LENGTH, STRENGTH, PRESSURE, MODEL_ERROR = range(7)
BRANCH_POINTS = {"b31g": 20.0, "b31g_mod": 50.0}  # Of z = s².

_CORNER = 4e-4  # The half-width of a rounded corner, which moves r or s by at most a quarter of it.
_SHORTEST_SPAN = 1e-5
_DECAY = 0.157 * 2**0.5  # PCORRC's exponent is this × s/√(1 − r).
_PEAK = 0.6275 / (2 * 0.003375)  # The z at which the short branch of modified B31G stops rising.


@dataclass(frozen=True)
class Piece:
    """A method's equation, or its branch for short or `long` defects carried past the branch point."""

    method: burst.Method
    long: bool = False

    @property
    def has_cliff(self) -> bool:
        """Whether strength falls to zero as the depth reaches the wall, however short the defect."""
        return self.method in ("dnv", "pcorrc")

    def by_pressure(self, x: Floats) -> tuple[Floats, Floats]:
        """g = ln(X·burst ÷ pressure), which has the sign of X·burst − pressure and is nearer to linear."""
        ratio, by_ratio = _above_zero(x[DEPTH] / x[WALL])
        ligament, by_ligament = _above_zero(1 - ratio)
        span, by_span = _span(x)
        share, ratio_slope, span_slope = self._share(1 - ligament, span)
        gradient = self._gradient(x, 1.0, ratio_slope * by_ratio * by_ligament, span_slope * by_span)
        return np.log(share / self._load(x)), gradient

    def by_depth(self, x: Floats) -> tuple[Floats, Floats]:
        """g = the r that bursts − r, for the methods with a cliff: the same surface, and smooth there."""
        load = self._load(x)
        load = np.where((load > 0) & (load < 1), load, np.nan)
        span, by_span = _span(x)
        if self.method == "dnv":
            critical = (1 - load) / (1 - load / self._folias(span)[0])
        else:
            critical = _pcorrc_critical(load, span)
        _, ratio_slope, span_slope = self._share(critical, span)
        gradient = self._gradient(x, -1 / ratio_slope, -1.0, -span_slope * by_span / ratio_slope)
        return critical - x[DEPTH] / x[WALL], gradient

    def branch_point(self, x: Floats) -> tuple[Floats, Floats]:
        """g = the length at the branch point − the length, so that "failure" is the long branch."""
        longest = np.sqrt(BRANCH_POINTS[self.method] * x[DIAMETER] * x[WALL])
        gradient = np.zeros_like(x)
        gradient[DIAMETER], gradient[WALL] = longest / (2 * x[DIAMETER]), longest / (2 * x[WALL])
        gradient[LENGTH] = -1
        return longest - x[LENGTH], gradient

    def _load(self, x: Floats) -> Floats:
        """The pressure as a share of what bursts sound pipe."""
        sound = burst.sound_pressure(self.method, x[DIAMETER], x[WALL], x[STRENGTH])
        return np.asarray(x[PRESSURE] / (x[MODEL_ERROR] * sound))

    def _folias(self, span: Floats) -> tuple[Floats, Floats]:
        """The bulging factor M and its derivative in s."""
        z = span * span
        if self.method != "b31g_mod":
            rate = 0.31 if self.method == "dnv" else 0.8
            folias = np.sqrt(1 + rate * z)
            return folias, rate * span / folias
        if self.long:
            return 3.3 + 0.032 * z, 0.064 * span
        z = np.minimum(z, _PEAK)
        folias = np.sqrt(1 + (0.6275 - 0.003375 * z) * z)
        return folias, 2 * 0.003375 * (_PEAK - z) * span / folias

    def _share(self, ratio: Floats, span: Floats) -> tuple[Floats, Floats, Floats]:
        """The share of sound pipe's strength that is left, and the derivatives of its log in r and s."""
        if self.method == "pcorrc":
            exponent = _DECAY * span / np.sqrt(1 - ratio)
            kept = np.exp(-exponent)
            share = 1 - ratio + ratio * kept
            fall = ratio * kept * exponent / share
            return share, (kept - 1) / share - fall / (2 - 2 * ratio), -fall / span
        if self.method == "b31g" and self.long:
            return 1 - ratio, 1 / (ratio - 1), np.zeros_like(span)
        shape = {"b31g": 2 / 3, "b31g_mod": 0.85, "dnv": 1.0}[self.method]
        folias, slope = self._folias(span)
        lost = shape * ratio
        left, gap = 1 - lost, folias - lost
        return left * folias / gap, shape * (1 - folias) / (gap * left), -lost * slope / (folias * gap)

    def _gradient(
        self, x: Floats, by_margin: Floats | float, by_ratio: Floats | float, by_span: Floats
    ) -> Floats:
        """The gradient in the variables, from the derivatives in −ln(load), r and s."""
        diameter, wall, depth, length, strength, pressure, error = x
        gradient = np.empty_like(x)
        hoop = by_margin / (diameter - wall if self.method == "dnv" else diameter)
        gradient[DEPTH] = by_ratio / wall
        gradient[LENGTH] = by_span / np.sqrt(diameter * wall)
        stretch = gradient[LENGTH] * length / 2
        gradient[DIAMETER] = -hoop - stretch / diameter
        gradient[WALL] = (hoop * diameter - stretch - gradient[DEPTH] * depth) / wall
        gradient[STRENGTH] = by_margin / (strength + 10 * KSI if self.method == "b31g_mod" else strength)
        gradient[PRESSURE] = -by_margin / pressure
        gradient[MODEL_ERROR] = by_margin / error
        return gradient


def leak(x: Floats) -> tuple[Floats, Floats]:
    """g = wall − depth."""
    gradient = np.zeros((len(x), 1))
    gradient[WALL], gradient[DEPTH] = 1, -1
    return x[WALL] - x[DEPTH], gradient


def held(x: Floats) -> Floats:
    """The variables with the depth held within the wall and the length above zero."""
    x = x.copy()
    x[DEPTH] = np.minimum(np.maximum(x[DEPTH], 0), x[WALL])
    x[LENGTH] = np.maximum(x[LENGTH], _SHORTEST_SPAN * np.sqrt(x[DIAMETER] * x[WALL]))
    return x


def bursts(method: burst.Method, x: Floats) -> NDArray[np.bool_]:
    """Whether X·burst ≤ pressure, by `burst.pressure` itself. Pipe with no wall or strength has burst."""
    diameter, wall, depth, length, strength, pressure, error = held(x)
    resistance = error * burst.pressure(method, diameter, wall, depth, length, strength)
    return np.asarray(~((resistance > pressure) & (wall > 0) & (strength > 0)))


def _span(x: Floats) -> tuple[Floats, Floats | float]:
    span, slope = _above_zero(x[LENGTH] / np.sqrt(x[DIAMETER] * x[WALL]))
    positive = np.sqrt(span * span + _SHORTEST_SPAN**2)
    return positive, slope * span / positive


def _above_zero(value: Floats) -> tuple[Floats, Floats | float]:
    """max(value, 0) with a parabola across the corner, and its derivative."""
    if value.min(initial=np.inf) >= _CORNER:
        return value, 1.0
    slope = np.clip(0.5 + value / (2 * _CORNER), 0, 1)
    return np.maximum(value, _CORNER * slope * slope), slope


def _pcorrc_critical(load: Floats, span: Floats) -> Floats:
    """The r at which PCORRC leaves this share. With c = 0.157·√2·s and y = c/√(1 − r), the root of
    ln(1 − c²/y²) + ln(1 − e⁻ʸ) = ln(1 − load), which is concave in y, so Newton's steps rise to it.
    """
    square, target = (_DECAY * span) ** 2, np.log1p(-load)
    y = np.maximum(np.sqrt(square / load), -np.log(load))
    for _ in range(7):
        ratio, lost = 1 - square / (y * y), -np.expm1(-y)
        y -= (np.log(ratio * lost) - target) / (2 * (1 / ratio - 1) / y + 1 / lost - 1)
    return np.asarray(1 - square / (y * y))
