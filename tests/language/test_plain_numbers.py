"""New commands refuse the numbers that Gifa's own would misread."""

import pytest

from gifalike import GifaError


@pytest.mark.parametrize(
    "line",
    [
        "savgol 12,5",
        "savgol '12 nm'",
        "crop from=1,6k",
        "crop from=1k to=2k",
        "baseline exclude=1600,1.7K",
        "dim 2 chsize 2 8 series 298K 308K",
    ],
)
def test_a_comma_or_a_unit_is_refused(gifa, line):
    gifa("examples/amide")
    with pytest.raises(GifaError, match="takes one number, with a decimal point and no unit"):
        gifa(line)


def test_a_count_may_end_in_k_and_old_commands_keep_their_ways(gifa):
    gifa("examples/amide  resample points=1k")
    assert gifa.values.shape == (1024,)
    gifa("one  mult 2,5  mult 1K")
    assert gifa.values[0] == 2048
