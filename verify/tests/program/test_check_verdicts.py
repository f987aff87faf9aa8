"""Wrong results that `check` must not pass, however they are dressed up."""

import shutil

from gate_subjects import SIMPLE_CDF, GateTest
from program import ROOT, law

PAIR = [*law(n=2), "--quantity", "cdf"]
CDF_AT_3 = "0.43556304828297876"


class ChangedFaults(GateTest):
    TINY = (*law("unbounded", n=1, alpha=2), "--quantity", "sf")  # 3e-40 at 5.7735e19

    def changed(self, before, now, x="5.7735e19", options=TINY, *, status):
        self.check([(x, before)], *options, "--write-baseline", "b.csv", status=None)
        with self.subTest(before=before, now=now):
            return self.check([(x, now)], *options, "--baseline", "b.csv", status=status)

    def test_a_different_fault_is_a_regression(self):
        faults = ["nan", "inf", "-inf", "0", "-1e-41"]
        for before in faults:
            for now in faults:
                self.changed(before, now, status=int(before != now))
        three = (*law("unbounded", n=3, alpha=2), "--quantity", "sf")
        for before, now in (("inf", "nan"), ("nan", "-5"), ("0", "-1e-41")):
            self.changed(before, now, "1e20", three, status=1)

    def test_a_fault_is_mended_only_by_a_value_that_is_roughly_right(self):
        for before in ("nan", "inf", "0", "-1e-41"):
            for now in ("5", "1e-300", "8e-40"):
                self.assertEqual(self.changed(before, now, status=1)["faults"], {"regression": 1})
            self.assertEqual(self.changed(before, "3.1e-40", status=0)["counts"]["known"], 1)

    def test_a_finite_stand_in_for_infinity_may_not_shrink(self):
        top = (*law("unbounded", n=1, alpha=2), "--quantity", "quantile")
        for now, status in (("1.1e300", 0), ("5", 1), ("-1e300", 1), ("-inf", 1)):
            self.changed("1e300", now, 1, top, status=status)

    def test_at_a_jump_each_result_is_measured_from_its_own_side(self):
        options = (*law(n=3), "--quantity", "pdf")
        (_, left), (_, right) = self.doubles(law(n=3), "pdf", [20 - 4e-15, 20])
        for before, other in ((left, right), (right, left)):
            self.changed(before, other * 1.001, 20, options, status=1)
        self.changed(left * 1.001, right * 1.0001, 20, options, status=0)

    def test_the_ulp_of_a_cdf_just_below_1_is_the_one_below(self):
        options = (*law("truncated", n=100, alpha=2), "--quantity", "cdf")
        self.changed("1", "0.9999999999999999", "999.99999", options, status=0)
        report = self.changed("1", "0.9999999999999998", "999.99999", options, status=1)
        self.assertEqual(report["faults"], {"regression": 1})


class Tables(GateTest):
    def test_a_table_that_has_lost_rows_is_refused_beside_its_manifest(self):
        (self.folder / "kept").mkdir()
        for name in ("smoke.csv", "smoke.manifest.json"):
            shutil.copy(ROOT / "data" / name, self.folder / "kept")
        (self.folder / "link.csv").symlink_to("kept/smoke.csv")
        whole = self.json("check", "kept/smoke.csv", "--against", "link.csv")
        self.assertIn("agrees with its manifest", whole["reference"])
        self.write("r.csv", "\n".join(self.read("kept/smoke.csv").split()[:5]) + "\n")
        self.write("kept/smoke.csv", self.read("r.csv"))
        for table in ("kept/smoke.csv", "link.csv"):
            self.assert_refused(["check", "r.csv", "--against", table], "manifest")
            self.assert_refused(["check", "--run", "cat r.csv", table], "manifest")

    def test_a_row_for_other_inputs_decides_nothing(self):
        steep = law("truncated", alpha=2)
        options = [*steep, "--quantity", "sf", "--against", "t.csv", "--max-ulps", "0.5"]
        x = "99.9999999"
        right = {}
        for inputs in ("exact", "binary64"):
            right[inputs] = self.golden(steep, "sf", [x], inputs=inputs).split(",")[-1].strip()
        for table, marked in (("exact", "binary64"), ("binary64", "exact")):
            self.write("t.csv", self.golden(steep, "sf", [x], inputs=table))
            self.check([(x, right[table], marked)], *options, header="x,value,inputs", status=1)
            report = self.check([(x, right[marked], marked)], *options, header="x,value,inputs")
            self.assertIn("other inputs", report["notes"][0])

    def test_a_table_or_a_baseline_with_two_values_for_a_case_is_refused(self):
        self.write("r.csv", "x,value\n1,0.9\n")
        self.write("t.csv", "x,value\n1,0.5000\n1,0.900000000000000000000\n")
        self.assert_refused(["check", "r.csv", *SIMPLE_CDF, "--against", "t.csv"], "two values")
        self.paretosum("check", "r.csv", *SIMPLE_CDF, "--write-baseline", "b.csv", status=1)
        self.write("b.csv", self.read("b.csv").replace("0.9", "0.5") + self.read("b.csv").split()[-1])
        self.assert_refused(["check", "r.csv", *SIMPLE_CDF, "--baseline", "b.csv"], "two values")

    def test_results_that_are_their_own_table_are_said_to_be(self):
        self.write("t.csv", self.golden(law(n=2), "cdf", [3]))
        self.assertIn("same file", self.json("check", "t.csv", "--against", "./t.csv")["notes"][0])

    def test_options_never_lend_a_table_another_law(self):
        for extra in (["--deductible", "5"], ["--count", "poisson", "--count-mean", "10"]):
            arguments = ["check", ROOT / "data/smoke.csv", "--against", "smoke", *extra]
            self.assert_refused(arguments, "no row that agrees")

    def test_a_column_added_to_a_table_is_not_passed_over(self):
        header, row = self.golden(law(n=2), "cdf", [3]).split()
        for name in ("result", "actual", "cdf_mine"):
            self.write("t.csv", f"{header},{name}\n{row},0.9\n")
            self.assert_refused(["check", "t.csv"], name, "value", "--column")
            self.paretosum("check", "t.csv", "--column", f"value={name}", status=1)
            self.paretosum("check", "t.csv", "--against", "t.csv", "--column", f"value={name}", status=1)
            self.paretosum("check", "t.csv", "--ignore-column", name)


class Digits(GateTest):
    def test_ten_digits_are_not_taken_for_a_float(self):
        options = [*law("unbounded", n=1, alpha=2), "--quantity", "cdf", "--ulp-format", "binary32"]
        self.check([(1, "0.7500000001")], *options, "--max-ulps", "0", status=1)
        self.check([(1, "0.7500000000")], *options, "--max-ulps", "0")

    def test_a_very_long_result_asks_only_for_the_digits_that_matter(self):
        for value, status in ((CDF_AT_3 + "4" * 45_000, 0), ("0." + "4" * 45_000, 1)):
            self.assertLess(len(self.check([(3, value)], *PAIR, status=status)["worst"][0]["true"]), 100)

    def test_a_long_result_is_still_measured_to_its_last_digit(self):
        digits = self.golden(law(n=2), "cdf", [3], digits=200).split()[1].split(",")[9]
        self.assertLess(self.check([(3, digits)], *PAIR)["largest_relative_error"], 1e-199)
        self.check([(3, digits)], *PAIR, "--rtol", "1e-199")
        self.check([(3, digits)], *PAIR, "--rtol", "1e-205", status=1)
