import pytest

from fits.methods.relaxation import Series, erdelyi_series
from tests.reference import sample


@pytest.fixture(scope="session")
def wire():
    return erdelyi_series()


@pytest.fixture
def strand():
    """The report's first reading has no time, and it gives no stress ratio: 0.7 is assumed."""
    rows = [line.split(",") for line in sample("strand-relaxation-1000h.csv").read_text().splitlines()[1:]]
    timed = [row for row in rows if row[0]]
    return Series([float(row[0]) for row in timed], [float(row[2]) for row in timed], 20, 0.7)


@pytest.fixture(scope="session")
def synthetic():
    """A synthetic test whose loss follows a formula exactly."""

    def make(formula, temperature_c=20, ratio=0.7, times=(1, 4, 24, 48, 100, 200, 400, 700, 1000)):
        return Series(times, [formula(time) for time in times], temperature_c, ratio)

    return make


@pytest.fixture(scope="session")
def codes():
    return lambda result: {notice.code for notice in result.warnings}
