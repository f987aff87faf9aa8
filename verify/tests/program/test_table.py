"""table: what it writes, and that the bytes depend on nothing but the spec."""

import hashlib
import json
import os
import pty
import random
import subprocess
from decimal import Decimal, localcontext

from program import law
from tables import CASES_HEADER, FORMAT_1, SMALL_SPEC, SPEC, TableTest, cases, rows_of


class Cases(TableTest):
    def test_a_row_has_the_case_the_rounded_value_and_the_nearest_double(self):
        # The sf of two Type I terms with alpha = 1/2 is 2 sqrt(x - 1) / x.
        text = "note,model,n,alpha,beta,mu,tau,quantity,x\nignored,unbounded,2,1/2,1,1,inf,sf,3\n"
        table = self.paretosum("table", "-", "--digits", 20, stdin=text).stdout
        with localcontext(prec=50):
            true = 2 * Decimal(2).sqrt() / 3
        self.assertEqual(
            table,
            "model,n,alpha,beta,mu,tau,quantity,x,inputs,value,binary64\n"
            f"unbounded,2,1/2,1,1,inf,sf,3,exact,{true * 10:.19f}e-01,{float(true)!r}\n",
        )

    def test_a_rows_own_inputs_cell_wins(self):
        text = CASES_HEADER.replace("\n", ",inputs\n") + cases("0.1,exact", "0.1,")
        rows = rows_of(self.paretosum("table", "-", "--inputs", "binary64", stdin=text).stdout)
        self.assertEqual([row["inputs"] for row in rows], ["exact", "binary64"])
        self.assertNotEqual(rows[0]["value"], rows[1]["value"])

    def test_options_give_the_columns_that_a_file_lacks(self):
        options = [*law(n=2), "--quantity", "cdf"]
        made = self.paretosum("table", "-", *options, stdin="x\n1\n2\n").stdout
        self.assertEqual(made, self.paretosum("table", "-", stdin=CASES_HEADER + cases(1, 2)).stdout)
        self.write("spec.toml", SMALL_SPEC)
        self.assert_refused(["table", "spec.toml", *options], "only for a cases file")

    def test_shuffled_rows_keep_their_order_and_their_values(self):
        lines = [cases(x, law=f"truncated,{n},1.5,1,0,4") for n in range(1, 7) for x in range(1, 25)]
        ordered = self.paretosum("table", "-", stdin=CASES_HEADER + "".join(lines)).stdout.splitlines()[1:]
        order = random.Random(1).sample(range(len(lines)), len(lines))
        shuffled = self.paretosum("table", "-", stdin=CASES_HEADER + "".join(lines[i] for i in order)).stdout
        self.assertEqual(shuffled.splitlines()[1:], [ordered[i] for i in order])

    def test_bad_input_is_refused_at_its_place(self):
        bad_law = CASES_HEADER + cases(1) + cases(1, law="censored,2,-1,1,0,10")
        self.assert_refused(["table", "-"], "line 3", "alpha", "-1", stdin=bad_law)
        bad_point = CASES_HEADER + cases(1) + "censored,2,1,1,0,10,quantile,1.5\n"
        self.assert_refused(["table", "-"], "line 3, column 8", "1.5", stdin=bad_point)
        self.assert_refused(["table", "-"], "no cases", stdin=CASES_HEADER)
        self.write("typo.toml", SMALL_SPEC + "digit = 5\n")
        self.assert_refused(
            ["table", "typo.toml", "-o", "t.csv"], "typo.toml, line 7", "did you mean 'digits'"
        )
        self.assertEqual(self.files(), ["typo.toml"])

    def test_a_bad_output_is_refused_and_nothing_is_lost(self):
        text = CASES_HEADER + cases(1)
        self.write("cases.csv", text)
        self.assert_refused(["table", "cases.csv", "-o", "./cases.csv"], "its own source")
        self.assert_refused(["table", "cases.csv", "-o", "t.xlsx"], ".csv, .json, .h")
        self.assert_refused(["table", "cases.csv", "-o", "no/t.csv"], "no/t.csv")
        self.assertEqual((self.files(), self.read("cases.csv")), (["cases.csv"], text))


class Specs(TableTest):
    def test_the_bytes_depend_on_neither_method_nor_threads_nor_locale(self):
        table = self.make(SPEC, "t.csv", "--threads", 2)
        for method, threads in [("inversion", 1), ("convolution", 2), ("auto", 1)]:
            with self.subTest(method):
                options = ["--method", method, "--threads", threads]
                made = self.paretosum("table", "spec.toml", *options, env={"LC_ALL": "de_DE.UTF-8"})
                self.assertEqual(made.stdout, table)
        self.assertEqual(self.paretosum("table", "t.csv").stdout, table, "a table is its own cases file")

    def test_a_format_1_spec_still_gives_the_same_bytes(self):
        made = self.paretosum("table", FORMAT_1 / "table.toml", "--method", "auto").stdout
        self.assertEqual(made, (FORMAT_1 / "table.csv").read_text())

    def test_points_at_probabilities_have_those_probabilities(self):
        rule = "[{ probabilities = [0.001, 0.5] }, { tail_probabilities = [0.01] }]"
        spec = SMALL_SPEC.replace("{ linear = [1, 19], count = 10 }", rule).replace('"censored", ', "")
        for row, probability in zip(rows_of(self.make(spec)), [0.001, 0.5, 0.99], strict=True):
            self.assertAlmostEqual(float(row["value"]), probability, places=13)

    def test_a_range_can_span_each_laws_support(self):
        spec = SMALL_SPEC.replace("[1, 19], count = 10", '"support", count = 3') + "mu = [0, 1]\n"
        self.assertEqual(
            [row["x"] for row in rows_of(self.make(spec))], ["0", "10", "20", "2", "11", "20"] * 2
        )

    def test_options_override_the_specs_digits_and_inputs(self):
        row = rows_of(self.make(SMALL_SPEC + "digits = 5\n"))[0]
        self.assertEqual((len(row["value"]), row["inputs"]), (10, "binary64"))
        row = rows_of(self.make(SMALL_SPEC + "digits = 5\n", "t.csv", "--digits", 7, "--inputs", "exact"))[0]
        self.assertEqual((len(row["value"]), row["inputs"]), (12, "exact"))
        self.paretosum("audit", "t.csv")

    def test_the_json_export_has_the_same_cells_as_strings(self):
        self.assertEqual(json.loads(self.make(SMALL_SPEC, "t.json")), rows_of(self.make(SMALL_SPEC)))
        self.paretosum("audit", "t.json", "t.csv")

    def test_a_terminal_gets_a_progress_bar_with_the_time_left(self):
        self.write("spec.toml", SMALL_SPEC.replace("count = 10", "count = 100_000_000"))
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.start("table", "spec.toml", "--timeout", 60, stdout=subprocess.DEVNULL, stderr=theirs)
        os.close(theirs)
        shown = b""
        while b" left" not in shown:
            shown += os.read(ours, 1000)
        self.assertRegex(shown.decode(), r"\[-+\] +0% +[\d,]+ rows? +[\d:]+ left")


class Manifests(TableTest):
    def test_the_manifest_gives_the_provenance(self):
        table = self.make(SMALL_SPEC)
        manifest = self.manifest()
        self.assertEqual(self.files(), ["spec.toml", "t.csv", "t.manifest.json"])
        self.assertEqual(
            [manifest[key] for key in ("format", "spec", "sha256", "rows", "digits")],
            [1, SMALL_SPEC, hashlib.sha256(table.encode()).hexdigest(), 20, 30],
        )
        version = self.paretosum("--version").stdout
        for library in ("paretosum", "flint", "arb", "mpfr"):
            self.assertIn(manifest["versions"][library], version)
        self.assertEqual([entry["model"] for entry in manifest["laws"]], ["censored", "truncated"])
        for entry in manifest["laws"]:
            self.assertEqual(entry["certified_by"], {"inversion": 10, "convolution": 10})
            self.assertEqual(entry["monte_carlo"]["outcome"], "passed")

    def test_a_named_method_is_the_only_one_credited(self):
        self.make(SMALL_SPEC, "t.csv", "--method", "inversion", "--no-monte-carlo")
        entry = self.manifest()["laws"][0]
        self.assertEqual((entry["certified_by"], entry["monte_carlo"]), ({"inversion": 10}, None))

    def test_a_large_n_says_what_took_the_place_of_convolution_and_simulation(self):
        self.write(
            "spec.toml", 'model="censored"\nn=1e9\nalpha=0.5\ntau=1e19\nquantities="cdf"\npoints=2.5e19'
        )
        self.assertIn("step check", self.paretosum("table", "spec.toml", "-o", "t.csv").stderr)
        entry = self.manifest()["laws"][0]
        self.assertEqual(entry["certified_by"], {"inversion": 1, "step_check": 1})
        self.assertEqual(entry["monte_carlo"]["outcome"], "skipped")

    def test_cases_are_simulated_only_on_request(self):
        self.write("cases.csv", CASES_HEADER + cases(1))
        self.paretosum("table", "cases.csv", "-o", "t.csv")
        self.assertIsNone(self.manifest()["laws"][0]["monte_carlo"])
        self.paretosum("table", "cases.csv", "-o", "t.csv", "--monte-carlo")
        self.assertEqual(self.manifest()["laws"][0]["monte_carlo"]["outcome"], "passed")
