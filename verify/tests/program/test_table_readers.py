"""pandas, R and C and C++ compilers take tables as they are."""

import importlib.util
import math
import random
import subprocess
from fractions import Fraction

from program import ROOT
from tables import CASES_HEADER, FORMAT_2, OUT_OF_REACH, SPEC, TableTest, cases, rows_of

INPUTS = ["alpha", "beta", "mu", "tau", "count_mean", "count_size", "count_prob", "deductible", "x"]

READ_IN_R = """
for (path in commandArgs(TRUE)) {
  table <- read.csv(path)
  stopifnot(ncol(table) %in% c(11, 16), is.numeric(table$value), is.numeric(table$binary64))
  inputs <- table[table$inputs == "binary64", sapply(table, is.numeric)]
  inputs <- inputs[setdiff(names(inputs), c("n", "value", "binary64"))]
  cat(sprintf("%a", na.omit(as.double(t(inputs)))), "\\n")
}
"""

USE_HEADERS = r"""
#include <stdio.h>
#include "my-table.h"
#include "my-table.h"
#include "2.h"
#include "layers.h"

int main(void) {
  int i;
  const paretosum_row_2 *layer = &paretosum_layers_rows[0];
  if (layer->n != 0 || layer->count[0] != 'p' || layer->deductible != 2000) return 1;
  if (!isnan(layer->count_size)) return 1;
  for (i = 0; i < paretosum_my_table_rows_count; ++i) {
    const paretosum_row *row = &paretosum_my_table_rows[i];
    printf("%s %s %a %a %a %a\n", row->model, row->quantity, row->tau, row->x, row->value, row->remainder);
  }
  return paretosum_2_rows[0].inputs_rounded == 1 && paretosum_my_table_rows[0].inputs_rounded == 0 ? 0 : 1;
}
"""


def binary64_inputs(path):
    rows = rows_of(path.read_text())
    return [
        float(row[column])
        for row in rows
        if row["inputs"] == "binary64"
        for column in INPUTS
        if row.get(column)
    ]


class Readers(TableTest):
    def tables(self):
        self.make(SPEC, "t.csv", "--method", "auto", "--no-monte-carlo")
        return [self.folder / "t.csv", *sorted((ROOT / "data").glob("*.csv"))]

    def table_at_random_doubles(self):
        """The points are outside the support, so the rows cost nothing."""
        draw = random.Random(1)
        points = [
            -math.ldexp(draw.random(), draw.randint(-1060, 1020) // draw.choice([1, 50])) for _ in range(4000)
        ]
        self.write("cases.csv", CASES_HEADER + cases(*points))
        self.paretosum("table", "cases.csv", "--inputs", "binary64", "-o", "random.csv")
        self.assertEqual([float(row["x"]) for row in rows_of(self.read("random.csv"))], points)
        return self.folder / "random.csv", points

    def pandas(self):
        self.require(importlib.util.find_spec("pandas"), "pandas")
        return importlib.import_module("pandas")

    def test_pandas_reads_numbers_and_the_very_doubles(self):
        pandas = self.pandas()
        for path in self.tables():
            with self.subTest(path.name):
                frame = pandas.read_csv(path)
                self.assertEqual([frame[column].dtype.kind for column in ("value", "binary64")], ["f", "f"])
                read = frame[frame["inputs"] == "binary64"].filter(INPUTS).to_numpy(dtype=float).ravel()
                self.assertEqual([x for x in read if not math.isnan(x)], binary64_inputs(path))

    def test_pandas_reads_nearly_any_double_though_not_from_its_shortest_decimal(self):
        pandas = self.pandas()
        path, points = self.table_at_random_doubles()
        self.assertGreater((pandas.read_csv(path)["x"] == points).mean(), 0.9)
        self.assertLess((pandas.read_csv(self.folder / "cases.csv")["x"] == points).mean(), 0.8)

    def test_pandas_keeps_a_value_that_no_double_holds_when_it_is_read_as_the_manual_says(self):
        pandas = self.pandas()
        table = self.paretosum("table", "-", stdin=CASES_HEADER + cases("1e-300")).stdout
        manual = (ROOT / "docs/reference/tables.md").read_text()
        advice = next(line for line in manual.splitlines() if line.startswith("pandas.read_csv"))
        frame = eval(advice, {"pandas": pandas, "path": self.write("t.csv", table)})
        self.assertEqual(frame["value"][0], "4.05000000000000000000000000000e-601")

    def test_pandas_refuses_a_table_that_was_cut_short(self):
        pandas = self.pandas()
        text = CASES_HEADER + cases(1) + OUT_OF_REACH
        done = self.paretosum("table", "-", "--method", "convolution", stdin=text, status=3)
        with self.assertRaises(pandas.errors.ParserError):
            pandas.read_csv(self.write("cut.csv", done.stdout))

    def test_r_reads_numbers_and_the_very_doubles(self):
        self.require_program("Rscript")
        paths = [*self.tables(), self.table_at_random_doubles()[0]]
        output = subprocess.check_output(["Rscript", self.write("read.R", READ_IN_R), *paths], text=True)
        for path, line in zip(paths, output.splitlines(), strict=True):
            with self.subTest(path.name):
                self.assertEqual([float.fromhex(word) for word in line.split()], binary64_inputs(path))

    def test_the_header_compiles_as_c99_and_as_cpp_and_holds_each_value_and_its_remainder(self):
        self.make(SPEC, "my-table.h", "--method", "auto", "--no-monte-carlo")
        rows = rows_of(self.paretosum("table", "spec.toml", "--digits", 60, "--method", "auto").stdout)
        exact = self.paretosum("table", "-", "-o", "2.h", stdin=CASES_HEADER + cases(1))
        self.assertIn("inputs_rounded", exact.stderr)
        self.paretosum("table", FORMAT_2 / "table.csv", "-o", "layers.h", "--method", "auto")
        source = self.write("use.c", USE_HEADERS)
        for compiler in (["cc", "-std=c99"], ["c++", "-std=c++17", "-xc++"]):
            self.require_program(compiler[0])
            strict = ["-Wall", "-Wextra", "-pedantic-errors", "-Werror"]
            subprocess.run([*compiler, *strict, source, "-o", self.folder / "use"], check=True)
            lines = subprocess.check_output([self.folder / "use"], text=True).splitlines()
            for row, line in zip(rows, lines, strict=True):
                self.assert_same_row(row, line.split())

    def assert_same_row(self, row, words):
        tau, x, value, remainder = map(float.fromhex, words[2:])
        self.assertEqual(words[:2], [row["model"], row["quantity"]])
        self.assertEqual([tau, x, value], [float(row[column]) for column in ("tau", "x", "binary64")])
        # A remainder far below the last of the 60 digits does not show in them.
        true = Fraction(row["value"])
        allowed = Fraction(math.ulp(remainder)) / 2 + abs(true) / 10**59
        self.assertLessEqual(abs(true - Fraction(value) - Fraction(remainder)), allowed, row)
