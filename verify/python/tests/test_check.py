"""The gate, on one Lomax term whose sf is 1 / (1 + x)."""

import math
import pickle
import sys
import tempfile
import unittest
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

import numpy as np
import paretosum
from paretosum.testing import assert_accurate

LAW = paretosum.unbounded_sum(n=1, alpha=1)


def right_sf(x):
    return 1 / (1 + np.maximum(x, 0))


def careless_sf(x):
    return 1 - np.maximum(x, 0) / (1 + np.maximum(x, 0))


class Check(unittest.TestCase):
    def test_a_right_function_passes_and_a_careless_one_is_diagnosed(self):
        self.assertTrue(assert_accurate(right_sf, LAW, "sf", max_ulps=2))
        report = paretosum.check(careless_sf, LAW, "sf")
        self.assertEqual((report.passed, bool(report), report.verdict), (False, False, "fail"))
        self.assertIn("sf-as-one-minus-cdf", report.diagnoses)
        self.assertEqual(sum(report.rows["status"] == "fail"), report.details["counts"]["fail"])
        self.assertEqual(str(pickle.loads(pickle.dumps(report))), str(report))
        with self.assertRaisesRegex(AssertionError, r"(?s)^FAIL.*careless_sf.*Worst rows.*Likely cause"):
            assert_accurate(careless_sf, LAW, "sf")

    def test_the_rows_keep_their_order_with_and_without_pandas(self):
        for hidden in ({}, {"pandas": None}):
            with mock.patch.dict(sys.modules, hidden) if hidden else self.subTest():
                rows = paretosum.check(([3, 1, 7], [0.25, 0.75, math.nan]), LAW, "sf").rows
            self.assertEqual(type(rows).__name__, "recarray" if hidden else "DataFrame")
            self.assertEqual((list(rows["x"]), list(rows["true"])), ([3, 1, 7], [0.25, 0.5, 0.125]))
            self.assertEqual(list(rows["fault"]), ["none", "tolerance", "nan"])
            self.assertAlmostEqual(rows["relative"][1], 0.5)

    def test_each_limit_reaches_the_gate(self):
        def passes(value, **limits):
            return paretosum.check([value], LAW, "sf", x=[1], **limits).passed

        for name, enough in (("rtol", 2**-19), ("atol", 2**-20), ("max_ulps", 2**33), ("condition", 2**34)):
            self.assertTrue(passes(0.5 + 2**-20, **{name: enough * 1.1}), name)
            self.assertFalse(passes(0.5 + 2**-20, **{name: enough * 0.9}), name)
        self.assertEqual((passes(0, atol=1), passes(0, atol=1, allow_noise=True)), (False, True))
        self.assertTrue(passes(np.float32(0.5 + 2**-24), max_ulps=2, ulp_format="binary32"))
        self.assertRaisesRegex(ValueError, "rtol", passes, 0.5, rtol=-1)
        self.assertRaisesRegex(TypeError, "rtoll", passes, 0.5, rtoll=1)

    def test_exact_parameters_points_and_results_stay_exact(self):
        law = paretosum.unbounded_sum(n=1, alpha=1, mu="0.1")
        self.assertTrue(paretosum.check([float(Fraction(0.1) - Fraction("0.1"))], law, "cdf", [0.1]))
        self.assertTrue(paretosum.check(lambda x: 1 / (1 + x), LAW, "sf", [Fraction(1, 3)], rtol="1e-40"))
        self.assertTrue(paretosum.check(Decimal("0.1"), LAW, "sf", 9, rtol=1e-30))
        self.assertFalse(paretosum.check(0.1, LAW, "sf", 9, rtol=1e-30))

    def test_a_function_that_breaks_fails_with_the_reason(self):
        reasons = {
            "ZeroDivisionError: division by zero": lambda x: 1 / 0,
            r"shape \(\), where \(2,\)": lambda x: 0.5,
            r"shape \(2, 1\)": lambda x: right_sf(x)[:, None],
            "None is not a real number": lambda x: None,
            "not a real number": lambda x: right_sf(x) + 0j,
        }
        for reason, function in reasons.items():
            self.assertRaisesRegex(AssertionError, reason, assert_accurate, function, LAW, "sf", [1, 3])
        self.assertRaises(
            KeyboardInterrupt, paretosum.check, mock.Mock(side_effect=KeyboardInterrupt), LAW, "sf"
        )

    def test_nothing_passes_unchecked(self):
        def cheat(x):
            x[:] = 0
            return right_sf(x)

        self.assertFalse(paretosum.check(cheat, LAW, "sf", [1, 3]))
        self.assertFalse(paretosum.check(right_sf, LAW, "sf", []))
        self.assertFalse(paretosum.check([0.5, 0.4], LAW, "sf", [1, 1]))
        for results, x in (([0.5], [1, 3]), ([0.5], None), ([0.5], [math.nan])):
            self.assertRaises(ValueError, paretosum.check, results, LAW, "sf", x)

    def test_quantiles_and_moments_go_by_their_methods_names(self):
        self.assertTrue(paretosum.check(lambda p: p / (1 - p), LAW, "ppf", [0.5, 0.75]))
        law = paretosum.unbounded_sum(n=4, alpha=3)
        self.assertTrue(paretosum.check(lambda: 2, law, "mean"))
        self.assertEqual([paretosum.check(value, law, "var").passed for value in (3, 2)], [True, False])

    def test_a_baseline_lets_known_failures_pass(self):
        path = Path(self.enterContext(tempfile.TemporaryDirectory())) / "baseline.csv"
        self.assertFalse(paretosum.check([0.51], LAW, "sf", [1], write_baseline=path))
        self.assertTrue(paretosum.check([0.51], LAW, "sf", [1], baseline=path))
        self.assertFalse(paretosum.check([0.6], LAW, "sf", [1], baseline=path))

    def test_a_notebook_gets_a_plot_and_names_as_text(self):
        subject = mock.Mock(side_effect=careless_sf, __name__="<script>")
        report = paretosum.check(subject, LAW, "sf")
        page = ElementTree.fromstring(f"<div>{report._repr_html_()}</div>")
        self.assertIn("<script>", page.find("pre").text)
        self.assertLessEqual({"pass", "fail", "tolerance"}, set(page.find("figure").itertext()))
        self.assertNotRegex(report.plot(), r'd="[^"]*(nan|inf)')
