"""What a channel's own values show: sentinels, a dead sensor, a copy of another channel, a strain's scale."""

import numpy as np

from materials.readers.curves.reading import Values

_NINES = np.array([999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 9999.999, 99999, 999999, 9999999, 32767, 32768])
_OVERFLOW = 1e12
_SAMPLE = 20_000
_IN_STEP = 0.7
# Any structural metal, even by crosshead travel: modulus in MPa, and maximum stress over modulus. Each range is
# narrower than the factor of 100 between the readings, so at most one reading fits.
_MODULUS = (40_000, 600_000)
_ELASTIC_STRAIN = (0.0008, 0.016)
MOST_STRAIN = 1.5
_STRAIN_UNITS = {"a ratio": 1.0, "percent": 0.01, "microstrain": 1e-6}


def without_sentinels(values: Values) -> Values:
    """NaN in place of the codes that loggers write for "no reading": 1e30, or -9999 far from the real values."""
    size = np.abs(values)
    if not (size >= _NINES[0]).any():
        return values
    values = np.where(np.isfinite(values) & (size >= _OVERFLOW), np.nan, values)
    is_code = np.isin(size, _NINES)
    real = values[~is_code & np.isfinite(values)]
    for code in np.unique(values[is_code]):
        at = values == code
        reach = np.ptp(real) * (0.05 if code < 0 else 0.5) if len(real) else 0
        is_outside = not len(real) or not real.min() - reach <= code <= real.max() + reach
        if is_outside or at[-5:].all():
            values[at] = np.nan
    return values


def _paired(first: Values, second: Values) -> tuple[Values, Values]:
    both = (np.isfinite(first) & np.isfinite(second)).nonzero()[0]
    both = both[:: len(both) // _SAMPLE + 1]
    return first[both], second[both]


def varies(values: Values) -> bool:
    real = values[np.isfinite(values)]
    return len(real) > 1 and bool(real[0] != real[-1] or (real != real[0]).any())


def travel(values: Values) -> float:
    """How far, and which way, the channel goes from where it began, leaving out its wildest twentieth."""
    real = values[np.isfinite(values)]
    real = np.sort(real[:: len(real) // _SAMPLE + 1] - real[:1])
    return float(max(real[len(real) // 20], real[-1 - len(real) // 20], key=abs)) if len(real) else 0.0


def _shares(values: Values) -> Values:
    """The values from 0 at the least to 1 at the greatest."""
    above = values - np.fmin.reduce(values)
    return above / np.fmax.reduce(above)


def direction(values: Values, load: Values) -> int:
    """1 if the channel rises with the load from 10 % to 70 % of its range, -1 if it falls throughout, else 0."""
    x, y = _paired(values, load)
    if not (varies(x) and varies(y)):
        return 0
    share = _shares(y)
    stop = int((share >= 0.7).argmax()) + 1
    rising = (share[:stop] >= 0.1).nonzero()[0]
    rising = rising if len(rising) >= 3 else np.arange(stop if stop > 1 else len(x))
    x, y = x[rising] - x[rising].mean(), y[rising] - y[rising].mean()
    correlation = x @ y / np.sqrt((x @ x) * (y @ y))
    return 1 if correlation > _IN_STEP else -1 if correlation < -_IN_STEP and travel(values) < 0 else 0


def second_test_at(deformation: Values, load: Values) -> int | None:
    """Where load and deformation both jump back to the start, and a second curve follows."""
    x, y = _shares(deformation), _shares(load)
    for position in np.flatnonzero((x[:-1] > 0.3) & (x[1:] < 0.1) & (y[1:] < 0.25))[:3].tolist():
        if np.any((x[position + 1 :] > 0.3) & (y[position + 1 :] > 0.5)):
            return position + 1
    return None


def _resolution(values: Values) -> float:
    return float(min(np.diff(np.unique(values)).min(), 0.01 * np.ptp(values)))


def is_rescaled(first: Values, second: Values) -> bool:
    """Whether one channel is the other scaled and shifted, to within the digits written."""
    x, y = _paired(first, second)
    if len(x) < 3 or not varies(x) or not varies(y):
        return False
    x, y = (x - x.mean()) / np.ptp(x), (y - y.mean()) / np.ptp(y)
    scatter = np.std(y - (x @ y) / (x @ x) * x)
    return bool(scatter <= 0.4 * np.hypot(_resolution(x), _resolution(y)) + 1e-4)


def implied_area(force: Values, stress: Values) -> float | None:
    """Force (kN) over stress (MPa) in mm², if that is one number throughout."""
    force, stress = _paired(force, stress)
    loaded = np.abs(stress) > 0.3 * np.abs(stress).max(initial=0)
    if not loaded.any():
        return None
    areas = force[loaded] * 1000 / stress[loaded]
    area = float(np.median(areas))
    return area if 1e-6 < area < 1e9 and np.ptp(areas) < 0.02 * area else None


def strain_scale(strain: Values, load: Values, is_stress: bool) -> tuple[str, float] | None:
    """The one unit that gives a unitless strain a metal's stiffness, by the chord from 20 % to 60 % of the load."""
    strain, load = _paired(strain, load)
    if len(load) < 3 or load.max() <= 0:
        return None
    low, high = (int(np.argmax(load >= share * load.max())) for share in (0.2, 0.6))
    low = min(low, max(high - 1, 0))
    if strain[high] == strain[low] or load[high] <= load[low]:
        return None
    slope = (load[high] - load[low]) / abs(strain[high] - strain[low])
    for name, factor in _STRAIN_UNITS.items():
        value, (least, most) = (
            (slope / factor, _MODULUS) if is_stress else (load.max() / slope * factor, _ELASTIC_STRAIN)
        )
        if least <= value <= most and np.ptp(strain) * factor < MOST_STRAIN:
            return name, factor
    return None
