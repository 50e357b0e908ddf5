"""A Gaussian process of one figure over a search's ranges, by scikit-learn."""

import warnings
from collections.abc import Sequence

import numpy as np
from sklearn.base import clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import ConstantKernel, Matern, WhiteKernel

from finbank.geometry.curves import Floats
from finbank.postprocess.optimise.trials import Trial


class Surrogate:
    """Positive figures are fitted as logarithms. `predict` and `scaled` give standard scores of those."""

    def __init__(self, places: Floats, values: Floats, noise: Floats) -> None:
        """`noise` has each value's 95 % interval, as a fraction."""
        self._logarithmic = bool(np.all(values > 0))
        plain = np.log(values) if self._logarithmic else values
        self._mean, self._spread = plain.mean(), plain.std() or 1.0
        variances = (noise / 2 * (1 if self._logarithmic else values) / self._spread) ** 2
        # Each design has its own mesh, which adds a little noise to steady runs too.
        smooth = ConstantKernel(1, (0.1, 100)) * Matern(np.ones(places.shape[1]), (0.15, 10), nu=2.5)
        self._process = GaussianProcessRegressor(
            smooth + WhiteKernel(1e-3, (1e-6, 0.05)),
            alpha=variances + 1e-8,
            n_restarts_optimizer=1,
            random_state=0,
        )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # a key that does not matter ends on a bound
            self._process.fit(places, self.scaled(values))

    @classmethod
    def of(cls, trials: Sequence[Trial], column: str) -> "Surrogate":
        values, noise = np.array([(trial.figures[column], trial.noise[column]) for trial in trials]).T
        return cls(np.array([trial.place for trial in trials]), values, noise)

    def scaled(self, values: Floats) -> Floats:
        plain = np.log(np.maximum(values, 1e-300)) if self._logarithmic else values
        return (plain - self._mean) / self._spread

    def as_fraction(self, score: float) -> float:
        """A difference of standard scores, over the figure's size."""
        return float(score * self._spread / (1 if self._logarithmic else max(abs(self._mean), self._spread)))

    def predict(self, places: Floats) -> tuple[Floats, Floats]:
        """The mean and its standard deviation, without the noise of one more run."""
        mean, deviation = self._process.predict(places, return_std=True)
        return mean, np.sqrt(np.maximum(deviation**2 - self._process.kernel_.k2.noise_level, 1e-12))

    def values(self, places: Floats) -> Floats:
        plain = self._process.predict(places) * self._spread + self._mean
        return np.exp(plain) if self._logarithmic else plain

    def believe(self, place: Floats) -> None:
        """Take an unsolved design's prediction as its result, so that the next goes elsewhere."""
        old = self._process
        new = clone(old).set_params(kernel=old.kernel_, optimizer=None, alpha=np.append(old.alpha, 1e-8))
        self._process = new.fit(
            np.vstack([old.X_train_, place]), np.append(old.y_train_, old.predict(place[None]))
        )
