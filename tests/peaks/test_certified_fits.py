"""Certified results from NIST's Statistical Reference Datasets for nonlinear regression.

The data, starts and certified values are NIST's: https://www.itl.nist.gov/div898/strd/nls/
"""

from typing import NamedTuple

import numpy as np
import pytest


class Problem(NamedTuple):
    model: str
    x: list
    y: list
    starts: list
    values: list
    deviations: list
    sum_of_squares: float


# fmt: off
PROBLEMS = {
    "Misra1a": Problem(
        "$p1 * (1 - exp(-$p2 * $x))",
        [77.6, 114.9, 141.1, 190.8, 239.9, 289.0, 332.8, 378.4, 434.8, 477.3, 536.8, 593.1, 689.1,
         760.0],
        [10.07, 14.73, 17.94, 23.93, 29.61, 35.18, 40.02, 44.82, 50.76, 55.05, 61.01, 66.40, 75.47,
         81.78],
        [(500, 0.0001), (250, 0.0005)],
        [2.3894212918e02, 5.5015643181e-04],
        [2.7070075241e00, 7.2668688436e-06],
        1.2455138894e-01,
    ),
    "BoxBOD": Problem(
        "$p1 * (1 - exp(-$p2 * $x))",
        [1, 2, 3, 5, 7, 10],
        [109, 149, 149, 191, 213, 224],
        [(1, 1), (100, 0.75)],
        [2.1380940889e02, 5.4723748542e-01],
        [1.2354515176e01, 1.0455993237e-01],
        1.1680088766e03,
    ),
    "Rat42": Problem(
        "$p1 / (1 + exp($p2 - $p3 * $x))",
        [9, 14, 21, 28, 42, 57, 63, 70, 79],
        [8.93, 10.8, 18.59, 22.33, 39.35, 56.11, 61.73, 64.62, 67.08],
        [(100, 1, 0.1), (75, 2.5, 0.07)],
        [7.2462237576e01, 2.6180768402e00, 6.7359200066e-02],
        [1.7340283401e00, 8.8295217536e-02, 3.4465663377e-03],
        8.0565229338e00,
    ),
    "MGH09": Problem(
        "$p1 * ($x^2 + $x * $p2) / ($x^2 + $x * $p3 + $p4)",
        [4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625],
        [0.1957, 0.1947, 0.1735, 0.16, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246],
        [(25, 39, 41.5, 39), (0.25, 0.39, 0.415, 0.39)],
        [1.9280693458e-01, 1.9128232873e-01, 1.2305650693e-01, 1.3606233068e-01],
        [1.1435312227e-02, 1.9633220911e-01, 8.0842031232e-02, 9.0025542308e-02],
        3.0750560385e-04,
    ),
}
# fmt: on


@pytest.mark.parametrize("start", [0, 1], ids=["far", "near"])
@pytest.mark.parametrize("name", PROBLEMS)
def test_fitgene_reaches_the_certified_result(name, start, gifa, load):
    problem = PROBLEMS[name]
    count = len(problem.values)
    # NIST's deviations take the noise from the residuals.
    noise = (problem.sum_of_squares / (len(problem.x) - count)) ** 0.5
    load(problem.x)
    gifa("put tab")
    load(problem.y)
    for number, value in enumerate(problem.starts[start], 1):
        gifa(f"set p{number} := {value}")
    gifa(f"noise {noise!r}  fitgene '{problem.model}' {count}")
    assert gifa.notices == ""
    values, errors = ([gifa.number(f"${v}{k + 1}") for k in range(count)] for v in ("p", "dp"))
    np.testing.assert_allclose(values, problem.values, rtol=1e-6)
    np.testing.assert_allclose(errors, 2 * np.array(problem.deviations), rtol=1e-6)
    assert gifa.number("$chi2") * noise**2 == pytest.approx(problem.sum_of_squares, rel=1e-9)
