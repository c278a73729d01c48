import pytest

from tests.recorded import CASES, check_case

RECORDED = sorted(file.with_suffix(".g") for file in CASES.glob("*/*.out"))


@pytest.mark.parametrize("case", RECORDED, ids=lambda case: f"{case.parent.name}/{case.stem}")
def test_prints_what_gifa_printed(case, gifa, monkeypatch):
    check_case(case, gifa, monkeypatch)


def test_measured_hsqc(data, gifa, monkeypatch):
    check_case(data / "gifa" / "hsqc.g", gifa, monkeypatch)


@pytest.mark.parametrize("name", ["loop", "rows", "noesy2d", "cube3d", "lpsvd", "burg2d"])
def test_benchmark_macros(name, gifa, monkeypatch):
    check_case(CASES.parent.parent / "benchmarks" / f"{name}.g", gifa, monkeypatch)
