"""Laws from SciPy and from tables."""

import csv
import shutil
import tempfile
import unittest
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import paretosum
from scipy import stats

DATA = Path(__file__).resolve().parents[3] / "data"


class FromScipy(unittest.TestCase):
    def test_one_term_has_scipys_own_cdf(self):
        x = np.linspace(-1, 9, 21)
        for frozen in (
            stats.pareto(2.5),
            stats.pareto(b=2.5, loc=-1, scale=2),
            stats.lomax(1.5, 0.1, 3),
            stats.truncpareto(0.9, 4),
            stats.truncpareto(0.9, c=3, loc=0.1, scale=2),
            stats.genpareto(0.3),
            stats.genpareto(0.3, 1, scale=2),
        ):
            np.testing.assert_allclose(paretosum.from_scipy(frozen).cdf(x), frozen.cdf(x), rtol=1e-12)

    def test_the_conversion_is_exact(self):
        loc, scale = Fraction(0.1), Fraction(0.7)
        self.assertEqual(
            paretosum.from_scipy(stats.truncpareto(0.9, 3, 0.1, 0.7), n=10),
            paretosum.truncated_sum(10, 0.9, scale, loc + scale, loc + 3 * scale),
        )
        self.assertEqual(
            paretosum.from_scipy(stats.genpareto(0.3), n=paretosum.poisson(2), model="censored", cover=9),
            paretosum.censored_sum(paretosum.poisson(2), 1 / Fraction(0.3), 1 / Fraction(0.3), tau=9),
        )

    def test_what_is_no_single_pareto_law_is_refused(self):
        for frozen in (stats.norm(), stats.pareto, stats.genpareto(-0.1), stats.lomax([1, 2]), 3):
            self.assertRaises(ValueError, paretosum.from_scipy, frozen, n=2)
        self.assertRaisesRegex(ValueError, "twice", paretosum.from_scipy, stats.truncpareto(1, 2), tau=5)


class LoadTable(unittest.TestCase):
    def test_every_shipped_table_comes_with_every_digit(self):
        for path in DATA.glob("*.csv"):
            with path.open() as file:
                saved = [(Decimal(row["value"]), float(row["binary64"])) for row in csv.DictReader(file)]
            table = paretosum.load_table(path.stem)
            self.assertEqual(repr([(row.value, row.binary64) for row in table]), repr(saved))

    def test_a_row_names_the_law_and_the_point_of_its_value(self):
        table = paretosum.load_table(DATA / "smoke.csv")
        for row in table[::7]:
            self.assertEqual(getattr(row.law, row.quantity.replace("quantile", "ppf"))(row.x), row.binary64)
        self.assertEqual(list(table.to_dataframe()["value"]), [row.value for row in table])

    def test_an_edited_or_unknown_table_is_refused(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copy(DATA / "smoke.manifest.json", folder)
        (folder / "smoke.csv").write_text((DATA / "smoke.csv").read_text().replace("e-01", "e-02", 1))
        self.assertRaisesRegex(ValueError, "manifest", paretosum.load_table, folder / "smoke.csv")
        self.assertRaisesRegex(ValueError, "^'smog'.*smoke", paretosum.load_table, "smog")
