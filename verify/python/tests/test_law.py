"""Values. One Lomax term with alpha = 1 has the sf 1 / (1 + x), which Fractions give exactly."""

import math
import unittest
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas
import paretosum

LOMAX = paretosum.unbounded_sum(n=1, alpha=1)
PAPER = paretosum.truncated_sum(n=10, alpha="0.9", beta=1, mu=0, tau=10)


def true_sf(x):
    return float(1 / (1 + Fraction(x)))


class Values(unittest.TestCase):
    def test_every_container_gives_correctly_rounded_values_in_its_shape(self):
        grid = np.random.default_rng(1).exponential(5, (4, 30))
        given = (grid, grid.T, grid[:, ::-3], grid.astype(">f8"), grid.astype(np.float32), grid.tolist())
        for x in (*given, grid.astype(int), pandas.Series(grid[0]), range(3), (1, 2.5), np.empty((0, 2)), []):
            values = LOMAX.sf(x)
            self.assertEqual((type(values), values.shape), (np.ndarray, np.shape(x)))
            self.assertEqual(values.ravel().tolist(), [true_sf(float(each)) for each in np.ravel(x)])
        for x in (3, 3.0, "3", np.int8(3), np.array(3.0), Decimal(3), Fraction(3), np.longdouble(3)):
            self.assertIs(type(LOMAX.sf(x)), float)
            self.assertEqual(LOMAX.sf(x), 0.25)

    def test_a_float_is_that_double_and_all_else_is_exact(self):
        points = [0.1, "0.1", Fraction(1, 10), Decimal("0.1"), 2**53 + 1, np.float32(0.1), 10**5000]
        lower, upper = LOMAX.enclose("sf", points, bits=200)
        for x, low, high in zip(points, lower, upper, strict=True):
            truth = 1 / (1 + Fraction(float(x) if isinstance(x, np.float32) else x))
            self.assertTrue(low <= truth <= high and high - low <= truth / 2**200)
        self.assertEqual(LOMAX.ppf("75%"), 3)
        self.assertEqual(LOMAX.sf(np.array([2**53 + 1]), digits=30)[0], LOMAX.sf(2**53 + 1, digits=30))
        mixed = paretosum.truncated_sum(n=2.0, alpha=0.9, tau="10.1").parameters
        self.assertEqual((mixed["alpha"], mixed["tau"]), (Fraction(0.9), Fraction(101, 10)))

    def test_digits_and_enclosures_agree_with_the_first_release(self):
        truth = Decimal("6.28350897933193145323070684234e-27")
        self.assertEqual(PAPER.sf(99, digits=30).as_tuple(), truth.as_tuple())
        self.assertEqual(PAPER.sf([[99]], digits=30, method="both").tolist(), [[truth]])
        lower, upper = PAPER.enclose("sf", 99, bits=120)
        self.assertTrue(0 < upper - lower <= lower / 2**120)
        self.assertLess(abs(lower - Fraction(truth)), Fraction(1, 10**56))

    def test_a_tail_too_small_for_a_fraction_still_has_digits(self):
        law = paretosum.censored_sum(n=10**9, alpha=1, tau=9)
        self.assertEqual(law.sf(9 * 10**9 - Fraction(1, 10**30), digits=5), Decimal("1e-1000000000"))
        with self.assertRaisesRegex(OverflowError, "digits="):
            law.enclose("sf", 9 * 10**9 - Fraction(1, 10**30))

    def test_nan_and_bad_probabilities_give_nan(self):
        for method in (PAPER.ppf, PAPER.isf, PAPER.tvar):
            self.assertTrue(np.isnan(method([-0.1, 1.1, math.inf, math.nan])).all())
            self.assertTrue(math.isnan(method(1 + Fraction(1, 10**30))))
        missing = (
            np.ma.masked_array([1, 3], [1, 0]),
            pandas.Series([None, 3], dtype="Float64"),
            ["nan", "3"],
        )
        for x in missing:
            np.testing.assert_array_equal(LOMAX.sf(x), [math.nan, 0.25])
        self.assertTrue(PAPER.cdf(Decimal("NaN"), digits=5).is_nan())
        self.assertEqual(PAPER.cdf([-math.inf, math.inf]).tolist(), [0, 1])
        self.assertEqual(PAPER.logcdf(-1, digits=5), Decimal("-inf"))

    def test_what_is_no_number_is_refused(self):
        for x in (None, 1j, [[1], [1, 2]], True, np.array([1], "m8[ns]")):
            self.assertRaises(TypeError, LOMAX.sf, x)
        for x, keywords in (("abc", {}), (1, {"digits": 0}), (1, {"digits": 10**6}), (1, {"method": "fft"})):
            self.assertRaises(ValueError, LOMAX.sf, x, **keywords)
        self.assertRaisesRegex(TypeError, "digit", LOMAX.sf, 1, digit=3)

    def test_each_method_is_its_own_quantity(self):
        law = paretosum.unbounded_sum(n=1, alpha=2)
        at_one = {"pdf": 0.25, "cdf": 0.75, "sf": 0.25, "stoploss": 0.5, "lev": 0.5}
        at_one |= {f"log{name}": float(Decimal(at_one[name]).ln()) for name in ("pdf", "cdf", "sf")}
        self.assertEqual({name: getattr(law, name)(1) for name in at_one}, at_one)
        self.assertEqual((law.ppf(0.75), law.isf(0.25), law.tvar(0.75)), (1, 1, 3))
        self.assertEqual((law.mean(), law.std(), law.support()), (1, math.inf, (0, math.inf)))
        self.assertEqual(LOMAX.interval("0.8"), (1 / 9, 9))
        np.testing.assert_array_equal(LOMAX.interval([0.5, -0.5]), [[1 / 3, math.nan], [3, math.nan]])
        self.assertTrue(math.isnan(LOMAX.var()) and math.isnan(LOMAX.std()))

    def test_the_sum_of_uniform_terms_has_its_known_statistics(self):
        law = paretosum.truncated_sum(n=6, alpha=-1, tau=1)
        self.assertEqual((law.median(), law.var(), law.skewness(), law.kurtosis()), (3, 0.5, 0, 2.8))
        self.assertEqual(law.std(digits=28), Decimal("0.5").sqrt())
        self.assertEqual([float(end) for end in law.enclose("var")], [0.5, 0.5])
        self.assertAlmostEqual(law.cf(1), ((np.exp(1j) - 1) / 1j) ** 6, 14)
        self.assertEqual(law.cf([0, 1]).tolist(), [1, law.cf(1)])

    def test_random_values_follow_the_law_and_the_seed(self):
        law = paretosum.censored_sum(n=paretosum.poisson(1), alpha=1, mu=1, tau="2.1", deductible=0.5)
        sample = law.rvs((20, 50), random_state=1)
        self.assertEqual(sample.shape, (20, 50))
        np.testing.assert_array_equal(sample, law.rvs((20, 50), np.random.default_rng(1)))
        for x in (0, 1, 1.59, 1.6, 3):
            self.assertLess(abs(np.mean(sample <= x) - law.cdf(x)), 0.05)
        self.assertIs(type(law.rvs(random_state=np.random.RandomState(1))), float)


class Parameters(unittest.TestCase):
    def test_other_forms_make_equal_laws(self):
        make, count = paretosum.censored_sum, paretosum.negative_binomial
        pairs = [
            (make(3, 2, 5, 5, 10), make(n=3, exponent=3, minimum="5", tau=10.0)),
            (make(3, 2, 8, tau=10), make(3, gpd_xi=0.5, gpd_sigma=4, cover=10)),
            (make(3, 2, tau=10, deductible=2), make(3, 2, deductible=2, cover=8)),
            (make(count(2, 0.25), 2, tau=10), make(count(2, mean=6), 2, tau=10)),
            (make(paretosum.poisson(5), 2, tau=10), make(count="poisson", count_mean=5, alpha=2, tau=10)),
        ]
        for first, second in pairs:
            self.assertEqual((first, hash(first)), (second, hash(second)))
            self.assertEqual(eval(repr(second)), first)
        self.assertEqual(len({law for pair in pairs for law in pair}), len(pairs))
        self.assertNotEqual(PAPER, paretosum.truncated_sum(10, 0.9, tau=10))
        self.assertEqual(make(paretosum.binomial(3, 0.5), 2, tau=10).cdf(0), 0.125)

    def test_a_bad_parameter_is_named(self):
        good = {"n": 3, "alpha": 2, "tau": 10}
        bad = {"n": [0, 2.5, 10**13, True], "alpha": [-1, math.nan, None, [1], "x"], "beta": [0, "", "1,000"]}
        bad |= {"tau": [None, -1, math.inf], "cover": [3], "deductible": [math.nan]}
        for name, values in bad.items():
            for value in values:
                with self.subTest(name=name, value=value), self.assertRaisesRegex(ValueError, rf"\b{name}\b"):
                    paretosum.censored_sum(**good | {name: value})
        self.assertRaisesRegex(ValueError, "count_prob", paretosum.binomial, 3, 1.5)
        self.assertRaisesRegex(TypeError, "alhpa", paretosum.censored_sum, **good, alhpa=1)
