"""Subject for `paretosum check --run`: a layer with a random count, by GEMAct's FFT.

The censored model; cdf, sf and quantile. With --tuned, the grid is finer and reaches further.
"""

from functools import lru_cache

import layer_cases
from gemact import Frequency, Layer, LossModel, PolicyStructure, Severity


@lru_cache(maxsize=4)
def total(layer: layer_cases.Layer) -> LossModel:
    if layer.count == "poisson":
        count = Frequency("poisson", {"mu": layer.mean})
    else:
        name = "binom" if layer.count == "binomial" else "nbinom"
        count = Frequency(name, {"n": int(layer.size), "p": layer.prob})  # GEMAct has only whole sizes
    grid = {"n_aggr_dist_nodes": 2**20, "n_sev_discr_nodes": 2**15 + 1} if layer_cases.TUNED else {}
    # GEMAct 1.3 has "pareto2" too, but its default discretisation then leaves out `min`.
    return LossModel(
        frequency=count,
        severity=Severity(
            "genpareto", {"loc": layer.mu, "c": 1 / layer.alpha, "scale": layer.beta / layer.alpha}
        ),
        policystructure=PolicyStructure(layers=Layer(cover=layer.cover, deductible=layer.deductible)),
        aggr_loss_dist_method="fft",
        **grid,
    )


for layer, quantity, x in layer_cases.cases():
    print(float(getattr(total(layer), quantity.replace("quantile", "ppf"))(x)))
