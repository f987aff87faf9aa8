"""crosscheck and plot."""

import html
import os
import re
import subprocess
import xml.etree.ElementTree as ElementTree

from program import PROGRAM, ROOT, ProgramTest, law

SMALL = ["crosscheck", *law(n=3), "--samples", 10000]
NO_GNUPLOT = {"PATH": "/nonexistent"}


class CrosscheckTest(ProgramTest):
    def test_json_is_the_same_for_any_thread_count_and_follows_the_seed(self):
        one, two, other = (
            self.paretosum(*SMALL, "--format", "json", *more).stdout
            for more in (["--threads", 1], ["--threads", 2], ["--seed", 2])
        )
        self.assertEqual(one, two)
        self.assertNotEqual(re.findall('"estimate.*', one), re.findall('"estimate.*', other))

    def test_a_seed_that_a_double_would_round_is_a_string(self):
        for seed, written in ((2**53 - 1, 2**53 - 1), (2**64 - 1, str(2**64 - 1))):
            self.assertEqual(self.json(*SMALL, "--digits", 3, "--seed", seed)["monte_carlo"]["seed"], written)

    def test_the_three_methods_stand_side_by_side(self):
        text = self.paretosum(*SMALL, "--digits", 8).stdout
        self.assertRegex(text, r"\nknot +10 +(cdf|sf) +(\d\.\d{7}e-01) +\2 +8 +\d\.\d+e-01 +\d\n")
        self.assertIn("three digits", " ".join(text.split()))
        self.assertRegex(text, r"\nAGREE: ")

    def test_a_layer_is_compared_on_its_atoms(self):
        layer = [
            *law(n=None, alpha=1, tau=None, deductible=1, cover=2),
            "--count",
            "poisson",
            "--count-mean",
            2,
        ]
        got = self.json("crosscheck", *layer, "--digits", 8, "--samples", 10000)
        self.assertEqual((got["verdict"], got["law"]["tau"], got["law"]["n"]), ("agree", "3", None))
        self.assertEqual({row["outcome"] for row in got["rows"]}, {"agree"})
        self.assertLessEqual({"0", "2"}, {row["x"] for row in got["rows"]})
        self.assertEqual(
            (got["monte_carlo"]["atom"]["x"], got["monte_carlo"]["atom"]["expected"]), ("0", 3679)
        )

    def test_a_failed_simulation_is_status_3(self):
        # At this false-alarm probability some of the first few seeds must fail.
        arguments = [
            "crosscheck",
            *law("truncated", n=1),
            "--samples",
            1000,
            "--false-alarm",
            "0.999",
            "--digits",
            3,
        ]
        runs = (self.paretosum(*arguments, "--seed", seed, status=None) for seed in range(20))
        failed = next(done for done in runs if done.returncode != 0)
        self.assertEqual(failed.returncode, 3)
        self.assertIn("DISAGREE", failed.stdout)
        self.assertIn("Monte Carlo failed", failed.stderr)

    def test_a_large_n_says_what_was_left_out(self):
        got = self.json("crosscheck", *law(n="1e9"), "--digits", 6)
        self.assertEqual((got["verdict"], got["monte_carlo"]["outcome"]), ("agree", "skipped"))
        self.assertEqual({row["outcome"] for row in got["rows"]}, {"agree"})
        self.assertRegex(" ".join(got["left_out"]), "simulation was left out")

    def test_the_verdict_does_not_need_gnuplot(self):
        done = self.paretosum(*SMALL, "--html", "page.html", env=NO_GNUPLOT)
        self.assertIn("gnuplot-nox", done.stderr)
        self.assertIn("<strong>AGREE", self.read("page.html"))

    def test_a_browser_finds_the_verdict_and_the_plots(self):
        self.require_program("chromium")
        self.paretosum(*SMALL, "--html", "page.html")
        self.assertNotRegex(self.read("page.html"), r"<script|src=|href=.http")
        command = [
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            f"--user-data-dir={self.folder}/profile",
        ]
        page = (self.folder / "page.html").as_uri()
        dom = subprocess.run(
            [*command, "--dump-dom", page], capture_output=True, text=True, timeout=120
        ).stdout
        self.assertRegex(dom, r'id="verdict" class="passed"><strong>AGREE')
        self.assertEqual(len(re.findall(r"<figure>\s*<div[^>]*><svg", dom)), 2)
        command = re.search(r"paretosum (eval [^<]*)", dom)[1]
        self.assertIn(self.paretosum(*html.unescape(command).split()).stdout.strip(), dom)


class PlotTest(ProgramTest):
    def words_of(self, *arguments):
        self.paretosum("plot", *arguments, "-o", "it's `a` plot.svg")
        return " ".join(ElementTree.parse(self.folder / "it's `a` plot.svg").getroot().itertext())

    def test_overlays_and_the_atom_are_named(self):
        words = self.words_of(
            *law(n=2, alpha=1, tau=9), "--histogram", "--samples", 1000, "--unbounded", "--components"
        )
        for part in (
            "atom, mass 0.0100",
            "Monte Carlo, 1000 sums",
            "unbounded sum",
            "k = 1, weight 0.180",
            "knots",
        ):
            self.assertIn(part, words)

    def test_several_laws_on_log_axes(self):
        words = self.words_of(*law(n=2), "--quantity", "sf", "--log-x", "--log-y", "--also", "tau=100,mu=1")
        self.assertIn("μ = 1, τ = 100", words)

    def test_png(self):
        self.paretosum("plot", *law(n=1), "--quantity", "cdf", "-o", "a.PNG")
        self.assertEqual((self.folder / "a.PNG").read_bytes()[:4], b"\x89PNG")

    def test_pdf(self):
        self.paretosum("plot", *law(n=1), "--quantity", "VaR", "-o", "a.pdf")
        self.assertEqual((self.folder / "a.pdf").read_bytes()[:5], b"%PDF-")

    def test_a_title_stays_text(self):
        title = '50% <b> & `date` "a_1" @x'
        self.assertIn(title, self.words_of(*law(n=1), "--title", title))

    def test_another_law_may_have_another_count(self):
        words = self.words_of(
            *law(n=2), "--quantity", "cdf", "--also", "count=binomial,count_size=2,count-prob=50%"
        )
        self.assertIn("binomial count, count size = 2, count prob = 0.5", words)

    def test_a_refusal_keeps_the_older_picture(self):
        self.write("a.svg", "older")
        plot = ["plot", *law(n=2), "-o", "a.svg"]
        self.assert_refused(plot, "gnuplot-nox", env=NO_GNUPLOT)
        self.assert_refused([*plot, "--quantity", "tvar"], "tvar", "pdf, cdf, sf")
        self.assert_refused([*plot, "--log-x", "--from", "-1"], "logarithmic")
        self.assert_refused([*plot, "--from", 3, "--to", 2], "--from")
        self.assert_refused([*plot, "--also", "slope=2"], "'slope'", "alpha")
        self.assert_refused(["plot", *law("truncated"), "--components", "-o", "a.svg"], "censored")
        self.assert_refused(["plot", *law(), "-o", "a.jpg"], "a.jpg", ".svg, .png or .pdf")
        self.assertEqual((self.read("a.svg"), os.listdir(self.folder)), ("older", ["a.svg"]))

    def test_the_script_redraws_each_figure_of_the_docs(self):
        environment = {**os.environ, "PARETOSUM": PROGRAM}
        subprocess.run(
            [ROOT / "scripts" / "figures", self.folder], check=True, capture_output=True, env=environment
        )
        shown = re.findall(
            r"/figures/(.*?)\)", (ROOT / "docs/reference/paper-figures.md").read_text(encoding="utf-8")
        )
        self.assertCountEqual(os.listdir(self.folder), shown)
        self.assertIn("k = 7, weight 0.0934", self.read("mixture.svg"))
