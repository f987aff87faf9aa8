"""scripts/setup, on pretend systems: its PATH holds only a few real tools and stand-ins for the rest."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[3] / "scripts"
NOBODY = 65534

DPKG_QUERY = """
[[ $3 != *Version* ]] || { echo "$FLINT"; exit; }
for package in "${@:4}"; do [[ " $MISSING " == *" $package "* ]] || printf ' %s=installed ' "$package"; done
"""


@unittest.skipUnless(shutil.which("dpkg"), "dpkg compares the versions")
class Setup(unittest.TestCase):
    def setUp(self):
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.root.chmod(0o777)
        shutil.copytree(SCRIPTS, self.root / "scripts")
        self.tools = self.root / "bin"
        self.tools.mkdir()
        for tool in ("bash", "cut", "dirname", "dpkg", "env", "readlink", "sed", "sort"):
            (self.tools / tool).symlink_to(shutil.which(tool))
        self.stand_in("dpkg-query", DPKG_QUERY)
        self.stand_in("apt-cache", 'echo "  Candidate: $FLINT"')
        self.stand_in("apt-get", 'echo "apt-get $*" >>calls; echo chatter')
        self.stand_in("sudo", 'echo sudo >>calls; exec "$@"')

    def stand_in(self, name, body):
        (self.tools / name).write_text(f"#!/usr/bin/env bash\n{body}\n")
        (self.tools / name).chmod(0o755)

    def setup(self, *jobs, missing="", flint="3.1.3-1", status=0):
        """As an ordinary user. Returns the messages, and the calls of sudo and apt-get."""
        result = subprocess.run(
            [self.root / "scripts/setup", *jobs],
            cwd=self.root,
            env={"PATH": str(self.tools), "MISSING": missing, "FLINT": flint},
            user=NOBODY if os.geteuid() == 0 else None,
            capture_output=True,
            text=True,
        )
        self.assertEqual((result.returncode, result.stdout), (status, ""), result.stderr)
        calls = self.root / "calls"
        return result.stderr, calls.read_text().splitlines() if calls.exists() else []

    def test_a_job_with_nothing_missing_is_silent_and_needs_no_sudo(self):
        self.assertEqual(self.setup("build", missing="doctest-dev chromium"), ("", []))

    def test_only_what_is_missing_is_named_and_installed(self):
        messages, calls = self.setup(missing="cmake doctest-dev chromium")
        self.assertIn("installing cmake doctest-dev\n", messages)
        self.assertEqual(calls[-2], "sudo")
        self.assertRegex(calls[-1], "install -y --no-install-recommends cmake doctest-dev$")

    def test_arb_is_separate_only_before_flint_3(self):
        both = "libflint-dev libflint-arb-dev"
        self.assertIn(f"installing {both}\n", self.setup(missing=both, flint="2.9.0-5")[0])
        self.assertIn("installing libflint-dev\n", self.setup(missing=both)[0])

    def test_without_sudo_it_gives_the_command_for_root(self):
        (self.tools / "sudo").unlink()
        messages, calls = self.setup(missing="cmake", status=2)
        self.assertIn("apt-get install --no-install-recommends cmake", messages)
        self.assertEqual(calls, [])

    def test_a_failed_installation_is_an_error(self):
        self.stand_in("apt-get", "exit 100")
        self.assertIn("the installation failed", self.setup(missing="cmake", status=2)[0])

    def test_without_apt_it_names_what_to_install(self):
        (self.tools / "apt-get").unlink()
        messages, _ = self.setup("build")
        self.assertIn("FLINT 3", messages)
        self.assertNotIn("doctest", messages)

    def test_an_unknown_job_is_refused(self):
        self.assertIn("unknown job 'biuld'", self.setup("biuld", status=2)[0])
