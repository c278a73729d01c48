import pytest

from tests.recorded import CASES, check_case

RECORDED = sorted(file.with_suffix(".g") for file in CASES.glob("*/*.out"))


@pytest.mark.parametrize("case", RECORDED, ids=lambda case: f"{case.parent.name}/{case.stem}")
def test_prints_what_gifa_printed(case, gifa, monkeypatch):
    check_case(case, gifa, monkeypatch)


def test_measured_hsqc(data, gifa, monkeypatch):
    check_case(data / "gifa" / "hsqc.g", gifa, monkeypatch)
