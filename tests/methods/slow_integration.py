"""Lawless's integrals by adaptive quadrature in w, sharing no code or grid with the product."""

import numpy as np
from scipy import integrate, optimize, special


class SlowPivot:
    def __init__(self, readings, censored=0):
        x = np.asarray(readings, dtype=float)
        self.n = x.size
        self.units = np.ones(self.n) + censored
        y, logs = (x - x.mean()) / x.std(), np.log(self.units)
        b = optimize.brentq(lambda b: special.softmax(y / b + logs) @ y - b, 1e-4, 1e3, xtol=1e-15)
        u = b * (special.logsumexp(y / b + logs) - np.log(self.n))
        self.location, self.scale = x.mean() + x.std() * u, x.std() * b
        self.a = (y - u) / b
        self.top, self.sum = self.a.max(), self.a.sum()
        self.edges = np.exp(np.array([-30, -12, -6, -3, -1, 0, 1, 3, 9]) / np.sqrt(self.n))
        self.mass = self.integral(lambda w, log_s: 1.0)

    def log_s(self, w):
        return w * self.top + np.log(np.exp(w * (self.a - self.top)) @ self.units)

    def integral(self, factor, breaks=()):
        def integrand(w):
            log_s = self.log_s(w)
            log_h = (self.n - 2) * np.log(w) + (w - 1) * self.sum - self.n * (log_s - np.log(self.n))
            return np.exp(log_h) * factor(w, log_s)

        low, high = self.edges[[0, -1]]
        points = [w for w in (*self.edges, *breaks) if low < w < high]
        return integrate.quad(integrand, low, high, points=points, epsabs=0, epsrel=1e-10, limit=400)[0]

    def chance(self, t, z):
        """H(t, z), with break points across the gamma factor's step."""
        w = np.geomspace(*self.edges[[0, -1]], 40)
        breaks = []
        for share in (1e-13, 1e-6, 0.02, 0.5, 0.98, 1 - 1e-6, 1 - 1e-13):
            level = np.log(special.gammaincinv(self.n, share))

            def gap(w, level=level):
                return z + t * w + self.log_s(w) - level

            crossings = np.flatnonzero(np.diff(np.sign([gap(node) for node in w])))
            breaks += [optimize.brentq(gap, w[i], w[i + 1]) for i in crossings]

        def factor(w, log_s):
            return special.gammainc(self.n, np.exp(min(z + t * w + log_s, 700)))

        return self.integral(factor, breaks) / self.mass

    def confirms_ucl(self, ucl, limit, confidence, tolerance=1e-5):
        """Whether the true UCL is within this relative tolerance of `ucl`. H rises with p."""
        t = (self.location - limit) / self.scale
        low, high = ucl * (1 - tolerance), max(ucl * (1 + tolerance), 1e-300)
        return (low < 1e-300 or self.chance(t, np.log(-np.log1p(-low))) < confidence) and (
            high >= 1 or self.chance(t, np.log(-np.log1p(-high))) > confidence
        )
