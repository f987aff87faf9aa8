"""Threads, processes, Ctrl-C and progress."""

import contextlib
import io
import multiprocessing
import pickle
import signal
import threading
import unittest

import joblib
import numpy as np
import paretosum

LAW = paretosum.censored_sum(n=paretosum.poisson(2), alpha=0.9, tau="10.1")
POINTS = np.linspace(0, 30, 50)


def endless(**work):
    """Many minutes of work."""
    return paretosum.censored_sum(n=10**6, alpha=0.9, tau=10).cdf([2720000] * 30, digits=2000, **work)


class Work(unittest.TestCase):
    def test_threads_and_processes_give_the_same_values(self):
        values = LAW.cdf(POINTS, threads=1).tolist()
        self.assertEqual(LAW.cdf(POINTS, threads=4).tolist(), values)
        self.assertEqual(pickle.loads(pickle.dumps(LAW)), LAW)
        for start in ("fork", "spawn"):
            with multiprocessing.get_context(start).Pool(1) as pool:
                self.assertEqual(pool.apply(LAW.cdf, [POINTS]).tolist(), values)
        self.assertEqual(joblib.Parallel(2)(joblib.delayed(LAW.cdf)(x) for x in POINTS[:4]), values[:4])

    def test_ctrl_c_ends_the_work_and_its_thread(self):
        # The timer runs only if the work has let go of the interpreter's lock.
        self.addCleanup(
            signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler)
        )
        threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
        self.assertRaises(KeyboardInterrupt, endless)
        for thread in threading.enumerate():
            if thread.name == "paretosum":
                thread.join(60)
                self.assertFalse(thread.is_alive())

    def test_long_work_shows_progress_and_wipes_it(self):
        with contextlib.redirect_stderr(io.StringIO()) as shown:
            self.assertRaises(paretosum.Stopped, endless, timeout=2, progress=True, threads=1)
        self.assertRegex(shown.getvalue(), r"^\rworking for \d+ s.*\r +\r$")

    def test_a_value_out_of_reach_raises(self):
        law = paretosum.censored_sum(n=10**6, alpha=0.5, tau=1e13)
        with self.assertRaisesRegex(paretosum.NotCertified, "cdf at") as caught:
            law.cdf([-1, 2.5e13], method="convolution")
        self.assertIs(type(pickle.loads(pickle.dumps(caught.exception))), paretosum.NotCertified)
