"""What the tests of table, merge and audit share."""

import csv
import io
import json
import re

from program import ROOT, ProgramTest

FORMAT_1 = ROOT / "verify" / "tests" / "table" / "format-1"
FORMAT_2 = FORMAT_1.with_name("format-2")
CASES_HEADER = "model,n,alpha,beta,mu,tau,quantity,x\n"
# Convolution refuses this at once.
OUT_OF_REACH = "censored,1000000,0.5,1,0,1e13,cdf,2.5e13\n"

# Every kind of points.
SPEC = """\
model = ["censored", "truncated", "unbounded"]
n = 2
alpha = 0.9
tau = 10

[[grid]]
model = "censored"
quantities = "pdf"

[[grid]]
quantities = ["pdf", "sf"]
points = [
  13, "1/3",
  { linear = [0, 20], count = 8 },
  { logarithmic = [0.1, 1e3], count = 4 },
  { probabilities = [0.3, 0.999] },
  { tail_probabilities = 1e-3 },
]

[[grid]]
model = "truncated"
inputs = "exact"
quantities = ["quantile", "tvar"]
points = [0.25, 0.995]
"""

SMALL_SPEC = """\
model = ["censored", "truncated"]
n = 2
alpha = 0.9
tau = 10
quantities = ["cdf"]
points = { linear = [1, 19], count = 10 }
"""


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def cases(*points, law="censored,2,0.9,1,0,10"):
    return "".join(f"{law},cdf,{x}\n" for x in points)


def sealed(manifest):
    """The manifest with its checksum made anew, by the very code that the manual shows."""
    manual = (ROOT / "docs/reference/tables.md").read_text()
    names = {}
    exec(re.search(r"```python\n(import hashlib.*?)```", manual, re.S)[1], names)
    return manifest | {"manifest_sha256": names["seal"](manifest)}


class TableTest(ProgramTest):
    def make(self, spec, name="t.csv", *options, **keywords):
        """Makes a table from a spec's text, and returns the table's text."""
        self.write("spec.toml", spec)
        self.paretosum("table", "spec.toml", "-o", name, *options, **keywords)
        return self.read(name)

    def manifest(self, stem="t"):
        return json.loads(self.read(f"{stem}.manifest.json"))

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())
