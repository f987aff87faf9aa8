"""table: runs that are killed, run out of disk, or meet a row that cannot be certified."""

import re
import resource
import shutil
import signal
import time

from tables import CASES_HEADER, FORMAT_1, OUT_OF_REACH, SMALL_SPEC, TableTest, cases

LONG_SPEC = SMALL_SPEC.replace(
    "{ linear = [1, 19], count = 10 }", '["auto", { linear = [1, 19], count = 3000 }]'
)


def resumed_rows(done):
    found = re.search(r"resumed with ([\d,]+) row", done.stderr)
    return int(found[1].replace(",", "")) if found else 0


class Resuming(TableTest):
    def start_and_await_a_row(self, *arguments):
        process = self.start(*arguments)
        journal = self.folder / "t.csv.partial"
        while not (journal.exists() and re.search(rb"\n30,.*\n", journal.read_bytes())):
            self.assertIsNone(process.poll(), "the run ended too soon")
            time.sleep(0.002)
        return process

    def test_a_killed_run_resumes_and_gives_the_same_bytes(self):
        whole = self.make(LONG_SPEC, "whole.csv")
        older = self.make(SMALL_SPEC)
        self.write("spec.toml", LONG_SPEC)
        command = ["table", "spec.toml", "-o", "t.csv", "--threads", 1]
        process = self.start_and_await_a_row(*command)
        process.kill()
        self.assertEqual(process.wait(), -signal.SIGKILL)
        self.assertEqual(self.read("t.csv"), older)
        self.paretosum("audit", "t.csv")

        self.assertGreater(resumed_rows(self.paretosum(*command)), 0)
        self.assertEqual(self.read("t.csv"), whole)
        self.assertEqual(self.manifest("t"), self.manifest("whole"))
        self.assertEqual(
            self.files(), ["spec.toml", "t.csv", "t.manifest.json", "whole.csv", "whole.manifest.json"]
        )

    def test_a_second_run_is_refused_and_ctrl_c_keeps_the_rows(self):
        self.write("spec.toml", SMALL_SPEC.replace("count = 10", "count = 100_000_000"))
        command = ["table", "spec.toml", "-o", "t.csv", "--threads", 1]
        process = self.start_and_await_a_row(*command)
        self.assert_refused(command, "another run")
        process.send_signal(signal.SIGINT)
        self.assertIn("kept in t.csv.partial", process.communicate()[1])
        self.assertEqual(self.files(), ["spec.toml", "t.csv.partial"])

    def test_a_full_disk_keeps_the_older_table_and_the_finished_rows(self):
        older = self.make(SMALL_SPEC)
        self.write("spec.toml", SMALL_SPEC.replace("count = 10", "count = 500"))
        command = ["table", "spec.toml", "-o", "t.csv"]
        process = self.start(
            *command, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000,) * 2)
        )
        self.assertIn("cannot write", process.communicate()[1])
        self.assertEqual((process.returncode, self.read("t.csv")), (2, older))
        self.assertEqual(self.files(), ["spec.toml", "t.csv", "t.csv.partial", "t.manifest.json"])

        self.assertGreater(resumed_rows(self.paretosum(*command)), 100)
        self.assertEqual(self.read("t.csv"), self.paretosum("table", "spec.toml").stdout)

    def test_an_uncertifiable_row_keeps_the_others_for_the_mended_file(self):
        older = self.make(SMALL_SPEC)
        command = ["table", "cases.csv", "-o", "t.csv", "--method", "convolution"]
        self.write("cases.csv", CASES_HEADER + cases(1, 2) + OUT_OF_REACH + cases(3))
        self.assert_refused(command, "cases.csv, line 4", "t.csv.partial", status=3)
        self.assertEqual(self.read("t.csv"), older)

        self.write("cases.csv", CASES_HEADER + cases(3, 2, 1, 4))
        self.assertEqual(resumed_rows(self.paretosum(*command)), 3)
        self.assertEqual(self.read("t.csv"), self.paretosum("table", "cases.csv").stdout)

    def test_rows_are_not_reused_for_other_digits_or_a_stricter_method(self):
        for options in (["--digits", 20, "--method", "convolution"], ["--method", "both"]):
            self.write("cases.csv", CASES_HEADER + cases(1) + OUT_OF_REACH)
            self.paretosum("table", "cases.csv", "-o", "t.csv", "--method", "convolution", status=3)
            self.write("cases.csv", CASES_HEADER + cases(1))
            self.assertEqual(resumed_rows(self.paretosum("table", "cases.csv", "-o", "t.csv", *options)), 0)

    def test_a_format_1_journal_still_resumes(self):
        shutil.copy(FORMAT_1 / "table.csv.partial", self.folder / "t.csv.partial")
        self.assertGreater(
            resumed_rows(self.paretosum("table", FORMAT_1 / "table.toml", "-o", "t.csv", "--method", "auto")),
            0,
        )
        self.assertEqual(self.read("t.csv"), (FORMAT_1 / "table.csv").read_text())


class Streams(TableTest):
    def test_a_table_cut_short_on_standard_output_does_not_look_whole(self):
        text = CASES_HEADER + cases(1, 2) + OUT_OF_REACH + cases(3)
        done = self.paretosum("table", "-", "--method", "convolution", stdin=text, status=3)
        lines = done.stdout.splitlines()
        self.assertEqual(len(lines), 4)
        self.assertTrue(lines[-1].startswith('"INCOMPLETE TABLE'))
        self.assertIn("line 4", done.stderr)
        self.paretosum("audit", "-", stdin=done.stdout, status=2)

    def test_nothing_is_printed_if_the_first_row_fails(self):
        self.assert_refused(
            ["table", "-", "--method", "convolution"], stdin=CASES_HEADER + OUT_OF_REACH, status=3
        )

    def test_a_full_device_is_an_error(self):
        self.assert_refused(["table", "-", "-o", "/dev/full"], "No space left", stdin=CASES_HEADER + cases(1))
