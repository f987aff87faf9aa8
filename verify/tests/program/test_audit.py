"""audit: every kind of damage is caught and named."""

import copy
import json

from tables import CASES_HEADER, FORMAT_1, OUT_OF_REACH, SMALL_SPEC, TableTest, cases, sealed


def leaves(value, path=()):
    if not isinstance(value, dict | list):
        yield path
        return
    for key in value if isinstance(value, dict) else range(len(value)):
        yield from leaves(value[key], (*path, key))


class Audit(TableTest):
    def setUp(self):
        super().setUp()
        self.table = self.make(SMALL_SPEC, "t.csv", "--no-monte-carlo")
        self.lines = self.table.splitlines(keepends=True)

    def assert_fails(self, *words, options=()):
        report = self.paretosum("audit", "t.csv", *options, status=1).stdout
        for word in ("FAILED t.csv", *words):
            self.assertIn(word, report)
        return report

    def with_digit_changed(self, line, column):
        cells = self.lines[line - 1].split(",")
        at = cells[column].index("e") - 1 if column == 9 else 8
        cells[column] = cells[column][:at] + str((int(cells[column][at]) + 1) % 10) + cells[column][at + 1 :]
        return "".join([*self.lines[: line - 1], ",".join(cells), *self.lines[line:]])

    def drop_manifest(self):
        (self.folder / "t.manifest.json").unlink()

    def test_an_untouched_table_passes(self):
        self.assertIn("ok t.csv: 20 rows recomputed at 30 digits", self.paretosum("audit", "t.csv").stdout)

    def test_a_format_1_table_and_manifest_still_pass(self):
        self.assertIn("manifest and spec agree", self.paretosum("audit", FORMAT_1 / "table.csv").stdout)

    def test_one_changed_digit_is_named(self):
        self.write("t.csv", self.with_digit_changed(5, 9))
        report = self.assert_fails("checksum", "t.csv, line 5 differs", self.lines[4].split(",")[9])
        self.assertEqual(report.count("differs"), 1)
        self.drop_manifest()
        self.assert_fails("line 5 differs")
        self.write("t.csv", self.with_digit_changed(7, 10))
        self.assert_fails("line 7 differs", "binary64 is")

    def test_a_dropped_row_is_named_and_so_is_an_added_one(self):
        self.write("t.csv", "".join(self.lines[:3] + self.lines[4:]))
        report = self.assert_fails("19 rows", "before line 4: censored,2,0.9,1,0,10,cdf,5,binary64")
        self.assertEqual(report.count("lacks a row"), 1)
        self.write("t.csv", "".join(self.lines[:3] + self.lines[9:10] + self.lines[3:]))
        self.assert_fails("line 4 is not the spec's next row")

    def test_a_table_that_is_cut_off_or_emptied_fails(self):
        for size in (len(self.table) - 70, len(self.lines[0]), 0):
            self.write("t.csv", self.table[:size])
            self.assert_fails("checksum")
        self.drop_manifest()
        self.assert_fails("no rows")

    def test_an_edit_to_any_field_of_the_manifest_is_caught(self):
        original = self.manifest()
        for *parents, key in leaves(original):
            edited = place = copy.deepcopy(original)
            for parent in parents:
                place = place[parent]
            place[key] = place[key] + 1 if isinstance(place[key], int) else f"{place[key]}1"
            self.write("t.manifest.json", json.dumps(edited))
            with self.subTest((*parents, key)):
                self.assert_fails("t.manifest.json", options=["--sample", 1])
        for text in ("", "[]", "{}", "[" * 100_000):
            self.write("t.manifest.json", text)
            self.assert_fails("not a valid manifest")

    def test_an_edited_manifest_is_caught_even_with_its_checksum_mended(self):
        original = self.manifest()
        self.assertEqual(sealed(original), original)
        for edit, words in [
            ({"spec": SMALL_SPEC.replace("0.9", "0.8")}, "lacks a row of the spec"),
            ({"digits": 31}, "shows 30 digits"),
            ({"rows": 21}, "has 20 rows"),
            ({"laws": original["laws"][:1]}, "the laws that the manifest lists"),
        ]:
            self.write("t.manifest.json", json.dumps(sealed(original | edit)))
            self.assertNotIn("has been edited", self.assert_fails(words))

    def test_converted_line_ends_are_told_from_a_changed_value(self):
        self.write(
            "t.manifest.json", json.dumps(self.manifest(), indent=4, sort_keys=True).replace("\n", "\r\n")
        )
        self.write("t.csv", self.table.replace("\n", "\r\n"))
        self.assertIn("only the line ends", self.paretosum("audit", "t.csv").stdout)
        self.write("t.csv", self.with_digit_changed(5, 9).replace("\n", "\r\n"))
        self.assertNotIn("line ends", self.assert_fails("line 5 differs"))

    def test_without_a_manifest_the_digits_shown_are_recomputed(self):
        far_tail = cases("1e-300", law="truncated,2000,0.9,1,0,10")
        table = self.paretosum(
            "table", "-", "--digits", 45, stdin=CASES_HEADER + cases(-1, 3) + far_tail
        ).stdout
        self.assertIn(
            "3 rows recomputed at 45 digits; no manifest", self.paretosum("audit", "-", stdin=table).stdout
        )
        self.assertIn(
            "line 2", self.paretosum("audit", "-", stdin=table.replace(",-1,", ",1,"), status=1).stdout
        )

    def test_a_sample_is_seeded(self):
        self.drop_manifest()
        self.write("t.csv", self.table.replace(",0.9,", ",0.8,"))
        reports = [self.assert_fails("5 of 20 rows", options=["--sample", 5, "--seed", s]) for s in (1, 1, 2)]
        self.assertEqual(reports[0], reports[1])
        self.assertNotEqual(reports[0].splitlines()[:-1], reports[2].splitlines()[:-1])
        self.assertEqual(reports[0].count("differs"), 5)

    def test_one_bad_table_among_good_ones_fails_the_audit(self):
        self.write("bad.csv", self.with_digit_changed(2, 9))
        self.assertIn("ok t.csv", self.paretosum("audit", "bad.csv", "t.csv", status=1).stdout)

    def test_a_row_that_cannot_be_recomputed_does_not_pass(self):
        table = self.paretosum("table", "-", stdin=CASES_HEADER + OUT_OF_REACH)
        done = self.paretosum("audit", "-", "--method", "convolution", stdin=table.stdout, status=3)
        self.assertIn("UNDECIDED", done.stdout)
