"""Runs the ```console blocks of the documentation, and compares what they print.

- A line that starts with `$ ` is a bash command, and goes on after a backslash. The lines below it are its
  standard output and standard error.
- `...` stands for any text within a line, and alone on its line for any number of lines.
- A command exits with 0 or 1, unless the next one is `echo $?`.
- A block that opens with ```python title="mine.py" is saved under that name.
- Each page has a folder of its own, with build/paretosum (also on the PATH), data, scripts and verify.
"""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from program import PROGRAM, ROOT, ProgramTest

BLOCK = re.compile(r"^```(.*)\n((?:.*\n)*?)```$", re.MULTILINE)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def fits(shown, printed):
    patterns = [
        r"(?:.*\n)*?" if line.strip() == "..." else ".*".join(map(re.escape, line.split("..."))) + r" *\n"
        for line in shown.splitlines()
    ]
    return (
        re.fullmatch("".join(patterns), printed if printed[-1:] in ("", "\n") else printed + "\n") is not None
    )


class PageTest(ProgramTest):
    def prepare(self, folder):
        (folder / "build").mkdir(parents=True)
        (folder / "build/paretosum").symlink_to(PROGRAM)
        (folder / "build/python3").write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -B "$@"\n')
        (folder / "build/python3").chmod(0o755)
        for name in ("data", "scripts", "verify"):
            (folder / name).symlink_to(ROOT / name)

    def run_page(self, page):
        """Returns how many commands there were."""
        folder = self.folder / f"{page.parent.name}-{page.stem}"
        self.prepare(folder)
        environment = {**os.environ, "PATH": f"{folder / 'build'}:{os.environ['PATH']}"}
        count = status = 0
        for heading, body in BLOCK.findall(page.read_text(encoding="utf-8")):
            if title := re.search(r'title="(.+)"', heading):
                (folder / title[1]).write_text(body, encoding="utf-8")
                (folder / title[1]).chmod(0o755 if body.startswith("#!") else 0o644)
            steps = COMMAND.findall(body) if heading == "console" else []
            for i, (command, shown) in enumerate(steps):
                done = subprocess.run(
                    ["bash", "-c", f"(exit {status}); {command}"],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.STDOUT,
                    encoding="utf-8",
                    cwd=folder,
                    env=environment,
                    timeout=600,
                )
                status, count = done.returncode, count + 1
                status_is_shown = i + 1 < len(steps) and steps[i + 1][0] == "echo $?"
                with self.subTest(page=page.name, command=command):
                    self.assertTrue(
                        fits(shown, done.stdout), f"\nshown:\n{shown}\nprinted:\n{done.stdout[:4000]}"
                    )
                    self.assertTrue(
                        status in (0, 1) or status_is_shown, f"status {status}\n{done.stdout[-2000:]}"
                    )
        return count

    def test_the_documentation_prints_what_it_shows(self):
        pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
        chosen = [page for page in pages if os.environ.get("PAGE", "") in str(page)]
        self.assertGreater(sum(map(self.run_page, chosen)), 0)

    def test_the_commands_of_the_first_release_still_work(self):
        self.assertGreater(self.run_page(Path(__file__).with_name("released-commands.md")), 30)

    def test_only_what_is_elided_may_differ(self):
        self.assertTrue(fits("a\n...\n1.2...e-01\n", "a\nb\nc\n1.234e-01\n"))
        for printed in ("a\n1.3e-01\n", "a\n1.2e-01\nmore\n", "1.2e-01\n", ""):
            self.assertFalse(fits("a\n...\n1.2...e-01\n", printed))
