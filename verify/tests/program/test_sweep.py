"""scripts/sweep: its cases span the domain, and it fails when the program does."""

import hashlib
import subprocess
import sys
from fractions import Fraction

from program import PROGRAM, ROOT, ProgramTest


class SweepTest(ProgramTest):
    def sweep(self, *arguments, status=0):
        command = [sys.executable, "-B", ROOT / "scripts" / "sweep", *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout

    def failing_program(self, message, status):
        path = self.write("fake", f"#!/bin/sh\necho '{message}' >&2\nexit {status}\n")
        path.chmod(0o755)
        return path

    def test_cases_span_the_domain_and_lie_inside_the_support(self):
        lines = self.sweep("--list", "--cases", 200).splitlines()
        terms, models, knots = [], set(), 0
        for line in lines:
            words = line.split()
            words = words[words.index("eval") + 1 :]
            options = dict(zip(words[:-1:2], words[1::2], strict=True))
            n, x = int(options["--n"]), Fraction(words[-1])
            terms.append(n)
            models.add(options["--model"])
            if options["--quantity"] in ("quantile", "isf", "tvar"):
                self.assertTrue(0 < x < 1, line)
                continue
            mu = Fraction(options["--mu"])
            self.assertGreater(x, n * mu, line)
            if "--tau" in options:
                cells = (x - n * mu) / (Fraction(options["--tau"]) - mu)
                self.assertLessEqual(cells, n, line)
                knots += cells.denominator == 1
        self.assertEqual(len(models), 3)
        self.assertLess(min(terms), 3)
        self.assertGreater(max(terms), 5e8)
        self.assertGreater(knots, 5)
        self.assertEqual(self.sweep("--list", "--only", 7, 3).splitlines(), [lines[6], lines[2]])
        self.assertNotEqual(self.sweep("--list", "--only", 7, "--seed", 2).splitlines(), [lines[6]])

    def test_the_first_family_keeps_its_cases(self):
        listing = self.sweep("--list", "--cases", 200, "--program", "p")
        self.assertEqual(hashlib.sha256(listing.encode()).hexdigest()[:16], "bb9027be9f788065")

    def test_the_second_family_spans_counts_layers_and_shapes(self):
        listing = self.sweep("--list", "--family", "compound", "--cases", 200)
        for part in (
            "poisson",
            "count binomial",
            "negative-",
            "--n ",
            "--cover",
            "alpha 0 ",
            "alpha -",
            " lev ",
        ):
            self.assertIn(part, listing)
        means = [
            float(line.split("--count-mean ")[1].split()[0])
            for line in listing.splitlines()
            if "-mean" in line
        ]
        self.assertTrue(min(means) < 1e-8 and max(means) > 1e8)

    def test_a_slice_is_run_by_the_chosen_method_and_logged(self):
        program, log = self.failing_program("no", 3), self.folder / "log"
        chosen = [
            "--family",
            "compound",
            "--only",
            "1-12",
            "--where",
            "count=poisson",
            "--method",
            "inversion",
        ]
        self.sweep(*chosen, "--program", program, "--log", log, status=1)
        rows = [line.split("\t") for line in self.read("log").splitlines()]
        self.assertGreater(len(rows), 1)
        for _, outcome, _, command in rows:
            self.assertEqual(outcome, "refused")
            self.assertRegex(command, "--count poisson .* --method inversion")

    def test_a_small_case_is_certified_by_both_methods(self):
        lines = self.sweep("--list", "--cases", 50).splitlines()
        number = next(i for i, line in enumerate(lines, 1) if " --n 2 " in line)
        report = self.sweep("--only", number, "--program", PROGRAM, "--timeout", 100)
        self.assertIn("both methods: 1", report)

    def test_a_refusal_lowers_the_share_and_is_listed_as_a_command(self):
        program = self.failing_program("the time limit was reached", 3)
        report = self.sweep("--cases", 2, "--program", program, status=1)
        self.assertIn("0 of 2 (0.00%)", report)
        self.assertIn(self.sweep("--list", "--only", 2, "--program", program), report)
        self.sweep("--cases", 2, "--program", program, "--least-share", 0)

    def test_a_disagreement_or_a_crash_fails_at_any_share(self):
        for message, status, outcome in [
            ("the methods disagree: ...", 3, "disagreement"),
            ("the step check failed: ...", 3, "disagreement"),
            ("", 134, "crash"),
            ("tau must be above mu", 2, "rejected"),
        ]:
            program = self.failing_program(message, status)
            report = self.sweep("--cases", 1, "--program", program, "--least-share", 0, status=1)
            self.assertIn(f"{outcome}: 1", report)
