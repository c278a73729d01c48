import numpy as np
import pytest
from pytest import approx

from benchmarks import bands_accuracy as study
from benchmarks.band_setups import (
    HOURS,
    PURINE_AREAS,
    PURINE_GLOBAL,
    PURINE_X,
    product,
    purine,
    run,
    spectrum,
)
from gifalike.errors import GifaError

CLIPPED = f"deconvolve 12 iterations=200 {PURINE_AREAS}"


@pytest.mark.parametrize(
    "width, commands, rate, tolerance",
    [
        (12, CLIPPED, 0.3653, 0.0005),
        (12, PURINE_AREAS, 0.344, 0.001),
        (12, f"deconvolve 12 method=lucy {PURINE_GLOBAL} method=areas", 0.365, 0.002),
        (18, CLIPPED, 0.328, 0.003),
        (18, PURINE_GLOBAL, 0.365, 0.0005),
        (18, "exchange 12 1508 1550", 0.365, 0.0005),
    ],
)
def test_rate_without_noise(width, commands, rate, tolerance):
    found = run(purine(width), commands)
    assert found["rate"] == approx(rate, abs=tolerance)
    assert found["half_life"] == approx(np.log(2) / found["rate"])
    assert not found.warnings


@pytest.mark.parametrize(
    "commands, limit",
    [
        (f"deconvolve 12 smooth=7 iterations=200 {PURINE_AREAS}", 0.015),
        (f"deconvolve 12 method=lucy {PURINE_AREAS}", 0.006),
        (PURINE_GLOBAL, 0.003),
    ],
)
def test_rate_under_noise(commands, limit):
    assert study.exchange_rate(commands, 6) <= limit


def test_error_is_the_cramer_rao_bound():
    assert run(purine(seed=1), PURINE_GLOBAL)["rate_error"] == approx(0.0018, rel=0.1)


def test_drifting_power_is_noticed_and_divided_out():
    data = purine(power=1 - 0.05 * HOURS[:, None])
    assert "drift=yes" in run(data, PURINE_GLOBAL).warnings
    assert run(data, f"{PURINE_GLOBAL} drift=yes")["rate"] == approx(0.365, abs=1e-4)


def test_rows_come_in_any_order_and_time_unit():
    order = [3, 8, 0, 1, 5, 7]
    data = spectrum(PURINE_X[::-1], purine().values[order, ::-1], "cm-1", 60 * HOURS[order], "min")
    found = run(data, PURINE_GLOBAL)
    assert found["rate"] == approx(0.365 / 60, rel=1e-4)
    assert found["log_ratio"] == approx(0.365 * HOURS[order], abs=1e-4)


def test_an_area_that_is_not_positive_is_left_out():
    rows = purine().values.copy()
    rows[-1] -= product(PURINE_X, 1508, 12)
    found = run(spectrum(PURINE_X, rows, "cm-1", HOURS, "h"), PURINE_AREAS)
    assert "not positive in row 9" in found.warnings and found["rate"] == approx(0.345, abs=0.005)


def test_a_band_that_does_not_decay_is_doubtful():
    assert "does not decay" in run(purine(seed=1), "exchange 12 1580 1550 method=areas").warnings


@pytest.mark.parametrize(
    "commands, cause",
    [
        ("exchange 12 1530 1550", "no band near 1530"),
        ("exchange 12 1508 1508", "must differ"),
        ("series unit=K exchange 12 1508 1550", "must be times"),
        ("exchange 12 1508 1550 method=areas windows=1529,1565,1496,1529", "two windows"),
    ],
)
def test_refusals(commands, cause):
    with pytest.raises(GifaError, match=cause):
        run(purine(), commands)
