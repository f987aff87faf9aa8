"""What all commands share: help, options, exit statuses and stopping."""

import contextlib
import os
import re
import shlex
import signal
import subprocess
import unittest

from program import PROGRAM, ProgramTest, law

CDF = ["--quantity", "cdf"]
# Many minutes of work, which looks for a Stop as it goes.
ENDLESS = ["crosscheck", *law(n=1), "--digits", 3, "--samples", "1e11", "--threads", 1]


class HelpTest(ProgramTest):
    def test_every_command_has_an_example(self):
        listing = self.paretosum("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
        commands = re.findall(r"^  (\w+)", listing, re.MULTILINE)
        self.assertLessEqual({"eval", "describe", "crosscheck", "plot"}, set(commands))
        for command in commands:
            self.assertIn(
                f"paretosum {command} ", self.paretosum(command, "--help").stdout.split("Examples:")[1]
            )

    def test_the_first_examples_of_the_commands_for_one_law_run(self):
        for command in ("eval", "describe", "crosscheck", "plot"):
            example = self.paretosum("help", command).stdout.split("Examples:\n")[1].splitlines()[0]
            self.paretosum(*shlex.split(example)[1:])

    def test_version_names_the_libraries(self):
        self.assertRegex(self.paretosum("--version").stdout, r"paretosum \d.*\nFLINT \d.*\nArb \d.*\nMPFR \d")


class BadUsageTest(ProgramTest):
    def test_commands_and_options(self):
        self.assert_refused([], "command is missing")
        self.assert_refused(["evaluate"], "'evaluate'", "eval, describe")
        self.assert_refused(["eval", *law(), *CDF, "--digts", 5, 1], "'--digts'", "'--digits'")
        self.assert_refused(["eval", *law(), 1], "--quantity is missing")
        self.assert_refused(["eval", *law(), *CDF], "X is missing")
        self.assert_refused(["eval", *law(), *CDF, 1, "--digits"], "--digits")
        self.assert_refused(["eval", *law(), *CDF, "--n", 3, 1], "--n")
        self.assert_refused(["describe", *law(), 5], "'5'")

    def test_values_are_named_with_what_is_allowed(self):
        for option, value, allowed in [
            ("--digits", "0", "1 to 10000"),
            ("--digits", "-3", "1 to 10000"),
            ("--threads", "two", "whole number"),
            ("--timeout", "0", "above 0"),
            ("--method", "fft", "inversion"),
            ("--format", "xml", "text, csv, json"),
            ("--inputs", "double", "binary64"),
        ]:
            self.assert_refused(["eval", *law(), *CDF, option, value, 1], option, f"'{value}'", allowed)

    def test_no_option_takes_an_empty_value_and_no_flag_ignores_one(self):
        self.write("cases.csv", "x\n1\n")
        for command in re.findall(r"^  (\w+)  ", self.paretosum("--help").stdout, re.MULTILINE):
            listing = self.paretosum(command, "--help").stdout
            for option, placeholder in re.findall(r"^  (?:-o, )?(--[\w-]+)( [A-Z])?", listing, re.MULTILINE):
                self.assert_refused([command, f"{option}=", "cases.csv"], f"{option}: the value is empty")
                if placeholder:
                    self.assert_refused([command, option, option], f"{option}: the value is missing")
        self.assertEqual(self.read("cases.csv"), "x\n1\n")
        self.assert_refused(["describe", *law(), "--beta", ""], "--beta: the value is empty")

    def test_a_flags_value_is_honoured_or_refused(self):
        self.write("results.csv", "x,sf\n99.999,0\n")
        check = ["check", "results.csv", *law("truncated"), "--atol", "1e-9"]
        self.paretosum(*check, status=1)
        self.paretosum(*check, "--allow-noise=true")
        for value in ("false", "0", "no", "off", "maybe"):
            self.assert_refused([*check, f"--allow-noise={value}"], "--allow-noise", value)

    def test_bad_laws(self):
        for bad, words in [
            (law(n="2.5"), ["2.5", "integer"]),
            (law(alpha="-1"), ["alpha", "-1"]),
            (law(alpha="nan"), ["alpha", "nan"]),
            (law(beta=0), ["beta"]),
            (law(tau=None), ["tau"]),
            (law(mu=10), ["tau", "mu"]),
            (law(model="capped"), ["capped", "censored"]),
            (law(model=None), ["--model"]),
        ]:
            self.assert_refused(["describe", *bad], *words)

    def test_a_limit_is_status_3(self):
        self.assert_refused(["eval", *law(), *CDF, "--digits", 10001, 1], "10000", status=3)
        self.assert_refused(["eval", *law(n="1e30"), *CDF, 1], "1e30", status=3)
        self.assert_refused(["eval", *law(), *CDF, "1e999999999"], "1e999999999", status=3)


class EndingTest(ProgramTest):
    @unittest.skipUnless(os.path.exists("/dev/full"), "needs a full device")
    def test_a_failed_write_is_noticed(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run(
                [PROGRAM, "describe", *law()], stdout=full, stderr=subprocess.PIPE, text=True
            )
        self.assertEqual(done.returncode, 2)
        self.assertIn("cannot write to standard output", done.stderr)

    def test_a_message_never_lands_in_a_file_when_standard_error_is_closed(self):
        self.write("cases.csv", "x,remark\n3,a\n")
        command = shlex.join([PROGRAM, "table", "cases.csv", *law(n=2), *CDF, "-o", "z.csv"])
        subprocess.run(f"{command} <&- >&- 2>&-", shell=True, cwd=self.folder, check=True)
        self.assertEqual([line[:5] for line in self.read("z.csv").splitlines()], ["model", "censo"])

    def test_a_full_non_blocking_pipe_is_waited_for(self):
        reader, writer = os.pipe()
        os.set_blocking(writer, False)
        with contextlib.suppress(BlockingIOError):
            while True:
                os.write(writer, b"\n" * 4096)
        process = self.start("eval", *law(n=1), *CDF, "11:1010", stdout=writer)
        os.close(writer)
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(0.5)
        with open(reader) as output:
            self.assertEqual(len(output.read().split()), 1000)
        self.assertEqual(process.wait(), 0)

    def test_timeout(self):
        self.assert_refused([*ENDLESS, "--timeout", "0.2"], "time limit", status=3)

    def test_timeout_ends_a_wait_for_points(self):
        process = self.start("eval", *law(), *CDF, "--timeout", "0.1", "-", stdin=subprocess.PIPE)
        self.assertEqual(process.wait(timeout=60), 3)
        self.assertIn("time limit", process.stderr.read())

    def test_a_signal_unwinds_the_work_and_ends_the_process(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            # Opening a pipe to write waits for its reader, which tells us that the work has begun.
            pipe = self.folder / f"{number.name}.html"
            os.mkfifo(pipe)
            process = self.start(
                *ENDLESS, "--html", pipe, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
            )
            with open(pipe):
                process.send_signal(number)
                output, errors = process.communicate(timeout=60)
            self.assertEqual((process.returncode, output), (-number, ""))
            self.assertIn("interrupted", errors)
