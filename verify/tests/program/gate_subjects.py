"""Results to put before the gate."""

import csv
import io
import shlex
import sys

from program import ProgramTest

# One Lomax term with alpha = 1: its cdf is x / (1 + x), which is dyadic at 1, 3, 7 and 15.
SIMPLE = ["--model", "unbounded", "--n", "1", "--alpha", "1"]
SIMPLE_CDF = [*SIMPLE, "--quantity", "cdf"]

SUBJECT = """
import csv, sys
from fractions import Fraction
def right(quantity, x):
    x = Fraction(x)
    if x < 0:
        return float(quantity == "sf")
    return float({{"cdf": x / (1 + x), "sf": 1 / (1 + x), "pdf": 1 / (1 + x) ** 2}}[quantity])
for row in csv.DictReader(sys.stdin):
    x = float(row["x"])
    value = right(row["quantity"], x)
    print({expression})
"""


def results(rows, header="x,value"):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


class GateTest(ProgramTest):
    def subject(self, expression="value"):
        """A command for SIMPLE that prints `expression`, in which `value` is correctly rounded."""
        path = self.write("subject.py", SUBJECT.format(expression=expression))
        return shlex.join([sys.executable, str(path)])

    def golden(self, law, quantity, points, digits=30, inputs="binary64"):
        options = ["--quantity", quantity, "--digits", digits, "--inputs", inputs, "--format", "csv"]
        return self.paretosum("eval", *law, *options, *points).stdout

    def doubles(self, law, quantity, points):
        """Each point with its correctly rounded value."""
        rows = csv.DictReader(io.StringIO(self.golden(law, quantity, points)))
        return [(row["x"], float(row["binary64"])) for row in rows]

    def check(self, rows, *options, status=0, header="x,value"):
        return self.json("check", "-", *options, stdin=results(rows, header), status=status)
