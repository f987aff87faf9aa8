"""`check` and `hunt` with random counts, layers, moments, and parameters in other forms."""

import math
import shlex
import sys

from gate_subjects import GateTest
from program import ROOT, law

FIXTURES = ROOT / "verify/tests/gate/fixtures"
FORMAT_2 = "model,n,alpha,beta,mu,tau,count,count_mean,count_size,count_prob,deductible,quantity,x,inputs"

# In SciPy's parameters. It repeats the columns that its arguments name.
TRUNCATED_PARETO = """
import csv, sys
print(*sys.argv[1:], "value", sep=",")
for row in csv.DictReader(sys.stdin):
    b, c, loc, scale, x = (float(row[name]) for name in ("b", "c", "loc", "scale", "x"))
    print(*(row[name] for name in sys.argv[1:]), (1 - ((x - loc) / scale) ** -b) / (1 - c**-b), sep=",")
"""


def layer(**changes):
    """Poisson losses in the layer 8 xs 2, which a ninth of them reach."""
    counted = {"n": None, "count": "poisson", "count-mean": 9, "alpha": 2, "deductible": 2}
    return law(**counted | {name.replace("_", "-"): value for name, value in changes.items()})


class Layers(GateTest):
    def test_right_values_pass_on_and_beside_atoms_and_their_neighbours_fail(self):
        points = [-3, 0, 5e-324, 3, math.nextafter(8, 0), 8, 16, 16.001]
        for quantity in ("cdf", "sf", "lev"):
            rows = self.doubles(layer(), quantity, points)
            options = [*layer(), "--quantity", quantity, "--max-ulps", "0.5"]
            self.assertEqual(self.check(rows, *options)["counts"]["pass"], len(points))
            moved = [(x, math.nextafter(value, math.inf)) for x, value in rows]
            self.assertEqual(self.check(moved, *options, status=1)["counts"]["fail"], len(points))

    def test_a_quantile_on_an_atom_is_exact(self):
        options = [*layer(), "--quantity", "quantile", "--max-ulps", "0"]
        (_, top), (_, below) = self.doubles(layer(), "cdf", [8, 7.999999])
        self.check([(0.1, 0), ((top + below) / 2, 8)], *options)
        self.check([(0.1, 1e-300)], *options, status=1)

    def test_an_sf_beside_a_tiny_atom_at_zero_is_below_1(self):
        options = [*layer(count_mean=900), "--quantity", "sf"]
        self.check([(0, 1)], *options, "--max-ulps", "0.5")
        self.check([(0, 1)], *options, "--max-ulps", "0", status=1)

    def test_either_limit_of_the_pdf_passes_at_each_jump(self):
        apart = layer(deductible=None, mu=2, tau=3, count_mean=1)  # no sum lies in (0, 2) or in (3, 4)
        for options, x in ((layer(), 8), (apart, 2), (apart, 3), (apart, 5)):
            sides = [value for _, value in self.doubles(options, "pdf", [x - 1e-14, x])]
            for value, status in ((sides[0], 0), (sides[1], 0), (sum(sides) / 2, 1)):
                self.check([(x, value)], *options, "--quantity", "pdf", status=status)

    def test_regions_follow_the_knots_and_the_gaps(self):
        apart = layer(deductible=None, mu=2, tau=3, count_mean=1)
        for options, x, region in (
            (layer(), 0, "body"),
            (layer(), 8.001, "near-knots"),
            (layer(), 10, "body"),
            (apart, 3.5, "outside"),
            (apart, 5, "near-knots"),
        ):
            report = self.check([(x, 2)], *options, "--quantity", "cdf", status=1)
            self.assertEqual(report["worst"][0]["region"], region, x)

    def test_a_baseline_with_the_new_parameters_is_version_2(self):
        rows, options = [(0, 0.3678), (8, "nan")], [*layer(tau=None, cover=8), "--quantity", "cdf"]
        self.check(rows, *options, "--write-baseline", "b.csv", status=1)
        self.assertEqual(self.read("b.csv"), (FIXTURES / "baseline-v2.csv").read_text())
        report = self.check(rows, *options, "--baseline", FIXTURES / "baseline-v2.csv")
        self.assertEqual(report["counts"]["known"], 2)
        self.check([(0, 0.36), (8, "nan")], *options, "--baseline", "b.csv", status=1)

    def test_options_select_the_rows_of_a_table_in_any_form(self):
        other = self.golden(layer(deductible=3), "cdf", [1]).split()[1]
        self.write("t.csv", self.golden(layer(), "cdf", [1, 2]) + other + "\n")
        for options, rows in (([], 3), (["--cover", "8"], 2), (["--deductible", "3"], 1)):
            self.assertEqual(
                self.json("check", "t.csv", "--against", "t.csv", *options)["counts"]["rows"], rows
            )


class Matching(GateTest):
    def test_a_negative_binomial_count_in_doubles_answers_for_the_exact_one(self):
        for form in ({"count_mean": None, "count_prob": 0.2}, {"count_mean": 0.7}):
            options = layer(count="negative-binomial", count_size=3, **form)
            self.write("t.csv", self.golden(options, "cdf", [3], inputs="exact"))
            self.check(self.doubles(options, "cdf", [3]), *options, "--against", "t.csv", header="x,cdf")

    def test_a_cover_selects_every_row_that_has_it(self):
        counts = {"count": "negative-binomial", "count_mean": None, "count_size": 0.5, "count_prob": 0.3}
        self.write("t.csv", self.golden(layer(tau=None, deductible=0.1, cover=0.7, **counts), "sf", [0.3]))
        self.assertEqual(
            self.json("check", "t.csv", "--against", "t.csv", "--cover", 0.7)["counts"]["pass"], 1
        )
        self.assert_refused(["check", "t.csv", "--against", "t.csv", "--cover", 0.8], "no row that agrees")


class Columns(GateTest):
    def test_the_option_limit_is_ambiguous_beside_any_deductible(self):
        options = [*law(n=2, tau=None), "--limit", 8]
        for command in ("check", "table"):
            self.assert_refused([command, "-", *options], "--cover", stdin="deductible,x,cdf\n2,3,0.5\n")
        self.assert_refused(["plot", *options, "--also", "deductible=2", "-o", "p.svg"], "--cover")
        self.assert_refused(["plot", *layer(), "--also", "limit=8", "-o", "p.svg"], "--cover")

    def test_a_family_does_not_drop_a_count_or_a_bound(self):
        for family, header, suggested in (
            ("actuar.pareto", "shape,scale,lambda", "count_mean=lambda"),
            ("aggregate.lomax", "sev_a,sev_scale,exp_en", "count_mean=exp_en"),
            ("scipy.pareto", "b,scale,c", "tau=c"),
        ):
            self.assert_refused(
                ["check", "-", "--as", family], suggested, stdin=f"{header},x,cdf\n2,1,3,1,0.75\n"
            )

    def test_probabilities_beside_points_serve_the_quantiles(self):
        options, header = law("unbounded", n=1, alpha=1), "x,cdf,q,ppf"
        self.assertEqual(self.check([(3, 0.75, 0.5, 1)], *options, header=header)["counts"]["pass"], 2)
        self.check([(0.5, 1 / 3, 0.75, 1)], *options, header=header, status=1)

    def test_what_is_passed_over_or_overruled_is_noted(self):
        options = law("unbounded", n=1, alpha=1)
        for header, cell, more, words in (
            ("x,cdf,pdf_mine", 0.9, [], "--column pdf=pdf_mine"),
            ("x,cdf,inputs", "exact", ["--inputs", "binary64"], "overrules the option --inputs binary64"),
        ):
            (note,) = self.check([(3, 0.75, cell)], *options, *more, header=header)["notes"]
            self.assertIn(words, note)
        self.assertEqual(self.check([(3, 0.75, "exact")], *options, header="x,cdf,inputs")["notes"], [])

    def test_a_row_behind_a_lone_hash_is_not_skipped(self):
        text = "id x cdf\n1 3 0.75\n# 2 4 0.9\n"
        self.assert_refused(["check", "-", *law("unbounded", n=1, alpha=1)], "line 3", stdin=text)

    def test_a_failure_at_a_rounded_end_is_noted(self):
        row, header = (2, 5, 0.1, 0.3, 1.6, 1 / 18), "b,c,loc,scale,x,pdf"
        (note,) = self.check([row], "--as", "scipy.truncpareto", header=header, status=1)["notes"]
        self.assertIn("an end of the support", note)


class Commands(GateTest):
    def asked(self, *options, cases="x\n3\n"):
        self.write("cases.csv", cases)
        self.paretosum(
            "check", "cases.csv", *options, "--quantity", "cdf", "--run", "cat > seen.csv", status=1
        )
        return self.read("seen.csv").split()

    def test_a_layer_is_put_in_the_columns_of_format_2(self):
        self.assertEqual(
            self.asked(*layer(tau=None, cover=8)),
            [FORMAT_2, "censored,,2,1,0,10,poisson,9,,,2,cdf,3,binary64"],
        )

    def test_other_forms_are_put_as_the_user_gave_them(self):
        self.assertEqual(
            self.asked(*law("unbounded", n=1, alpha=None), "--gpd-xi", "0.3", "--gpd-sigma", "2"),
            ["model,n,mu,tau,gpd_xi,gpd_sigma,quantity,x,inputs", "unbounded,1,0,inf,0.3,2,cdf,3,binary64"],
        )

    def test_a_table_is_put_in_the_forms_of_the_options(self):
        forms = ["--gpd-xi", "0.3", "--gpd-sigma", "2"]
        self.write("t.csv", self.golden([*law("unbounded", n=1, alpha=None), *forms], "cdf", [3]))
        command = f"cat > seen.csv; echo {1 - 1.45 ** (-1 / 0.3)}"
        self.paretosum("check", "--against", "t.csv", *forms, "--run", command)
        self.assertEqual(self.read("seen.csv").split()[1], "unbounded,1,0,inf,0.3,2,cdf,3,binary64")

    def test_a_family_applies_to_a_law_that_is_all_options(self):
        options = ["--as", "scipy.pareto", "--shape", 2, "--scale", 3, "--quantity", "cdf"]
        for command in ("check", "hunt"):
            self.paretosum(command, *options, "--run", "cat > seen.csv", status=1)
            self.assertTrue(self.read("seen.csv").split()[1].startswith("unbounded,1,2,3,3,inf,cdf,"))

    def test_a_family_is_put_under_the_headings_of_the_cases(self):
        for family, headings, cells, row in (
            ("scipy.truncpareto", "b,scale,loc,c", "2,0.5,1,7", "truncated,1,2,0.5,1,7"),
            ("actuar.pareto2", "Shape,Scale,Min,tau", "2,3,0.1,inf", "unbounded,1,2,3,0.1,inf"),
            ("vgam.truncpareto", "shape,lower,mu,upper", "2,0.1,0.1,7", "truncated,1,2,0.1,0.1,7"),
        ):
            self.assertEqual(
                self.asked("--as", family, cases=f"{headings},x\n{cells},3\n"),
                [f"model,n,{headings},quantity,x,inputs", f"{row},cdf,3,binary64"],
            )

    def test_a_command_may_answer_a_family_in_any_way(self):
        script = self.write("subject.py", TRUNCATED_PARETO)
        laws = ["1.5,7,0.1,0.7,2", "1.5,7,0.1,0.7,3", "2,3.3,-1,2,3"]
        for columns in ([], ["x"], ["b", "c", "loc", "scale", "x"]):
            for rows in (laws[:2], laws)[: 1 if columns == ["x"] else 2]:
                self.write("cases.csv", "\n".join(["b,c,loc,scale,x", *rows, ""]))
                options = ["cases.csv", "--as", "scipy.truncpareto", "--quantity", "cdf", "--run"]
                report = self.json("check", *options, shlex.join([sys.executable, str(script), *columns]))
                self.assertEqual((report["counts"]["pass"], report["notes"]), (len(rows), []))

    def test_a_hunt_writes_cases_that_check_reads(self):
        gpd = [*law("unbounded", n=1, alpha=None), "--gpd-xi", "0.3"]
        for options in (layer(count=None, count_mean=None, n=2), gpd):
            half = "tail -n +2 | sed s/.*/0.5/"
            self.paretosum("hunt", *options, "--quantity", "sf", "--run", half, "--budget", 4, "-o", "w.csv")
            self.assertEqual(self.json("check", "w.csv", "--run", half, status=1)["counts"]["rows"], 4)

    def test_a_baseline_of_another_form_holds_the_same_law(self):
        options = [*law("unbounded", n=1, alpha=None), "--gpd-xi", "0.3", "--quantity", "cdf"]
        self.check([(0.1, 0.09)], *options, "--write-baseline", "b.csv", status=1)
        self.assertTrue(self.read("b.csv").startswith("# paretosum baseline version 1\n"))
        self.assertEqual(self.check([(0.1, 0.09)], *options, "--baseline", "b.csv")["counts"]["known"], 1)


class Moments(GateTest):
    def test_they_need_no_x(self):
        options = law("unbounded", n=2, alpha=3)
        self.check([(1, 1.5)], *options, header="mean,variance")
        self.check([(1, 1.6)], *options, header="mean,variance", status=1)
        self.check([("mean", 1)], *options, header="quantity,value")
        self.paretosum("check", *options, "--quantity", "variance", "--run", "echo 1.5", "--html", "r.html")
        self.assert_refused(["hunt", *options, "--quantity", "mean", "--run", "echo 1"], "no x")

    def test_nan_and_infinity_pass_only_where_ours_is_undefined(self):
        options = law("unbounded", n=2, alpha=1.5)
        self.write("t.csv", self.golden(options, "skewness", []))
        for table in ([], ["--against", "t.csv"]):
            for value, status in (("nan", 0), ("inf", 0), ("0", 1), ("1e300", 1)):
                self.check([("skewness", value)], *options, *table, header="quantity,value", status=status)
        for value, status in (("inf", 0), ("nan", 1)):
            self.check([("variance", value)], *options, header="quantity,value", status=status)

    def test_scipy_may_call_an_infinite_moment_nan(self):
        header = "b,mean,var,skew,kurt"
        self.check(
            [(2.62, 1.6172839506172838, 1.6101990746886534, "", "")], "--as", "scipy.pareto", header=header
        )
        self.check([(2.62, 1.6172839506172838, "", "", "")], "--as", "scipy.pareto", header=header, status=1)


class Diagnoses(GateTest):
    POINTS = (0.5, 1.5, 3, 5, 7, 9, 13)

    def assert_named(self, rows, asked, name, option="", quantity="cdf"):
        with self.subTest(name=name, asked=asked):
            found = self.check(rows, *asked, "--quantity", quantity, status=1)["diagnoses"]
            self.assertEqual([diagnosis["name"] for diagnosis in found], [name])
            self.assertIn(option, found[0]["text"])

    def test_mistakes_in_layers_and_counts_are_named(self):
        def counted(kind, prob):
            return layer(count=kind, count_mean=None, count_size=4, count_prob=prob)

        for computed, asked, name, option in (
            (layer(tau=12), layer(), "tau-for-cover", "--cover"),
            (layer(tau=8), layer(tau=None, cover=8), "cover-for-tau", "--tau"),
            (layer(count_mean=1), layer(), "count-thinned-twice", ""),
            (layer(count_mean=81), layer(), "count-not-thinned", ""),
            (counted("binomial", 0.7), counted("binomial", 0.3), "one-minus-prob", "--count-prob"),
            (counted("negative-binomial", 0.7), counted("negative-binomial", 0.3), "one-minus-prob", ""),
        ):
            self.assert_named(self.doubles(computed, "cdf", self.POINTS), asked, name, option)

    def test_an_atom_at_zero_that_is_left_out_is_named(self):
        atom = math.exp(-1)
        cdf, sf = (self.doubles(layer(), quantity, self.POINTS) for quantity in ("cdf", "sf"))
        self.assert_named([(x, value - atom) for x, value in cdf], layer(), "atom-at-zero-left-out")
        given = [(x, value / (1 - atom)) for x, value in sf]
        self.assert_named(given, layer(), "atom-at-zero-left-out", quantity="sf")

    def test_the_wrap_around_of_an_fft_is_named(self):
        options, period = law(n=3), 16
        cdf = {float(x): value for x, value in self.doubles(options, "cdf", [i / 2 for i in range(1, 64)])}
        rows = [(x, cdf[x] + cdf[x + period] - cdf[period]) for x in self.POINTS]
        self.assert_named(rows, options, "fft-wrap-around", "about 16")

    def test_a_wrap_around_is_named_beside_a_larger_error_of_the_grid(self):
        options, period = law(n=3), 24
        cdf = {float(x): value for x, value in self.doubles(options, "cdf", range(1, 48))}
        rows = [(x, cdf[x] + cdf[x + period] - cdf[period]) for x in (7, 9, 11, 13, 15, 17)]
        self.assert_named([(1, cdf[1] + 0.05), *rows], options, "fft-wrap-around", "about 24")

    def test_parameters_of_another_convention_are_named(self):
        header = "location,scale,shape,x,cdf"
        single = ["--model", "unbounded", "--n", "1"]
        report = self.check([(0, 2, 0.5, 3, 0.673469387755102)], *single, header=header, status=1)
        self.assertEqual(report["diagnoses"][0]["name"], "xi-for-alpha")
        self.assertIn("--as scipy.genpareto", report["diagnoses"][0]["text"])

        def one(**given):
            return law("truncated", n=1, **given)

        for computed, asked, name, option in (
            (one(alpha=1.35, tau=20), one(alpha=2.35, tau=20), "exponent-for-alpha", "--exponent"),
            (
                one(mu=3, beta=2, tau=21),
                one(mu=1, beta=2, tau=10),
                "scipy-loc-for-mu",
                "--as scipy.truncpareto",
            ),
            (
                one(mu=2, beta=2, tau=20),
                one(mu=2, beta=2, tau=10),
                "scipy-c-for-tau",
                "--as scipy.truncpareto",
            ),
        ):
            self.assert_named(self.doubles(computed, "cdf", self.POINTS), asked, name, option)

    def test_a_family_reads_the_row_that_fails_without_it(self):
        row, header = (0.5, 0, 2, 3, 0.673469387755102), "c,loc,scale,x,cdf"
        self.check([row], "--as", "scipy.genpareto", header=header)
