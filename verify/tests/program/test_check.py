"""`check` on a file of results: with the reference on demand, against a table, and with a baseline."""

import math
import shlex
import shutil
import subprocess
from fractions import Fraction

from gate_subjects import SIMPLE, SIMPLE_CDF, GateTest, results
from program import PROGRAM, ROOT, law

FIXTURES = ROOT / "verify/tests/gate/fixtures"
TRUNCATED = law("truncated")
POINTS = [-1, 1e-31, 1e-40, 0.5, 7, 10, 23, 55.5, 99, 100, 101]


class OnDemand(GateTest):
    def test_correctly_rounded_doubles_pass_half_an_ulp_and_their_neighbours_fail(self):
        for quantity in ("pdf", "cdf", "sf", "logcdf"):
            rows = self.doubles(TRUNCATED, quantity, POINTS)
            options = [*TRUNCATED, "--quantity", quantity, "--max-ulps", "0.5"]
            self.assertEqual(self.check(rows, *options)["counts"]["pass"], len(POINTS))
            moved = [(x, math.nextafter(value, math.inf)) for x, value in rows]
            self.assertEqual(self.check(moved, *options, status=1)["counts"]["fail"], len(POINTS))

    def test_the_default_tolerance_is_stated_and_applied(self):
        self.assertIn("rtol 1e-12 (the default)", self.check([(1, 0.5 + 4e-13)], *SIMPLE_CDF)["tolerance"])
        self.check([(1, 0.5 + 6e-13)], *SIMPLE_CDF, status=1)

    def test_inputs_are_doubles_unless_said_otherwise(self):
        row = self.golden(TRUNCATED, "cdf", ["0.1"], inputs="exact").split()[1].split(",")
        options = [*TRUNCATED, "--quantity", "cdf", "--rtol", "1e-28"]
        self.check([(0.1, row[9])], *options, status=1)
        self.check([(0.1, row[9])], *options, "--inputs", "exact")
        self.check([(0.1, row[9], "exact")], *options, header="x,value,inputs")

    def test_the_reference_is_refined_until_it_decides(self):
        digits = self.golden(TRUNCATED, "sf", [99], digits=60).split()[1].split(",")[9]
        error = abs(Fraction(6.3e-27) - Fraction(digits))
        for factor, status in ((1 + Fraction(1, 10**45), 0), (1 - Fraction(1, 10**45), 1)):
            report = self.check(
                [(99, 6.3e-27)], *TRUNCATED, "--quantity", "sf", "--atol", error * factor, status=status
            )
            self.assertEqual(report["counts"]["undecided"], 0)

    def test_an_error_that_equals_its_limit_passes(self):
        self.check(
            [(1, math.nextafter(0.5, 1)), (3, math.nextafter(0.75, 0))], *SIMPLE_CDF, "--max-ulps", "1"
        )
        self.check([(7, 0.875)], *SIMPLE_CDF, "--max-ulps", "0")

    def test_a_value_a_hair_from_a_tie_is_decided(self):
        # The cdf is 2.5 times the least double, less about 1e-646.
        options = [*law("unbounded", n=1, alpha=2.5), "--quantity", "cdf", "--max-ulps", "0.5"]
        self.check([(5e-324, 1e-323)], *options)
        self.assertEqual(self.check([(5e-324, 1.5e-323)], *options, status=1)["verdict"], "fail")

    def test_each_fault_fails_under_any_limit(self):
        loose = [*SIMPLE_CDF, "--rtol", "10", "--atol", "10", "--max-ulps", "1e30"]
        faults = {
            "NaN": "nan",
            "NA": "nan",
            "": "nan",
            "inf": "wrong-infinity",
            "-0.75": "wrong-sign",
            "0": "zero",
        }
        for value, fault in faults.items():
            self.assertEqual(self.check([(1, 0.5), (3, value)], *loose, status=1)["faults"], {fault: 1})
        self.assertEqual(self.check([(1, 0.5), ("1.0", 0.6)], *loose, status=1)["faults"], {"conflict": 1})
        self.check([(1, 0.5), (3, 0), (7, -0.1)], *loose, "--allow-noise")

    def test_an_empty_file_never_passes(self):
        for text in ("", "\n\n", "x,value\n", "[]"):
            self.assertIn(
                self.paretosum("check", "-", *SIMPLE_CDF, stdin=text, status=None).returncode, (1, 2)
            )

    def test_a_reference_that_cannot_be_certified_is_no_pass(self):
        # The median is beyond 2^(10^9), which is past a stated limit.
        options = [*law("unbounded", n=2, alpha="1e-9"), "--quantity", "quantile", "--rtol", "1"]
        self.assertEqual(self.check([(0.5, "inf")], *options, status=3)["verdict"], "uncertified")

    def test_either_limit_passes_at_a_jump_and_nothing_between(self):
        for options, x in (
            (law(n=3), 20),
            (law(n=3), 30),
            (law("truncated", n=1), 0),
            (law("truncated", n=1), 10),
        ):
            for quantity in ("pdf", "logpdf"):
                sides = [value for _, value in self.doubles(options, quantity, [x - 1e-13, x])]
                self.assertNotAlmostEqual(*sides, places=5)
                for value in sides:
                    self.check([(x, value)], *options, "--quantity", quantity)
                between = sum(sides) / 2 if math.isfinite(sum(sides)) else -99
                self.check([(x, between)], *options, "--quantity", quantity, status=1)

    def test_the_left_limit_counts_at_the_jump_alone(self):
        self.check([(0, 0)], *SIMPLE, "--quantity", "pdf")
        self.check([(5e-324, 0)], *SIMPLE, "--quantity", "pdf", status=1)

    def test_the_condition_allowance_follows_the_condition_number(self):
        options = [*TRUNCATED, "--quantity", "sf", "--max-ulps", "1"]
        (_, neighbour), (_, body) = self.doubles(TRUNCATED, "sf", [math.nextafter(99, 100), 7])
        self.check([(99, neighbour)], *options, status=1)
        self.check([(99, neighbour)], *options, "--condition", "1")
        self.check([(7, body * (1 + 1e-14))], *options, "--condition", "1", status=1)

    def test_a_tolerance_file_sets_each_region(self):
        options = [*SIMPLE_CDF, "--tolerances", FIXTURES / "tolerances-v1.toml"]
        self.check([(1, 0.5), (1023, 1023 / 1024 + 1e-10)], *options)
        self.check([(1, 0.5 + 1e-14)], *options, status=1)

    def test_a_wide_file_has_a_row_for_each_quantity(self):
        rows = [(1, 0.5, 0.5), (3, 0.75, 0.26)]
        self.assertEqual(self.check(rows, *SIMPLE, header="x,cdf,sf", status=1)["counts"]["pass"], 3)
        self.check(rows, *SIMPLE_CDF, header="x,cdf,sf")

    def test_bad_input_is_refused_and_nothing_is_overwritten(self):
        self.write("r.csv", "x,value\n1.5,2\n")
        self.assert_refused(["check", *SIMPLE_CDF], "--run")
        self.assert_refused(["check", "r.csv", *SIMPLE_CDF, "--rtol", "-1"], "--rtol", "'-1'")
        self.assert_refused(["check", "r.csv", *SIMPLE, "--quantity", "quantile"], "r.csv, line 2", "1.5")
        self.assert_refused(["check", "r.csv", *SIMPLE_CDF, "--junit", "./r.csv"], "overwritten")
        self.assert_refused(["check", "-", *SIMPLE_CDF], "no column x", stdin="0.5\n0.75\n")
        self.assertEqual(self.read("r.csv"), "x,value\n1.5,2\n")


class AgainstATable(GateTest):
    def setUp(self):
        super().setUp()
        self.write("t.csv", self.golden(SIMPLE, "cdf", [0.1, 1, 2]))
        self.options = [*SIMPLE_CDF, "--against", "t.csv"]
        self.rows = [("2.0e0", 2 / 3), ("0.10000000000000001", 0.1 / 1.1), ("0x1p0", 0.5)]

    def test_rows_match_by_value_in_any_order(self):
        self.assertEqual(self.check(self.rows, *self.options, "--max-ulps", "2")["counts"]["pass"], 3)

    def test_a_missing_row_fails_and_an_extra_one_is_noted(self):
        report = self.check([*self.rows[1:], (5, 0.1)], *self.options, status=1)
        self.assertEqual(report["faults"], {"missing": 1})
        self.assertEqual(report["worst"][0]["x"], "2")
        self.assertIn("not checked: 1", report["notes"][0])

    def test_too_few_digits_leave_it_undecided(self):
        self.write("t.csv", self.golden(SIMPLE, "cdf", [2], digits=6))
        self.check([(2, 2 / 3)], *self.options, "--max-ulps", "0.5")
        report = self.check([(2, "0." + "6" * 29 + "7")], *self.options, "--rtol", "1e-25", status=1)
        self.assertEqual(report["verdict"], "undecided")

    def test_options_select_rows_but_never_none(self):
        self.write("t.csv", self.read("t.csv") + self.golden(SIMPLE, "sf", [1]).split()[1] + "\n")
        self.check(self.rows, *self.options)
        self.assert_refused(["check", "t.csv", "--against", "t.csv", "--n", "2"], "no row that agrees")

    def test_a_shipped_table_is_found_by_name_also_from_a_moved_install(self):
        smoke = ROOT / "data/smoke.csv"
        self.paretosum("check", smoke, "--against", "smoke", "--rtol", "1e-20")
        self.assert_refused(["check", smoke, "--against", "smok"], "'smok'", "smoke")
        (self.folder / "share/paretosum/tables").mkdir(parents=True)
        (self.folder / "bin").mkdir()
        shutil.copy(self.folder / "t.csv", self.folder / "share/paretosum/tables/mine.csv")
        moved = shutil.copy(PROGRAM, self.folder / "bin")
        done = subprocess.run(
            [moved, "check", self.folder / "t.csv", "--against", "mine"], capture_output=True, check=False
        )
        self.assertEqual(done.returncode, 0, done.stderr)


class Baselines(GateTest):
    RECORDED = ((1, 0.5), (3, 0.751), (7, "nan"))

    def against_baseline(self, changes, *options, status=0):
        rows = [(x, value) for x, value in (dict(self.RECORDED) | changes).items() if value is not None]
        return self.check(
            rows, *SIMPLE_CDF, "--baseline", FIXTURES / "baseline-v1.csv", *options, status=status
        )

    def test_what_is_written_is_version_1(self):
        self.check(self.RECORDED, *SIMPLE_CDF, "--write-baseline", "b.csv", status=1)
        self.assertEqual(self.read("b.csv"), (FIXTURES / "baseline-v1.csv").read_text())

    def test_a_recorded_nan_is_listed_on_every_run(self):
        report = self.against_baseline({}, "--worst", "0")
        self.assertEqual(
            (report["counts"]["known"], [row["x"] for row in report["known_failures"]]), (2, ["7"])
        )
        baseline = ["--baseline", FIXTURES / "baseline-v1.csv"]
        text = self.paretosum("check", "-", *SIMPLE_CDF, *baseline, stdin=results(self.RECORDED)).stdout
        self.assertIn("cdf at x = 7", text.split("Known failures")[1])

    def test_a_row_fails_once_it_is_worse_by_more_than_the_factor(self):
        self.against_baseline({3: 0.7519})
        self.assertEqual(self.against_baseline({3: 0.7521}, status=1)["faults"], {"regression": 1})
        self.against_baseline({3: 0.7521}, "--baseline-factor", "3")
        self.assertEqual(
            self.against_baseline({1: 0.5 + 1e-14}, "--rtol", "0.1", status=1)["faults"], {"regression": 1}
        )

    def test_a_baseline_excuses_nothing_that_it_does_not_record(self):
        self.assertEqual(self.against_baseline({3: "nan"}, status=1)["faults"], {"nan": 1})
        self.assertEqual(self.against_baseline({3: None}, status=1)["faults"], {"missing": 1})
        self.assertEqual(self.against_baseline({15: 0.9}, status=1)["faults"], {"tolerance": 1})
        self.assertEqual(
            self.against_baseline({3: 0.7519}, "--atol", "0.0015", status=1)["faults"], {"tolerance": 1}
        )

    def test_a_baseline_that_windows_saved_again_is_read(self):
        text = (FIXTURES / "baseline-v1.csv").read_text().replace("\n", "\r\n")
        self.write("b.csv", text.encode("utf-16"))
        self.check(self.RECORDED, *SIMPLE_CDF, "--baseline", "b.csv")

    def test_a_repair_is_noted(self):
        self.assertIn("now pass: 1", self.against_baseline({7: 0.875})["notes"][0])

    def test_a_regression_does_not_replace_the_baseline(self):
        shutil.copy(FIXTURES / "baseline-v1.csv", self.folder / "b.csv")
        self.check([(1, 0.6)], *SIMPLE_CDF, "--baseline", "b.csv", "--write-baseline", "b.csv", status=1)
        self.assertEqual(self.read("b.csv"), (FIXTURES / "baseline-v1.csv").read_text())

    def test_another_version_or_file_is_refused(self):
        self.write("r.csv", results(self.RECORDED))
        self.write("b.csv", (FIXTURES / "baseline-v1.csv").read_text().replace("version 1", "version 12"))
        self.assert_refused(["check", "r.csv", *SIMPLE_CDF, "--baseline", "b.csv"], "version '12'")
        self.assert_refused(["check", "r.csv", *SIMPLE_CDF, "--baseline", "r.csv"], "not a baseline")


class WorstRows(GateTest):
    def test_the_eval_command_reproduces_the_true_value(self):
        options = [*law("truncated", mu=-2, beta=0.1), "--quantity", "sf"]
        row = self.check([(-3.3, 0.5)], *options, status=1)["worst"][0]
        printed = self.paretosum(*shlex.split(row["eval"])[1:], "--digits", "20").stdout
        self.assertIn(row["true"], printed)
