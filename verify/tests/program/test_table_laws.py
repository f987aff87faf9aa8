"""table: counts, layers, other forms of parameters and moments, and the format that each makes."""

import json
import math
import shutil
from fractions import Fraction

from program import law
from tables import FORMAT_1, FORMAT_2, TableTest, rows_of

HEADER_1 = "model,n,alpha,beta,mu,tau,quantity,x,inputs,value,binary64"
HEADER_2 = HEADER_1.replace("tau,", "tau,count,count_mean,count_size,count_prob,deductible,")
POISSON = [*law(n=None), "--count", "poisson", "--count-mean", 2, "--quantity", "cdf"]


class Formats(TableTest):
    def table(self, text, *options):
        return self.paretosum("table", "-", "--method", "auto", *options, stdin=text).stdout

    def test_the_format_is_2_just_where_the_source_names_a_count_or_a_deductible(self):
        plain = [*law(n=2), "--quantity", "cdf"]
        for text, options, header in [
            ("x\n0\n", POISSON, HEADER_2),
            ("x\n0\n", [*plain, "--deductible", 1], HEADER_2),
            ("x,deductible\n0,\n", plain, HEADER_2),
            ("x,count\n0,7\n", plain, HEADER_1),
            ("x,cover\n0,7\n", [*law(n=2, tau=None), "--quantity", "cdf"], HEADER_1),
        ]:
            with self.subTest(text=text, options=options):
                self.assertEqual(self.table(text, *options).splitlines()[0], header)

    def test_a_row_of_format_2_holds_the_whole_law(self):
        row = self.table("x\n0\n", *POISSON).splitlines()[1]
        self.assertTrue(row.startswith("censored,,0.9,1,0,10,poisson,2,,,,cdf,0,exact,"), row)
        self.assertAlmostEqual(float(row.split(",")[-1]), math.exp(-2), places=15)

    def test_the_last_of_many_json_rows_may_be_the_first_with_a_deductible(self):
        lines = [{"x": -1}] * 3000 + [{"x": 0, "deductible": 1}]
        text = "".join(json.dumps(line) + "\n" for line in lines)
        rows = rows_of(self.table(text, *law(n=2), "--quantity", "cdf"))
        self.assertEqual([row["deductible"] for row in rows], [""] * 3000 + ["1"])

    def test_kept_rows_still_count_when_the_mended_source_needs_format_2(self):
        shutil.copy(FORMAT_1 / "table.csv.partial", self.folder / "t.csv.partial")
        self.write("spec.toml", (FORMAT_1 / "table.toml").read_text() + "deductible = 0\n")
        done = self.paretosum("table", "spec.toml", "-o", "t.csv", "--method", "auto", "--no-monte-carlo")
        self.assertIn("resumed with", done.stderr)
        self.assertEqual(self.read("t.csv"), self.paretosum("table", "spec.toml", "--method", "auto").stdout)
        self.assertTrue(self.read("t.csv").startswith(HEADER_2))


class Format2Fixtures(TableTest):
    def setUp(self):
        super().setUp()
        self.table = (FORMAT_2 / "table.csv").read_text()

    def test_the_spec_and_the_table_itself_still_give_the_same_bytes(self):
        for source in ("table.toml", "table.csv", "table.json"):
            self.assertEqual(
                self.paretosum("table", FORMAT_2 / source, "--digits", 20, "--method", "auto").stdout,
                self.table,
            )

    def test_the_table_and_its_export_still_pass(self):
        report = self.paretosum("audit", FORMAT_2 / "table.csv", FORMAT_2 / "table.json").stdout
        self.assertEqual(report.count("manifest and spec agree"), 2)
        self.assertEqual(json.loads((FORMAT_2 / "table.json").read_text()), rows_of(self.table))

    def test_a_changed_count_or_deductible_is_caught(self):
        for old, new in [(",poisson,2,", ",poisson,3,"), (",2000,", ",,")]:
            self.write("t.csv", self.table.replace(old, new))
            self.assertIn("differs", self.paretosum("audit", "t.csv", status=1).stdout)

    def test_the_shards_still_merge(self):
        self.paretosum("merge", *FORMAT_2.glob("part-*"), "-o", "t.csv")
        self.assertEqual(self.read("t.csv"), self.table)
        self.assertEqual(self.manifest(), json.loads((FORMAT_2 / "table.manifest.json").read_text()))

    def test_the_journal_still_resumes(self):
        shutil.copy(FORMAT_2 / "table.csv.partial", self.folder / "t.csv.partial")
        done = self.paretosum("table", FORMAT_2 / "table.toml", "-o", "t.csv", "--method", "auto")
        self.assertIn("resumed with", done.stderr)
        self.assertEqual(self.read("t.csv"), self.table)
        manifest = self.manifest()
        self.assertEqual((manifest["format"], manifest["laws"][0]["count"]), (2, "poisson"))


class OtherForms(TableTest):
    def test_other_forms_are_stored_as_the_columns_of_the_table(self):
        spec = 'model="truncated"\nn=1\nexponent=2.5\nminimum=3\ncover=8\nquantities="cdf"\npoints=4'
        self.assertIn(f"{HEADER_1}\ntruncated,1,1.5,3,3,8,cdf,4,binary64,", self.make(spec))

    def test_a_stored_row_means_the_very_law_and_point_of_binary64_inputs(self):
        spec = 'model = "unbounded"\nn = 1\ngpd_xi = 0.3\ngpd_sigma = 2\nquantities = "sf"\npoints = 0.1'
        self.write("spec.toml", spec)
        self.assertIn("no double", self.paretosum("table", "spec.toml", "-o", "t.csv").stderr)
        row = rows_of(self.read("t.csv"))[0]
        xi = Fraction(0.3)
        self.assertEqual(
            [Fraction(row[key]) for key in ("alpha", "beta", "x")], [1 / xi, 2 / xi, Fraction(0.1)]
        )
        self.assertEqual(row["inputs"], "exact")
        self.assertIn("manifest and spec agree", self.paretosum("audit", "t.csv").stdout)

    def test_a_file_in_another_librarys_names(self):
        text = "c,loc,scale,x\n0.5,0,2,3\n"
        done = self.paretosum(
            "table", "-", "--as", "scipy.genpareto", "--n", 1, "--quantity", "cdf", stdin=text
        )
        self.assertIn("unbounded,1,2,4,0,inf,cdf,3,exact,6.73469387755102", done.stdout)


class Moments(TableTest):
    SPEC = (
        'model = "unbounded"\nn = 3\nalpha = 1.5\nquantities = ["mean", "variance", "skewness", "cdf"]\n'
        "points = [-1, 0]\ndigits = 3"
    )

    def test_a_moment_is_one_row_with_no_x_and_may_be_undefined(self):
        table = self.make(self.SPEC)
        self.assertEqual(
            [(row["quantity"], row["x"], row["value"], row["binary64"]) for row in rows_of(table)[:4]],
            [
                ("mean", "", "6.00e+00", "6"),
                ("variance", "", "inf", "inf"),
                ("skewness", "", "nan", "nan"),
                ("cdf", "-1", "0", "0"),
            ],
        )
        self.make(self.SPEC, "t.json")
        self.paretosum("audit", "t.csv", "t.json")
        self.assertEqual(self.paretosum("table", "t.csv", "--digits", 3).stdout, table)
        self.assertIn('"skewness", NAN, NAN,', self.make(self.SPEC, "t.h"))

    def test_audit_tells_an_undefined_moment_from_a_number(self):
        table = self.make(self.SPEC)
        for old, new in [("nan,nan", "0,0"), ("6.00e+00,6", "nan,nan"), ("inf,inf", "nan,nan")]:
            self.write("other.csv", table.replace(old, new))
            self.assertIn("differs", self.paretosum("audit", "other.csv", status=1).stdout)
