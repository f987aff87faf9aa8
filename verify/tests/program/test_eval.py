"""eval and describe, against closed forms."""

import csv
import io
import select
import subprocess
from decimal import Decimal, localcontext
from fractions import Fraction

from program import ProgramTest, law

# One term with P(X > x) = 1 / (1 + x), censored at 9.
SIMPLE = law(n=1, alpha=1, tau=9)


class EvalTest(ProgramTest):
    def values(self, *arguments, **keywords):
        return self.paretosum("eval", *arguments, **keywords).stdout.splitlines()

    def test_one_value_a_line_in_order(self):
        got = self.values(*SIMPLE, "--quantity", "sf", "--digits", 4, 2, "1/3", "0x1.8p+1", 9)
        self.assertEqual(got, ["3.333e-01", "7.500e-01", "2.500e-01", "0"])

    def test_each_method_gives_the_closed_form(self):
        with localcontext(prec=60):
            expected = format(2 * Decimal(6).sqrt() / 7, ".29e").replace("e-1", "e-01")
        levy = law("unbounded", n=2, alpha="1/2", mu=1)
        for method in ("inversion", "convolution", "both", "auto"):
            self.assertEqual(self.values(*levy, "--quantity", "sf", "--method", method, 7), [expected])

    def test_negative_numbers_are_values(self):
        shifted = law(n=1, alpha=1, mu="-.5", tau="-1/8")
        got = self.values(
            "-inf", *shifted, "--quantity", "cdf", "--digits", 2, "-.25", "-2.5e-1", "-Inf", "--", "-1/8"
        )
        self.assertEqual(got, ["0", "2.0e-01", "2.0e-01", "0", "1.0e+00"])

    def test_points_from_standard_input(self):
        got = self.values(
            *SIMPLE, "--quantity", "cdf", "--digits", 2, 4, "-", stdin="\ufeff1 3\r\n\r\n-2\r\n"
        )
        self.assertEqual(got, ["8.0e-01", "5.0e-01", "7.5e-01", "0"])
        self.assert_refused(["eval", *SIMPLE, "--quantity", "cdf", "-"], "no points")

    def test_a_bad_point_is_refused_before_any_output(self):
        self.assert_refused(["eval", *SIMPLE, "--quantity", "cdf", 1, "nan"], "nan")
        self.assert_refused(["eval", *SIMPLE, "--quantity", "quantile", "1.5"], "1.5")

    def test_csv_has_the_columns_of_a_golden_table(self):
        text = self.paretosum("eval", *SIMPLE, "--quantity", "sf", "--digits", 3, "--format", "csv", 2).stdout
        header, row = csv.reader(io.StringIO(text))
        self.assertEqual(",".join(header), "model,n,alpha,beta,mu,tau,quantity,x,inputs,value,binary64")
        self.assertEqual(",".join(row), f"censored,1,1,1,0,9,sf,2,exact,3.33e-01,{1 / 3}")

    def test_json_has_the_enclosure_and_the_methods(self):
        row, outside = self.json("eval", *law(), "--quantity", "cdf", "--method", "both", 23, -1)
        self.assertEqual(
            (row["methods"], outside["methods"]), (["inversion", "convolution"], ["closed-form"])
        )
        better = Fraction(self.values(*law(), "--quantity", "cdf", "--digits", 100, 23)[0])
        self.assertTrue(Fraction(row["lower"]) < better < Fraction(row["upper"]))
        self.assertLess(Fraction(row["upper"]) - Fraction(row["lower"]), 1e-30)

    def test_binary64_inputs(self):
        arguments = [*SIMPLE, "--quantity", "cdf", "0.1"]
        for inputs, x in (("exact", Fraction(1, 10)), ("binary64", Fraction(0.1))):
            self.assertLess(
                abs(Fraction(self.values(*arguments, "--inputs", inputs)[0]) - x / (1 + x)), 1e-31
            )

    def test_the_step_check_is_announced(self):
        arguments = [
            "eval",
            *law(n="1e6", alpha="0.5", tau="1e13"),
            "--quantity",
            "cdf",
            "2.5e13",
            "--method",
        ]
        self.assertIn("step check", self.paretosum(*arguments, "both").stderr)
        self.assertEqual(self.paretosum(*arguments, "auto").stderr, "")
        self.assert_refused([*arguments, "convolution"], "2.5e13", "convolution", status=3)

    def test_several_quantities_in_each_format(self):
        arguments = [*SIMPLE, "--quantity", "cdf,mean", "--quantity", "sf", "--digits", 2, 1, "1000"]
        self.assertEqual(self.values(*arguments), ["5.0e-01 2.3e+00 5.0e-01", "1.0e+00 2.3e+00 0"])
        self.assertEqual(
            self.values(*arguments, "--format", "table"),
            ["x     cdf      mean     sf", "1     5.0e-01  2.3e+00  5.0e-01", "1000  1.0e+00  2.3e+00  0"],
        )
        cases = [("cdf", "1"), ("mean", ""), ("sf", "1"), ("cdf", "1000"), ("sf", "1000")]
        for rows in (
            csv.DictReader(self.values(*arguments, "--format", "csv")),
            self.json("eval", *arguments),
        ):
            self.assertEqual([(row["quantity"], row["x"]) for row in rows], cases)

    def test_moments_take_no_point(self):
        heavy = [*law("unbounded", n=4, alpha=2), "--digits", 2, "--quantity", "mean,variance,skewness"]
        self.assertEqual(self.values(*heavy), ["4.0e+00 inf nan"])
        self.assertEqual(self.json("eval", *heavy)[2]["lower"], "nan")
        self.assert_refused(["eval", *heavy, 3], "no x", "'3'")

    def test_ranges(self):
        def points(*ranges):
            rows = csv.DictReader(self.values(*SIMPLE, "--quantity", "cdf", "--format", "csv", *ranges))
            return " ".join(row["x"] for row in rows)

        self.assertEqual(points("-1:1", "0:0.3:0.1", "1:0:-2/3"), "-1 0 1 0 0.1 0.2 0.3 1 1/3")
        self.assertEqual(points("1:100:x10", "1:0.1:x1/2"), "1 10 100 1 0.5 0.25 0.125")
        for bad in ("0:0.5:100", "0:1:0", "2:1", "0:9:x3", "1:2:3:4", "0:inf", "1:"):
            self.assert_refused(["eval", *SIMPLE, "--quantity", "cdf", 1, bad], "X: ")

    def test_options_take_the_names_and_numbers_that_files_take(self):
        usual = self.values(*law(n=1, beta=2, mu=1), "--quantity", "quantile", "0.5")
        theirs = [
            "--model",
            "censored",
            "--terms",
            1,
            "--tail-index",
            "0,9",
            "--scale=2",
            "--loc",
            1,
            "--limit",
            10,
        ]
        for name in ("VaR", "ppf"):
            self.assertEqual(self.values(*theirs, "--quantity", name, "50%"), usual)
        self.assertEqual(self.json("eval", *theirs, "--quantity", "TVaR", "99.5%")[0]["quantity"], "tvar")
        for more, words in [
            (["--shape", 2, 1], ["--alpha is given twice"]),
            (["--tau", 2, 1], ["--limit", "--tau"]),
            (["--deductible", 2, 1], ["--tau or --cover"]),
            (["--deductible", "1,000", 1], ["--deductible", "1,000"]),
            (["23,50"], ["'23,50' is ambiguous"]),
        ]:
            self.assert_refused(["eval", *theirs, "--quantity", "cdf", *more], *words)

    def test_a_layer_has_the_columns_of_format_2(self):
        layer = [
            *law(n=None, alpha=1, tau=None, deductible=1, cover=2),
            "--count",
            "poisson",
            "--count-mean",
            2,
        ]
        header, row = self.values(*layer, "--quantity", "cdf", "--digits", 4, "--format", "csv", 0)
        self.assertIn(",tau,count,count_mean,count_size,count_prob,deductible,quantity,", header)
        self.assertIn("censored,,1,1,0,3,poisson,2,,,1,cdf,0,exact,3.679e-01,", row)  # 1/e

    def test_values_come_out_while_points_still_come_in(self):
        process = self.start(
            "eval", *SIMPLE, "--quantity", "sf", "--digits", 2, "--threads", 1, "-", stdin=subprocess.PIPE
        )
        process.stdin.write("9\n" * 20000)
        process.stdin.flush()
        self.assertTrue(select.select([process.stdout], [], [], 60)[0])
        self.assertEqual(process.communicate("3\n")[0], "0\n" * 20000 + "2.5e-01\n")

    def test_its_own_input_is_not_written_to(self):
        path = self.write("points", "1\n")
        with open(path) as points, open(path, "a") as output:
            self.assertEqual(
                self.start("eval", *SIMPLE, "--quantity", "sf", "-", stdin=points, stdout=output).wait(), 2
            )
        self.assertEqual(self.read("points"), "1\n")


class DescribeTest(ProgramTest):
    def test_a_censored_law(self):
        got = self.json("describe", *law(n=2, alpha=1, tau=9), "--digits", 4)
        self.assertEqual(got["support"], {"lower": "0", "upper": "1.800e+01"})
        self.assertEqual((got["mean"], got["atom"]), ("4.605e+00", "1.000e-02"))  # 2 log 10, and 1/10 squared
        self.assertEqual([knot["value"] for knot in got["knots"]["listed"]], ["0", "9.000e+00", "1.800e+01"])
        self.assertEqual(
            [weight["value"] for weight in got["weights"]["listed"]], ["1.000e-02", "1.800e-01", "8.100e-01"]
        )

    def test_a_layer_has_atoms_and_no_upper_end(self):
        # A loss passes the deductible with probability 1/2, and fills the layer with probability 1/4.
        layer = [
            *law(n=None, alpha=1, tau=3, deductible=1),
            "--count",
            "poisson",
            "--count-mean",
            2,
            "--digits",
            4,
        ]
        got = self.json("describe", *layer, "--list", 3)
        self.assertEqual(
            (got["support"]["upper"], got["knots"]["count"], got["mean"]), ("inf", None, "1.386e+00")
        )
        self.assertEqual([atom["mass"] for atom in got["atoms"]], ["3.679e-01", "1.839e-01", "4.598e-02"])
        self.assertRegex(
            self.paretosum("describe", *layer).stdout, r"\[0, inf\)(.|\n)*x = 2.000e\+00 +1.839e-01"
        )

    def test_a_divergent_moment_says_so(self):
        text = self.paretosum("describe", *law("unbounded", alpha=2)).stdout
        self.assertRegex(text, r"variance +inf \(the moment diverges\)")
        self.assertRegex(text, r"skewness +undefined \(there is no finite variance\)")

    def test_long_lists_are_summarised(self):
        text = self.paretosum("describe", *law(n="1e9"), "--list", 4).stdout
        self.assertIn("(999999997 more)", text)
        self.assertIn("heaviest", text)
        self.assertLess(len(text.splitlines()), 30)
