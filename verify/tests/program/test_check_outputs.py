"""What `check` tells of its reading, and the files that it writes or must leave alone."""

import os
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET

from gate_subjects import SIMPLE, SIMPLE_CDF, GateTest
from program import PROGRAM, ROOT, law


class WhatWasRead(GateTest):
    def test_every_report_names_the_law_the_columns_and_the_skipped_lines(self):
        self.write("r.csv", "# mine\n\nx,result,<remark>\n1,0.5,fine\n")
        arguments = ["check", "r.csv", *SIMPLE_CDF]
        text = self.paretosum(*arguments, "--html", "r.html", "--junit", "r.xml").stdout
        for report in (text, self.read("r.html"), self.read("r.xml")):
            for words in ("unbounded, n = 1, alpha = 1", "result", "remark", "skipped 2 lines"):
                self.assertIn(words, report)
        self.assertNotIn("<remark>", self.read("r.html"))
        report = self.json(*arguments)
        self.assertEqual((report["laws"][0]["alpha"], report["law_count"]), ("1", 1))
        expected = {"file": "r.csv", "columns_used": {"x": "x", "value": "result"}}
        self.assertEqual(report["files"], [expected | {"columns_ignored": ["<remark>"], "skipped_lines": 2}])

    def test_a_cell_that_beats_an_option_is_noted(self):
        report = self.check([(1, 3, 0.7128254112507413)], *law(n=2), header="n,x,cdf")
        self.assertIn("--n", " ".join(report["notes"]))

    def test_the_columns_that_a_quantity_leaves_out_are_named(self):
        report = self.check([(1, 0.5, 0.9)], *SIMPLE_CDF, header="x,cdf,sf")
        self.assertEqual(report["files"][0]["columns_ignored"], ["sf"])

    def test_a_decimal_mark_can_be_given(self):
        self.write("r.csv", "x;cdf\n1,000;0,500\n")
        self.paretosum("check", "r.csv", *SIMPLE, "--decimal-mark", "comma")


class Hints(GateTest):
    def notes(self, rows, *options, status=1):
        return " ".join(self.check(rows, *options, status=status)["notes"])

    def test_noise_is_hinted_at_only_where_allowing_it_would_help(self):
        sf = [*SIMPLE, "--quantity", "sf"]
        self.assertIn("With --allow-noise they pass", self.notes([(1e20, 0)], *sf, "--atol", "1e-15"))
        self.assertIn("--atol that covers them, and --allow-noise", self.notes([(1e20, -1e-17)], *sf))
        self.assertNotIn("--allow-noise", self.notes([(1, 0)], *sf, "--atol", "1e-15"))

    def test_a_zero_for_the_least_double_is_said_to_be_one_ulp(self):
        text = self.paretosum("check", "-", *SIMPLE_CDF, stdin="x,value\n5e-324,0\n", status=1).stdout
        lines = [line for line in text.splitlines() if "wrongly zero" in line]
        self.assertEqual(["one ulp" in line for line in lines], [True, True])

    def test_a_pdf_of_zero_at_both_ends_is_noted(self):
        options = [*law("truncated", n=1, alpha=1.8, mu=1, tau=5.3), "--quantity", "pdf", "--rtol", "1e-5"]
        self.assertIn("both ends", self.notes([(1, 0), (5.3, 0)], *options, status=0))
        self.assertEqual(self.notes([(1, 0), (5.3, 0.0177597)], *options, status=0), "")
        pair = [*law("truncated", n=2), "--quantity", "pdf"]
        self.assertEqual(self.notes([(0, 0), (20, 0)], *pair, status=0), "")


class Charts(GateTest):
    def test_x_is_logarithmic_just_where_the_points_span_decades(self):
        for points, has_middle in (([0.001, 0.01, 0.1, 1, 10, 100], False), (range(10, 101, 10), True)):
            self.check([(x, x / (1 + x)) for x in points], *SIMPLE_CDF, "--html", "r.html")
            ticks = re.findall(r">([\d.]+)</", self.read("r.html").split("<svg")[1].split("</svg")[0])
            self.assertEqual(("60" in ticks, "0.01" in ticks), (has_middle, not has_middle))


class Junit(GateTest):
    def setUp(self):
        super().setUp()
        self.write("r.csv", "x,value\n1,0.5\n")
        self.good = ["check", "r.csv", *SIMPLE_CDF]

    def suite(self):
        return ET.parse(self.folder / "out.xml").find("testsuite")

    def test_a_run_without_a_verdict_writes_its_error(self):
        self.write("bad.csv", "x,value\n1,oops\n")
        for arguments in (
            ["check", "bad.csv", *SIMPLE_CDF],
            ["check", "absent.csv", *SIMPLE_CDF],
            [*self.good, "--rtol", "-1"],
            [*self.good, "--no-such-option"],
            [*self.good, "--against", "smok"],
            [*self.good, "--html", "absent/out.html"],
        ):
            for option in (["--junit", "out.xml"], ["--junit=out.xml"]):
                self.paretosum(*self.good, *option)
                message = self.paretosum(*arguments, *option, "--junit-name", "mine", status=2).stderr
                self.assertIn(self.suite().find("testcase/error").get("message"), message)
                self.assertEqual((self.suite().get("errors"), self.suite().get("name")), ("1", "mine"))

    def test_two_gates_can_be_told_apart_and_have_a_time(self):
        tests = []
        for name in ("fast", 'exact <"&>'):
            self.paretosum(*self.good, "--junit", "out.xml", "--junit-name", name)
            self.assertEqual(self.suite().get("name"), name)
            self.assertGreaterEqual(float(self.suite().get("time")), 0)
            tests += [(case.get("classname"), case.get("name")) for case in self.suite().iter("testcase")]
        self.assertEqual(len(set(tests)), 4)

    def test_the_reports_outlive_a_closed_pipe(self):
        for ignores_the_signal in (False, True):
            reading, writing = os.pipe()
            os.close(reading)
            command = [PROGRAM, *self.good, "--junit", "out.xml", "--html", "out.html"]
            keywords = {"stdout": writing, "stderr": subprocess.DEVNULL, "cwd": self.folder}
            subprocess.run(command, restore_signals=not ignores_the_signal, check=False, **keywords)
            os.close(writing)
            self.assertEqual((self.suite().get("tests"), self.suite().get("errors")), ("2", "0"))
            self.assertIn("PASS", self.read("out.html"))
            (self.folder / "out.xml").unlink()

    def test_no_input_is_written_over(self):
        for name in ("smoke.csv", "smoke.manifest.json"):
            shutil.copy(ROOT / "data" / name, self.folder)
        self.write("rules.toml", "[[rule]]\nrtol = 1\n")
        self.write("mine.sh", "echo 0.5\n")
        self.paretosum(*self.good, "--write-baseline", "b.csv")
        (self.folder / "link.xml").symlink_to("r.csv")
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        hunt = ["hunt", *SIMPLE_CDF, "--run", "sh mine.sh", "--tolerances", "rules.toml"]
        for arguments in (
            ["check", "--junit=", "r.csv", *SIMPLE_CDF],
            ["check", "--junit", "r.csv", *SIMPLE_CDF],
            [*self.good, "--junit", "link.xml"],
            [*self.good, "--junit", "link.xml", "--no-such-option"],
            [*self.good, "--write-baseline", "r.csv"],
            [*self.good, "--baseline", "b.csv", "--junit", "b.csv"],
            [*self.good, "--tolerances", "rules.toml", "--html", "rules.toml"],
            [*self.good, "--against", "smoke.csv", "--junit", "smoke.manifest.json"],
            [*self.good, "--run", "sh mine.sh", "--junit", "mine.sh"],
            [*hunt, "-o", "rules.toml"],
            [*hunt, "-o", "mine.sh"],
        ):
            self.paretosum(*arguments, status=2)
            self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before, arguments)

    def test_no_file_of_rows_is_taken_for_an_older_output(self):
        for option in ("--junit", "--html", "--write-baseline"):
            for name, text in (("b1.csv", "x,cdf\n1,0.5\n"), ("b1.xml", '[{"x": 1, "value": 0.5}]')):
                self.write(name, text)
                self.assert_refused([*self.good, option, name], option, name)
                self.assertEqual(self.read(name), text)
            self.write("old", "stale junk\n")
            for _ in range(2):
                self.paretosum(*self.good, option, "old")
            self.assertNotIn("stale", self.read("old"))

    def test_an_older_page_gets_the_error(self):
        for mistake in (["--against", "smok"], ["--no-such-option"]):
            self.paretosum(*self.good, "--html", "out.html")
            self.paretosum(*self.good, "--html", "out.html", *mistake, status=2)
            self.assertNotIn("PASS", self.read("out.html"))
            self.assertIn(mistake[-1], self.read("out.html"))

    def test_a_redirected_table_is_held_to_its_manifest(self):
        shutil.copy(ROOT / "data" / "smoke.manifest.json", self.folder)
        lines = (ROOT / "data" / "smoke.csv").read_text().splitlines(keepends=True)
        table = self.write("smoke.csv", "".join(lines[:2]))
        for name in ("/dev/stdin", "-"):
            with table.open() as rows:
                process = self.start("check", "r.csv", "--against", name, stdin=rows)
            self.assertIn("has changed since it was made", process.communicate()[1])
            self.assertEqual(process.returncode, 2)
