"""Subject for `paretosum check --run`: a layer with a random count, by the aggregate package.

The censored model; cdf, sf and quantile. With --tuned, the grid is finer and has the cover on it.
"""

from functools import lru_cache

from aggregate import Aggregate
from layer_cases import TUNED, Layer, cases


@lru_cache(maxsize=4)
def total(layer: Layer) -> Aggregate:
    # freq_a is the binomial's probability, and the negative binomial's ratio of variance to mean.
    name = layer.count.replace("negative-binomial", "negbin")
    law = Aggregate(
        "layer",
        exp_en=layer.mean,
        freq_name=name,
        freq_a=1 / layer.prob if name == "negbin" else layer.prob,
        sev_name="lomax",
        sev_a=layer.alpha,
        sev_scale=layer.beta,
        sev_loc=layer.mu,
        exp_attachment=layer.deductible,
        exp_limit=layer.cover,
        sev_conditional=False,  # or else the count would be that of the losses that reach the layer
    )
    if TUNED:
        law.update(log2=20, bs=layer.cover / 2**15)
    else:
        law.update()
    return law


for layer, quantity, x in cases():
    print(float(getattr(total(layer), quantity.replace("quantile", "q"))(x)))
