"""The adapters in verify/examples, through the gate: each passes where it is good, and only there."""

import shlex
import subprocess
import sys
import unittest

from program import ROOT, ProgramTest, law

BODY = (
    "quantity,x\n"
    + "".join(f"{q},{x}\n" for q in ("pdf", "cdf", "sf") for x in (27, 31.5, 44))
    + "quantile,0.5\n"
)
SHIFTED = {"beta": 2, "mu": 1}


class Examples(ProgramTest):
    def adapter(self, name, package):
        in_r = name.endswith(".R")
        interpreter = "Rscript" if in_r else sys.executable
        probe = ["-e", f"library({package})"] if in_r else ["-c", f"import {package}"]
        self.require_program(interpreter)
        self.require(subprocess.run([interpreter, *probe], capture_output=True).returncode == 0, package)
        return shlex.join([interpreter, str(ROOT / "verify" / "examples" / name)])

    def check(self, command, cases, options, rtol, status):
        report = self.json(
            "check", "-", *options, "--run", command, "--rtol", rtol, stdin=cases, status=status
        )
        self.assertIsNone(report["command_failure"])
        self.assertEqual(report["counts"]["rows"], cases.count("\n") - 1)
        return report

    def assert_good_in_body_only(self, command, models, rtol):
        both = "model," + BODY.split("\n")[0] + "\n"
        both += "".join(f"{model},{row}\n" for model in models for row in BODY.splitlines()[1:])
        self.check(command, both, law(None, **SHIFTED), rtol, status=0)
        far_tail = self.check(command, "quantity,x\ncdf,23\nsf,99\n", law("truncated"), rtol, status=1)
        self.assertEqual(far_tail["counts"]["fail"], 1)
        self.assertEqual(
            (far_tail["worst"][0]["quantity"], far_tail["worst"][0]["region"]), ("sf", "right-tail")
        )

    def test_numpy_fft(self):
        self.assert_good_in_body_only(
            self.adapter("numpy_fft.py", "numpy"), ["truncated", "censored"], "1e-7"
        )

    def test_actuar(self):
        self.assert_good_in_body_only(self.adapter("actuar.R", "actuar"), ["truncated", "censored"], "1e-2")

    def test_actuar_panjer_is_better_tuned(self):
        command = self.adapter("actuar_panjer.R", "actuar")
        cases = "count,count_mean,count_size,count_prob,x\n"
        cases += "poisson,5,,,5\nbinomial,,10,0.4,5\nnegative-binomial,5,2.5,,5\n"
        layer = shlex.split("--model censored --alpha 2 --deductible 2 --quantity cdf")
        for forms in (["--mu", "1", "--tau", "10"], ["--minimum", "1", "--cover", "8"]):
            self.check(command + " --tuned", cases, layer + forms, "2e-4", status=0)
            self.check(command, cases, layer + forms, "2e-4", status=1)

    def test_scipy_truncpareto(self):
        command = self.adapter("scipy_truncpareto.py", "scipy")
        cases = "quantity,x\npdf,3\ncdf,3\nsf,3\nlogcdf,3\nquantile,0.5\nisf,0.25\n"
        self.check(command, cases, law("truncated", n=1, **SHIFTED), "1e-14", status=0)


if __name__ == "__main__":
    unittest.main()
