"""Times one adapter of verify/examples on a compound curve, in a Python that has its library.

The law is the paper's first example with a Poisson count of mean 10. Standard input has the curve's points
and a far point, as JSON. The last line printed has the seconds, the cdf at the points and the far sf.
"""

import io
import json
import runpy
import sys
from pathlib import Path

from timing import least_seconds

EXAMPLES = Path(__file__).resolve().parents[2] / "verify" / "examples"


def main(adapter: str) -> None:
    points, far = json.load(sys.stdin)
    # With no cases to read, an adapter only defines its functions.
    sys.stdin = io.StringIO()
    sys.path.append(str(EXAMPLES))
    total = runpy.run_path(str(EXAMPLES / adapter))["total"]
    layer = sys.modules["layer_cases"].Layer("poisson", 10, 0, 0, 0.9, 1, 0, 0, 10)

    def curve() -> list[float]:
        total.cache_clear()
        return list(total(layer).cdf([float(x) for x in points]))

    (seconds,) = least_seconds(curve, budget=2)
    print(json.dumps([seconds, [repr(float(p)) for p in curve()], repr(float(total(layer).sf(float(far))))]))


if __name__ == "__main__":
    main(sys.argv[1])
