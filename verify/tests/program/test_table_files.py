"""table, merge and audit: they read what the user meant, say so, and write over no input."""

import shutil
import subprocess

from program import law
from tables import CASES_HEADER, FORMAT_1, SMALL_SPEC, TableTest, cases, rows_of

OPTIONS = [*law(n=2), "--quantity", "cdf"]


class Reading(TableTest):
    def test_standard_error_names_the_law_the_columns_and_the_lines_skipped(self):
        told = self.paretosum("table", "-", *OPTIONS, stdin="# mine\nx,colour\n3,red\n").stderr
        for words in ("censored, n = 2, alpha = 0.9, beta = 1, mu = 0, tau = 10", "x", "colour", "1 line"):
            self.assertIn(words, told)
        several = CASES_HEADER + cases(1) + cases(1, law="censored,3,0.9,1,0,10")
        self.assertIn("several laws", self.paretosum("table", "-", stdin=several).stderr)

    def test_a_cell_that_beats_an_option_is_noted(self):
        done = self.paretosum("table", "-", *OPTIONS, stdin="n,x\n1,3\n")
        self.assertEqual(rows_of(done.stdout)[0]["n"], "1")
        self.assertIn("--n", done.stderr)

    def test_a_column_that_suggests_a_missing_parameter_is_refused_until_it_is_settled(self):
        text = "x,theta\n3,2\n"
        self.assert_refused(["table", "-", *OPTIONS], "theta", stdin=text)
        for option, beta in [(["--column", "beta=theta"], "2"), (["--ignore-column", "theta"], "1")]:
            done = self.paretosum("table", "-", *OPTIONS, *option, stdin=text)
            self.assertEqual(rows_of(done.stdout)[0]["beta"], beta)

    def test_an_ambiguous_decimal_mark_is_refused_until_it_is_settled(self):
        text = "x;tau\n1.500;2.000\n"
        self.assert_refused(["table", "-", *OPTIONS], "--decimal-mark", stdin=text)
        for mark, x in [("point", 1.5), ("comma", 1500)]:
            done = self.paretosum("table", "-", *OPTIONS, "--decimal-mark", mark, stdin=text)
            self.assertEqual(float(rows_of(done.stdout)[0]["x"]), x)

    def test_a_spec_takes_no_options_for_columns(self):
        self.write("spec.toml", SMALL_SPEC)
        for option in (["--column", "x=y"], ["--ignore-column", "n"], ["--as", "scipy.pareto"]):
            self.assert_refused(["table", "spec.toml", *option], "only for a cases file")

    def test_audit_recomputes_the_column_that_it_is_told_to(self):
        header, row = self.paretosum("table", "-", stdin=CASES_HEADER + cases(3)).stdout.splitlines()
        self.write("t.csv", f"{header},mine\n{row},0.9\n")
        self.assertIn("mine", self.paretosum("audit", "t.csv").stderr)
        self.assertIn(
            "value is 0.9", self.paretosum("audit", "t.csv", "--column", "value=mine", status=1).stdout
        )

    def test_toml_that_crashed_the_parser_is_refused(self):
        for text, words in [("a." * 40_000 + "a = 1", "at most 16 parts"), ("\u03b1 = 0.9", "not ASCII")]:
            self.write("spec.toml", text)
            self.assert_refused(["table", "spec.toml"], "spec.toml, line 1", words)


class Overwriting(TableTest):
    def assert_nothing_changes(self, *arguments):
        before = {name: (self.folder / name).read_bytes() for name in self.files()}
        self.assert_refused(arguments, "would")
        self.assertEqual({name: (self.folder / name).read_bytes() for name in self.files()}, before)

    def test_the_source_is_not_the_output_nor_its_manifest_nor_its_journal(self):
        for source in ("t.csv", "t.manifest.json", "t.csv.partial"):
            with self.subTest(source):
                path = self.write(source, CASES_HEADER + cases(1))
                self.assert_nothing_changes("table", source, "-o", "t.csv")
                (self.folder / "link").symlink_to(source)
                self.assert_nothing_changes("table", "link", "-o", "t.csv")
                (self.folder / "link").unlink()
                path.unlink()

    def test_an_export_does_not_replace_its_sources_manifest(self):
        self.make(SMALL_SPEC, "t.csv", "--no-monte-carlo")
        self.assert_nothing_changes("table", "t.csv", "-o", "t.manifest.json")

    def test_redirected_input_and_output_count_too(self):
        text = CASES_HEADER + cases(1)
        path = self.write("t.csv", text)
        with path.open() as read, path.open("a") as appended:
            for process in (
                self.start("table", "-", "-o", "t.csv", stdin=read),
                self.start("table", "t.csv", stdout=appended, stderr=subprocess.DEVNULL),
            ):
                self.assertEqual((process.wait(), self.read("t.csv")), (2, text))

    def test_merge_replaces_no_shard_and_no_manifest_of_one(self):
        for path in FORMAT_1.glob("part-*"):
            shutil.copy(path, self.folder)
        (self.folder / "t.manifest.json").symlink_to("part-2.manifest.json")
        for output in ("part-1.csv", "./part-2.csv", "part-1.CSV", "t.csv"):
            self.assert_nothing_changes("merge", "part-1.csv", "part-2.csv", "-o", output)


class Links(TableTest):
    def test_the_manifest_stays_with_a_links_target(self):
        (self.folder / "store").mkdir()
        (self.folder / "latest.csv").symlink_to("store/v1.csv")
        table = self.make(SMALL_SPEC, "latest.csv", "--no-monte-carlo")
        self.assertEqual(self.files(), ["latest.csv", "spec.toml", "store"])
        self.assertEqual(self.manifest("store/v1")["rows"], 20)
        self.write("store/v1.csv", "".join(table.splitlines(keepends=True)[:-1]))
        self.assertIn("has 19 rows", self.paretosum("audit", "latest.csv", status=1).stdout)

    def test_a_manifest_beside_the_link_counts_where_the_target_has_none(self):
        self.make(SMALL_SPEC, "t.csv", "--no-monte-carlo")
        (self.folder / "t.csv").rename(self.folder / "9f3a")
        (self.folder / "t.csv").symlink_to("9f3a")
        self.assertIn("manifest and spec agree", self.paretosum("audit", "t.csv").stdout)
