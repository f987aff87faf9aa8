"""eval and describe, against closed forms."""

import csv
import io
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
        arguments = ["eval", *law(n="1e6"), "--quantity", "cdf", "--digits", 8, 2720000, "--method"]
        self.assertIn("step check", self.paretosum(*arguments, "both").stderr)
        self.assertEqual(self.paretosum(*arguments, "auto").stderr, "")
        self.assert_refused([*arguments, "convolution"], "2720000", "convolution", status=3)


class DescribeTest(ProgramTest):
    def test_a_censored_law(self):
        got = self.json("describe", *law(n=2, alpha=1, tau=9), "--digits", 4)
        self.assertEqual(got["support"], {"lower": "0", "upper": "1.800e+01"})
        self.assertEqual((got["mean"], got["atom"]), ("4.605e+00", "1.000e-02"))  # 2 log 10, and 1/10 squared
        self.assertEqual([knot["value"] for knot in got["knots"]["listed"]], ["0", "9.000e+00", "1.800e+01"])
        self.assertEqual(
            [weight["value"] for weight in got["weights"]["listed"]], ["1.000e-02", "1.800e-01", "8.100e-01"]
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
