"""The shipped tables are those of the shipped specs. CTest's `data_audit` recomputes them."""

import json
import unittest

from program import ROOT
from tables import FORMAT_1, sealed

DATA = ROOT / "data"


class Data(unittest.TestCase):
    def test_each_table_was_made_from_its_spec_by_both_methods(self):
        specs = sorted(DATA.glob("*.toml"))
        self.assertEqual(
            [spec.stem for spec in specs], ["compound", "edges", "flat", "large-n", "paper", "risk", "smoke"]
        )
        for spec in specs:
            with self.subTest(spec.name):
                manifest = json.loads(spec.with_suffix(".manifest.json").read_text())
                self.assertEqual((manifest["spec"], manifest["method"]), (spec.read_text(), "both"))
                self.assertTrue(spec.with_suffix(".csv").exists())

    def test_the_manuals_recipe_gives_each_manifests_own_checksum(self):
        for path in [*DATA.glob("*.manifest.json"), *FORMAT_1.parent.glob("*/*.manifest.json")]:
            with self.subTest(path.name):
                manifest = json.loads(path.read_text())
                self.assertEqual(sealed(manifest), manifest)

    def test_the_folder_is_under_five_megabytes(self):
        self.assertLess(sum(path.stat().st_size for path in DATA.iterdir()), 5_000_000)
