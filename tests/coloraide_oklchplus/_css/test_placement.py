"""The parts of the search for stops that no whole gradient is sure to show."""

from coloraide_oklchplus._css.placement import _coarse_to_fine


def test_every_sample_of_a_span_is_checked_once():
    for count in range(70):
        assert sorted(_coarse_to_fine([*range(count)])) == [*range(count)]
