"""Reads the cases of `paretosum check --run` for a layer with a random count."""

import csv
import sys
from collections.abc import Iterator
from dataclasses import dataclass

TUNED = "--tuned" in sys.argv


@dataclass(frozen=True)
class Layer:
    count: str
    mean: float
    size: float
    prob: float
    alpha: float
    beta: float
    mu: float
    deductible: float
    cover: float


def layer_of(case: dict[str, str]) -> Layer:
    if case["model"] != "censored" or not case.get("count"):
        sys.exit("this adapter needs the censored model and a random count")
    if case.get("minimum"):
        case = case | {"beta": case["minimum"], "mu": case["minimum"]}
    if not (case.get("alpha") and case.get("beta")):
        sys.exit("this adapter needs alpha, and beta or minimum")
    names = ("count_mean", "count_size", "count_prob", "alpha", "beta", "mu", "deductible", "cover", "tau")
    mean, size, prob, alpha, beta, mu, deductible, cover, tau = (float(case.get(name) or 0) for name in names)
    if case["count"] == "binomial":
        mean = size * prob
    elif case["count"] == "negative-binomial":
        prob = prob or size / (size + mean)
        mean = size * (1 - prob) / prob
    return Layer(case["count"], mean, size, prob, alpha, beta, mu, deductible, cover or tau - deductible)


def cases() -> Iterator[tuple[Layer, str, float]]:
    for case in csv.DictReader(sys.stdin):
        yield layer_of(case), case["quantity"], float(case["x"])
