"""What the end-to-end tests share. The program's path is in $PARETOSUM."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PROGRAM = str(Path(os.environ.get("PARETOSUM", ROOT / "build" / "paretosum")).resolve())


def law(model="censored", n=10, alpha="0.9", tau=10, **others):
    """A law's options: by default, the paper's first example."""
    given = {"model": model, "n": n, "alpha": alpha, "tau": None if model == "unbounded" else tau, **others}
    return [word for name, value in given.items() if value is not None for word in (f"--{name}", str(value))]


class ProgramTest(unittest.TestCase):
    """Each test runs the program in an empty folder of its own, `self.folder`."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def paretosum(self, *arguments, status=0, stdin="", env=None, timeout=120):
        """Runs the program, and fails unless it exits with `status` (None for any). `env` adds variables."""
        done = subprocess.run(
            [PROGRAM, *map(str, arguments)],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            cwd=self.folder,
            env={**os.environ, **(env or {})},
            timeout=timeout,
            check=False,
        )
        if status is not None:
            self.assertEqual(
                done.returncode, status, f"{arguments}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"
            )
        return done

    def json(self, *arguments, **keywords):
        """The program's output with `--format json`, parsed."""
        return json.loads(self.paretosum(*arguments, "--format", "json", **keywords).stdout)

    def start(self, *arguments, **keywords):
        """Starts the program, for a test that signals it. It is killed when the test ends."""
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        process = subprocess.Popen(
            [PROGRAM, *map(str, arguments)], cwd=self.folder, text=True, **pipes | keywords
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def assert_refused(self, arguments, *words, status=2, **keywords):
        """The program exits with `status`, prints no result, and has each of `words` in its message."""
        done = self.paretosum(*arguments, status=status, **keywords)
        self.assertEqual(done.stdout, "")
        for word in words:
            self.assertIn(word, done.stderr)

    def write(self, name, content):
        """Makes a file in the test's folder from text or bytes, and returns its path."""
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def require(self, is_there, what):
        """Skips the test without a tool, except in CI."""
        if not is_there:
            (self.fail if os.environ.get("CI") == "true" else self.skipTest)(f"{what} is not installed")

    def require_program(self, name):
        self.require(shutil.which(name), name)
