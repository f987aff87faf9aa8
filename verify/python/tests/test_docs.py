"""Runs the ```python blocks of the documentation. PAGE=README picks pages.

- The blocks of a page share their variables, and a folder that holds data/.
- A ```text block that comes next is what the code must print, with `...` for any text.
- Each function named test_* is called.
- A block with a title is a file for the page's commands, which verify/tests/program/test_docs.py runs.
"""

import contextlib
import doctest
import io
import os
import re
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
EXAMPLE = re.compile(r"^```python\n((?:.*\n)*?)```$(?:\n+```text\n((?:.*\n)*?)```$)?", re.MULTILINE)


def printed_by(code, name, variables):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(compile(code, name, "exec"), variables)
        for key in [key for key in variables if key.startswith("test_")]:
            variables.pop(key)()
    return output.getvalue()


class Docs(unittest.TestCase):
    def run_page(self, name, text):
        """Returns how many blocks there were."""
        examples, variables = EXAMPLE.findall(text), {"__name__": "example"}
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            Path("data").symlink_to(ROOT / "data")
            for code, shown in examples:
                printed = printed_by(code, name, variables)
                if shown and not doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS):
                    self.fail(f"{name}:\n{code}\nshown:\n{shown}\nprinted:\n{printed}")
        return len(examples)

    def test_the_documentation_prints_what_it_shows(self):
        count = 0
        for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]:
            name = str(page.relative_to(ROOT))
            if os.environ.get("PAGE", "") in name:
                with self.subTest(page=name):
                    count += self.run_page(name, page.read_text(encoding="utf-8"))
        self.assertGreater(count, 0)

    def test_a_wrong_output_and_a_failing_test_are_noticed(self):
        self.assertEqual(self.run_page("page", "```python\nprint(123)\n```\n```text\n1...\n```\n"), 1)
        for text in ("print(1)\n```\n\n```text\n2", "def test_it():\n    assert False"):
            with self.assertRaises(AssertionError):
                self.run_page("page", f"```python\n{text}\n```\n")
