"""`check --run` and `hunt`."""

import csv
import io
import os

from gate_subjects import SIMPLE, SIMPLE_CDF, GateTest, results


class Running(GateTest):
    def failure_of(self, command, *options):
        done = self.paretosum("check", *SIMPLE_CDF, "--run", command, *options, status=1)
        self.assertTrue(done.stdout.startswith("FAIL"), done.stdout)
        return done.stdout

    def test_auto_points_reach_both_tails_of_three_quantities(self):
        report = self.json("check", *SIMPLE, "--run", self.subject(), "--max-ulps", "0.5")
        seen = {(group["quantity"], group["region"]) for group in report["regions"]}
        for quantity in ("pdf", "cdf", "sf"):
            self.assertLessEqual(
                {(quantity, "left-tail"), (quantity, "body"), (quantity, "right-tail")}, seen
            )
        self.json("check", *SIMPLE, "--run", self.subject("value * (1 + 1e-11)"), status=1)

    def test_a_table_feeds_the_command_its_cases_but_not_its_values(self):
        self.write("t.csv", self.golden(SIMPLE, "sf", [3, 1, 2]))
        self.paretosum("check", "--against", "t.csv", "--run", f"tee seen.csv | {self.subject()}")
        cases = [",".join(line.split(",")[:9]) for line in self.read("t.csv").split()]
        self.assertEqual(self.read("seen.csv").split(), cases)

    def test_the_command_may_print_a_results_file_in_any_order(self):
        self.write("t.csv", self.golden(SIMPLE, "cdf", [1, 3]))
        self.write("r.csv", results([(3, 0.75), (1, 0.5)]))
        self.paretosum("check", "--against", "t.csv", "--run", "cat r.csv")
        text = self.paretosum(
            "check", "--against", "t.csv", "--run", "head -2 r.csv; echo tired >&2", status=1
        ).stdout
        self.assertIn("1 missing", text)
        self.assertIn("standard error:\n  | tired", text)

    def test_a_crash_fails_even_after_right_values(self):
        text = self.failure_of(f"{self.subject()}; echo boom >&2; kill -SEGV $$")
        self.assertIn("signal 11", text)
        self.assertIn("standard error:\n  | boom", text)
        self.assertIn("status 127", self.failure_of("./no-such-program"))

    def test_the_wrong_amount_of_output_fails(self):
        self.assertIn("too few values: 0", self.failure_of("true"))
        self.assertIn("too few values: 3", self.failure_of(f"{self.subject()} | head -3"))
        self.assertIn("too many values", self.failure_of(f"{self.subject()}; echo 1"))
        self.assertIn("printed more than", self.failure_of("yes 0.5"))
        for endless in ("yes", "yes ''", "yes '# busy'", "yes x,value", "echo [; yes ' ' | tr -d '\\n'"):
            self.assertNotIn("timed out", self.failure_of(endless))
        self.assertIn("cannot be read", self.failure_of("echo 0.5; echo oops; echo 0.5"))

    def test_what_the_command_says_is_no_order_to_a_ci_service(self):
        text = self.failure_of("printf '::error::a\\n  ::stop-commands::b\\n##[error]c' >&2\n::no 2>&-")
        self.assertIn("| ::error::a", text)
        self.assertNotRegex(text, r"(?m)^\s*::|##\[")

    def test_values_may_be_printed_as_r_prints_them(self):
        self.write("cases.csv", "x\n1\n3\n7\n")
        for output in ("[1] 0.5\\n[1] 0.75\\n[1] 0.875\\n", "[1] 0.500 0.750\\n[3] 0.875\\n"):
            self.paretosum("check", "cases.csv", *SIMPLE_CDF, "--run", f"printf '{output}'")

    def test_a_hang_fails_and_leaves_no_process(self):
        # One given point, so that a slow machine cannot spend the time limit on choosing points.
        self.write("cases.csv", "x\n1\n")
        hang = "echo stuck >&2; sleep 100 & echo $! > pid; wait"
        for option in ("--run-timeout", "--timeout"):
            text = self.failure_of(hang, "cases.csv", option, "2")
            self.assertIn("timed out", text)
            self.assertIn("standard error:\n  | stuck", text)
            with self.assertRaises(ProcessLookupError):
                os.kill(int(self.read("pid")), 0)

    def test_input_and_output_larger_than_any_pipe_do_not_deadlock(self):
        rows = 12_000
        self.write("cases.csv", "x\n" + "".join(f"-{i + 1}\n" for i in range(rows)))
        chatty = self.subject("format(value, '.30f'), sys.stderr.write('thinking hard\\n') * ''")
        report = self.json("check", "cases.csv", *SIMPLE_CDF, "--run", chatty)
        self.assertEqual(report["counts"]["pass"], rows)


class Hunting(GateTest):
    # Its error peaks at x = 5.4321, between any two auto points.
    PEAKED = "value * (1 + 1e-6 / (1 + min(abs(x - 5.4321) * 100, 1e100) ** 2))"

    def hunt(self, *options, status=0):
        return self.paretosum(
            "hunt",
            *SIMPLE_CDF,
            "--run",
            f"tee -a seen.csv | {self.subject(self.PEAKED)}",
            *options,
            status=status,
        )

    def test_it_finds_a_narrow_peak_and_writes_cases_that_check_reads(self):
        self.hunt("--budget", "600", "-o", "worst.csv")
        cases = list(csv.DictReader(io.StringIO(self.read("worst.csv"))))
        self.assertEqual(len(cases), 20)
        self.assertAlmostEqual(float(cases[0]["x"]), 5.4321, delta=0.002)
        report = self.json("check", "worst.csv", "--run", self.subject(self.PEAKED), status=1)
        self.assertGreater(report["largest_relative_error"], 9e-7)

    def test_it_keeps_to_its_budget(self):
        for budget in (1, 70):
            self.write("seen.csv", "")
            self.hunt("--budget", budget)
            self.assertEqual(self.read("seen.csv").count("unbounded"), budget)

    def test_the_seed_alone_decides_the_points(self):
        first, again, other = (
            self.hunt("--budget", "80", "--seed", seed, "--threads", threads).stdout
            for seed, threads in ((1, 1), (1, 2), (2, 1))
        )
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_a_crash_ends_it_and_keeps_the_older_file(self):
        self.write("worst.csv", "older")
        arguments = ["hunt", *SIMPLE_CDF, "--run", "echo boom >&2; exit 7", "-o", "worst.csv"]
        self.assert_refused(arguments, "status 7", "boom", status=1)
        self.assertEqual(self.read("worst.csv"), "older")
