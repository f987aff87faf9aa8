"""The program in the package, and what the package's build says."""

import platform
import re
import subprocess
import sys
import tempfile
import tomllib
import unittest
from pathlib import Path

import paretosum

ROOT = Path(__file__).resolve().parents[3]


class Package(unittest.TestCase):
    def test_the_program_finds_its_tables_and_gives_its_status(self):
        command = [sys.executable, "-m", "paretosum", "check", ROOT / "data/smoke.csv", "--against"]
        statuses = [
            subprocess.run([*command, name], capture_output=True).returncode for name in ("smoke", "no")
        ]
        self.assertEqual(statuses, [0, 2])

    def test_the_package_has_the_librarys_version(self):
        project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
        self.assertEqual(project["version"], paretosum.__version__)

    def test_the_stub_names_all_of_the_compiled_part(self):
        stub = (ROOT / "verify/python/paretosum/_core.pyi").read_text()
        core = paretosum._core
        names = {name for part in (core, core.Job, core.Evaluator) for name in dir(part) if name[0] != "_"}
        self.assertEqual(set(re.findall(r"(?:def|class) ([^\W_]\w*)", stub)), names)

    @unittest.skipUnless(platform.machine() == "x86_64", "other processors need no SLEEF")
    def test_a_build_without_the_system_packages_names_them_all(self):
        empty = self.enterContext(tempfile.TemporaryDirectory())
        hidden = [f"-DCMAKE_FIND_ROOT_PATH={empty}", "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"]
        done = subprocess.run(
            ["cmake", "-S", ROOT, "-B", empty, "-GNinja", "-DSKBUILD_PROJECT_NAME=paretosum", *hidden],
            capture_output=True,
            text=True,
        )
        self.assertNotEqual(done.returncode, 0)
        needed = re.findall(r"^build +(\S+-dev)", (ROOT / "scripts/packages.txt").read_text(), re.MULTILINE)
        self.assertLessEqual({"libflint-dev", *needed}, set(done.stderr.split()))
