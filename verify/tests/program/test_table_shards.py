"""table --shard, and merge."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from program import PROGRAM, ROOT
from tables import CASES_HEADER, FORMAT_1, SMALL_SPEC, SPEC, TableTest, cases


class Shards(TableTest):
    def shard(self, source, index, count, *options, name=None, **keywords):
        name = name or f"part-{index}.csv"
        self.paretosum("table", source, "--shard", f"{index}/{count}", "-o", name, *options, **keywords)
        return name

    def test_merged_shards_of_a_spec_are_the_whole_table_and_its_manifest(self):
        whole = self.make(SPEC, "whole.csv")
        self.paretosum("merge", *[self.shard("spec.toml", i, 3) for i in (3, 1, 2)], "-o", "t.csv")
        self.assertEqual(self.read("t.csv"), whole)
        self.assertEqual(self.read("t.manifest.json"), self.read("whole.manifest.json"))
        self.paretosum("audit", "part-2.csv")

    def test_cases_on_standard_input_may_have_more_shards_than_rows(self):
        text = CASES_HEADER + cases(1, 2, 3)
        parts = [self.shard("-", i, 5, stdin=text) for i in range(1, 6)]
        self.paretosum("merge", *parts, "-o", "t.csv")
        self.assertEqual(self.read("t.csv"), self.paretosum("table", "-", stdin=text).stdout)
        self.paretosum("audit", "t.csv", *parts)

    def test_shards_may_differ_in_method_and_line_ends(self):
        whole = self.make(SMALL_SPEC, "whole.csv")
        parts = [self.shard("spec.toml", 1, 2), self.shard("spec.toml", 2, 2, "--method", "inversion")]
        self.write(parts[1], self.read(parts[1]).replace("\n", "\r\n"))
        self.paretosum("merge", *parts, "-o", "t.csv")
        self.assertEqual((self.folder / "t.csv").read_bytes(), whole.encode())
        self.assertEqual(self.manifest()["method"], "both, inversion")

    def test_missing_doubled_foreign_and_changed_shards_are_refused(self):
        older = self.make(SMALL_SPEC)
        self.write("other.toml", SMALL_SPEC.replace("0.9", "0.8"))
        first, second = self.shard("spec.toml", 1, 2), self.shard("spec.toml", 2, 2)
        self.write("changed.csv", self.read(second).replace("e-01", "e-02", 1))
        shutil.copy(self.folder / "part-2.manifest.json", self.folder / "changed.manifest.json")
        self.write("bare.csv", self.read(second))
        for others, words in [
            ([], "shard 2/2 is missing"),
            ([second, first], "shard 1/2 is given twice"),
            ([self.shard("other.toml", 2, 2, name="a.csv")], "another spec"),
            ([self.shard("spec.toml", 2, 2, "--digits", 20, name="b.csv")], "with 20 digits"),
            ([self.shard("spec.toml", 2, 2, "--inputs", "exact", name="c.csv")], "another --inputs"),
            ([self.shard("spec.toml", 2, 3, name="d.csv")], "one of 3 shards"),
            (["changed.csv"], "changed.csv has changed"),
            (["bare.csv"], "no manifest"),
            (["t.csv"], "not a shard"),
        ]:
            with self.subTest(words):
                self.assert_refused(["merge", first, *others, "-o", "t.csv"], words)
                self.assertEqual(self.read("t.csv"), older)

    def test_a_shard_of_other_cases_is_refused(self):
        first = self.shard("-", 1, 2, stdin=CASES_HEADER + cases(1, 2))
        second = self.shard("-", 2, 2, stdin=CASES_HEADER + cases(3, 2))
        self.assert_refused(["merge", first, second, "-o", "t.csv"], "other cases")

    def test_format_1_shards_still_merge(self):
        self.paretosum("merge", FORMAT_1 / "part-1.csv", FORMAT_1 / "part-2.csv", "-o", "t.csv")
        self.assertEqual(self.read("t.csv"), (FORMAT_1 / "table.csv").read_text())

    def test_a_pattern_may_name_the_manifests_too(self):
        files = sorted(FORMAT_1.glob("part-*"))
        self.paretosum("merge", *files, "-o", "t.csv")
        self.assertEqual(self.read("t.csv"), (FORMAT_1 / "table.csv").read_text())
        self.assert_refused(["merge", *files[1:], "-o", "t.csv"], "part-1.manifest.json", "not among")
        self.assert_refused(["merge", *files, FORMAT_1 / "table.csv.partial", "-o", "t.csv"], "unfinished")

    def test_the_manuals_gnu_parallel_recipe_works(self):
        self.require_program("parallel")
        recipe = re.search(
            r"```sh\n(parallel .*?)```", (ROOT / "docs/reference/tables.md").read_text(), re.S
        )[1]
        self.write("spec.toml", SMALL_SPEC)
        env = {**os.environ, "PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}", "HOME": str(self.folder)}
        subprocess.run(["bash", "-ec", recipe], cwd=self.folder, env=env, check=True, timeout=300)
        self.assertEqual(self.read("table.csv"), self.paretosum("table", "spec.toml").stdout)
