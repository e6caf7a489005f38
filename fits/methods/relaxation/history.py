"""A test's loss at any time: its readings while they last, and a fitted function after them."""

from dataclasses import dataclass

from fits.methods.relaxation.doubts import fit_notices
from fits.methods.relaxation.fitting import UNFITTABLE, Fit, fit_function
from fits.methods.relaxation.losses import Estimate, tabulate
from fits.methods.relaxation.series import Floats, Series
from tendonbase.notices import InputError, Notice


@dataclass(frozen=True)
class History:
    series: Series
    fit: Fit | None
    unfitted_reason: str = ""

    @classmethod
    def of(cls, series: Series, method: str, from_h: float, to_h: float | None) -> "History":
        """A test too short to fit still gives its readings."""
        try:
            return cls(series, fit_function(series, method, from_h, to_h))
        except InputError as error:
            if error.code not in UNFITTABLE:
                raise
            return cls(series, None, error.detail)

    def estimate(self, times: Floats, confidence: float) -> Estimate:
        """NaN before the first reading, and after the last if nothing could be fitted."""
        measured = Estimate.without_interval(self.series.measured(times))
        if self.fit is None:
            return measured
        return measured.where(times <= self.series.span_h()[1], self.fit.estimate(times, confidence))

    def notices(self, times: Floats) -> list[Notice]:
        """Doubts about those of the times that lie after the readings."""
        later = times[times > self.series.span_h()[1]]
        if not later.size:
            return []
        if self.fit is None:
            return [Notice("not_fitted", self.unfitted_reason)]
        return fit_notices(self.fit, tabulate(later, self.fit.estimate(later), None))
