"""What `check` says: its diagnoses, and its report as text, JUnit XML and a page."""

import html.parser
import math
import subprocess
import xml.etree.ElementTree as ET

from gate_subjects import SIMPLE_CDF, GateTest, results
from program import law

TRUNCATED = law("truncated")
POINTS = [0.5, 7, 12.5, 15, 23, 37, 55.5, 75, 85, 99]
MIXED = [(0.001, 0.001), (1, 0.5), (2, 2 / 3), (3, 0.76), (7, "nan"), (15, "inf")]
AWKWARD_NAME = "a<script>&'\"`touch made`\x01.csv"


class Diagnoses(GateTest):
    def diagnosed(self, rows, options, quantity, *others):
        report = self.check(rows, *options, "--quantity", quantity, *others, status=1)
        return [diagnosis["name"] for diagnosis in report["diagnoses"]]

    def test_a_mistaken_law_is_named_even_through_noise(self):
        type_one = law("truncated", mu=1)
        for computed, asked, name in (
            (law(), TRUNCATED, "censored-for-truncated"),
            (TRUNCATED, law(), "truncated-for-censored"),
            (law("unbounded"), law(), "unbounded-for-censored"),
            (TRUNCATED, type_one, "lomax-for-type-1"),
            (law("truncated", tau=9), type_one, "lomax-for-type-1"),
            (type_one, TRUNCATED, "type-1-for-lomax"),
        ):
            rows = [(x, value * (1 + 1e-5)) for x, value in self.doubles(computed, "cdf", POINTS)]
            self.assertEqual(self.diagnosed(rows, asked, "cdf"), [name])

    def test_one_minus_cdf_is_named(self):
        tail = [(x, 1 - value) for x, value in self.doubles(TRUNCATED, "cdf", POINTS)]
        for form in ("", ".15g"):
            rows = [(x, format(value, form)) for x, value in tail]
            self.assertEqual(self.diagnosed(rows, TRUNCATED, "sf"), ["sf-as-one-minus-cdf"])

    def test_one_minus_cdf_is_named_in_a_logarithm(self):
        cdf = self.doubles(TRUNCATED, "cdf", POINTS)
        rows = [(x, math.log(1 - value) if value < 1 else "-inf") for x, value in cdf]
        self.assertEqual(self.diagnosed(rows, TRUNCATED, "logsf"), ["sf-as-one-minus-cdf"])

    def test_too_few_digits_are_named(self):
        for form, limit in ((".6g", []), (".10f", []), (".15g", ["--max-ulps", "0.5"]), (".20f", [])):
            rows = [(x, format(value, form)) for x, value in self.doubles(TRUNCATED, "sf", POINTS)]
            self.assertEqual(self.diagnosed(rows, TRUNCATED, "sf", *limit), ["too-few-digits"], form)

    def test_other_errors_get_no_diagnosis(self):
        right = self.doubles(TRUNCATED, "sf", POINTS)
        for spoil in (
            lambda v: v * (1 + 1e-9),
            lambda v: v * (1 + 3e-16),
            lambda v: 1.0,
            lambda v: format(v * 1.1, ".6g"),
        ):
            rows = [(x, spoil(value)) for x, value in right]
            self.assertEqual(self.diagnosed(rows, TRUNCATED, "sf", "--max-ulps", "0.5"), [])


class Outline(html.parser.HTMLParser):
    """The tags of a page, and the text of its verdict and of its plots."""

    def __init__(self, page):
        super().__init__()
        self.tags, self.verdict, self.plotted, self.open = [], "", "", {}
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        if dict(attrs).get("id") == "verdict":
            self.open[tag] = "verdict"
        elif tag == "svg":
            self.open[tag] = "plotted"

    def handle_endtag(self, tag):
        self.open.pop(tag, None)

    def handle_data(self, data):
        for part in self.open.values():
            setattr(self, part, getattr(self, part) + data)


class Reports(GateTest):
    def report(self, *options, rows=MIXED, status=1, **keywords):
        self.write(AWKWARD_NAME, results(rows))
        return self.paretosum("check", AWKWARD_NAME, *SIMPLE_CDF, *options, status=status, **keywords)

    def test_the_text_gives_the_verdict_then_the_regions_then_the_rows(self):
        text = self.report().stdout
        self.assertTrue(text.startswith("FAIL: 4 of 6 rows fail"), text)
        self.assertLess(text.index("median"), text.index("paretosum eval"))
        self.assertNotIn("\x01", text)

    def test_each_region_has_its_worst_and_median_error(self):
        rows = [(1, 0.5005), (3, 0.7575), (7, 0.9625), (1023, 1023 / 1024)]
        body, tail = self.check(rows, *SIMPLE_CDF, status=1)["regions"]
        self.assertEqual(
            (body["region"], body["worst"]["relative"], body["median"]["relative"]), ("body", 0.1, 0.01)
        )
        self.assertEqual(tail["region"], "right-tail")
        self.assertLess(tail["worst"]["ulps"], 1e-9)

    def test_junit_counts_what_it_lists(self):
        for rows, status, failures in ((MIXED, 1, 3), (MIXED[1:3], 0, 0), ([], 1, 1)):
            self.report("--junit", "out.xml", rows=rows, status=status)
            suite = ET.parse(self.folder / "out.xml").find("testsuite")
            self.assertEqual(int(suite.get("tests")), len(suite.findall("testcase")))
            self.assertEqual(
                (int(suite.get("failures")), len(suite.findall("testcase/failure"))), (failures, failures)
            )

    def test_the_page_draws_nan_and_keeps_names_as_text(self):
        self.report("--html", "out.html")
        page = Outline(self.read("out.html"))
        self.assertFalse({"script", "link", "img"} & set(page.tags))
        self.assertFalse((self.folder / "made").exists())
        for word in ("tolerance", "condition", "NaN or inf"):
            self.assertIn(word, page.plotted)

    def test_the_verdict_does_not_need_gnuplot(self):
        done = self.report("--html", "out.html", rows=MIXED[1:3], status=0, env={"PATH": str(self.folder)})
        self.assertIn("gnuplot", done.stderr)
        self.assertIn("PASS", Outline(self.read("out.html")).verdict)

    def test_a_browser_finds_the_verdict_and_the_plot(self):
        self.require_program("chromium")
        self.report("--html", "out.html")
        # The page forbids scripts. In a copy that does not, this one reports what the browser laid out.
        probe = """<script>const shown = e => e.getBoundingClientRect().width > 200;
            document.title = [document.querySelector('#verdict').innerText.slice(0, 4),
              [...document.querySelectorAll('figure svg')].filter(shown).length,
              document.documentElement.scrollWidth <= innerWidth].join(' ');</script>"""
        path = self.write(
            "probed.html", self.read("out.html").replace("Content-Security-Policy", "x") + probe
        )
        offline = [
            "--disable-background-networking",
            "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND",
        ]
        for size in ("1200,900", "400,900"):
            options = [
                "--headless",
                "--no-sandbox",
                f"--user-data-dir={self.folder}/profile",
                f"--window-size={size}",
            ]
            command = ["chromium", *options, *offline, "--dump-dom", path.as_uri()]
            dom = subprocess.run(command, capture_output=True, text=True, timeout=180, check=True).stdout
            self.assertIn("<title>FAIL 1 true</title>", dom)
