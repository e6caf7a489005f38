import datetime

import pytest

from materials.readers.dates import AmbiguousDateError, DateError, find_day_first, parse_date
from materials.readers.numbers import AmbiguousNumberError, NumberError, find_decimal_mark, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1\u202f234,5", 1234.5), ("1'234.5", 1234.5), ("−0,125", -0.125)],
)
def test_a_number_with_one_reading_needs_no_decimal_mark(text, value):
    assert parse_number(text) == value


def test_a_number_with_two_readings_needs_the_decimal_mark():
    assert (parse_number("41,300", "."), parse_number("41,300", ",")) == (41300, 41.3)
    with pytest.raises(AmbiguousNumberError, match=r"41300 or 41\.3"):
        parse_number("41,300")


@pytest.mark.parametrize("text", ["inf", "1e999", "1_000", "1,23,4", "0,5", "10²", "0x10"])
def test_what_only_resembles_a_number_is_refused(text):
    with pytest.raises(NumberError):
        parse_number(text, ".")


def test_the_decimal_mark_comes_from_cells_with_one_reading():
    assert find_decimal_mark(["41,300", "0.153"]) == "."
    assert find_decimal_mark(["41,300", "0,153"]) == ","
    assert find_decimal_mark(["41,300", "12"]) is None


@pytest.mark.parametrize(
    "cell", ["2024-03-05T10:00:00Z", "05.03.2024", "5 March 2024", "Mar 5, 2024", "2024年3月5日", "20240305", 45356.4]
)
def test_dates_are_read_in_their_usual_forms(cell):
    assert parse_date(cell) == datetime.date(2024, 3, 5)


def test_a_date_with_two_readings_is_settled_by_its_column_or_refused():
    assert parse_date("05/03/2024", find_day_first(["25/03/2024"])) == datetime.date(2024, 3, 5)
    with pytest.raises(AmbiguousDateError):
        parse_date("05/03/2024")
    with pytest.raises(DateError):
        parse_date("31/31/2024")


def test_a_short_date_that_would_lie_in_the_future_is_not_taken():
    with pytest.raises(DateError, match="Is the year first"):
        parse_date("24/05/69")
    assert parse_date("31/05/24") == datetime.date(2024, 5, 31)
