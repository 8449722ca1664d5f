import pytest

from ladderlab.engine.model.clock import duration, format_duration, format_time, time_of_day


@pytest.mark.parametrize("text", ["09:30:01.250", "00:00:00.000001", "23:59:59.999999999"])
def test_a_time_is_kept_to_the_nanosecond(text):
    assert format_time(time_of_day(text)) == text


@pytest.mark.parametrize(
    ("text", "shown"), [("4ms", "4ms"), ("1.5s", "1500ms"), ("120s", "2m"), ("0s", "0ms")]
)
def test_a_length_is_shown_in_its_largest_whole_unit(text, shown):
    assert format_duration(duration(text)) == shown


@pytest.mark.parametrize(
    ("read", "text"), [(time_of_day, "24:00"), (time_of_day, "9"), (duration, "4"), (duration, "-1s")]
)
def test_a_bad_time_is_named(read, text):
    with pytest.raises(ValueError, match=f"'{text}' is not"):
        read(text)
