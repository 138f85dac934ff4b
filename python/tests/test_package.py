import functools
import math
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import NamedTuple

import dambreak
import numpy as np
import pytest

DAMPING = 0.5


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def velocity(h, hu):
    return hu / h if h > 0 else 0.0


def rusanov(left, right, g, scale=1.0):
    u_l, u_r = velocity(*left), velocity(*right)
    a = scale * max(abs(u_l) + math.sqrt(g * left[0]), abs(u_r) + math.sqrt(g * right[0]))
    f_l, f_r = ((hu, hu * u + g * h * h / 2) for (h, hu), u in ((left, u_l), (right, u_r)))
    return [(f_l[k] + f_r[k]) / 2 - DAMPING * a * (right[k] - left[k]) for k in (0, 1)]


def faulty(left, right, g):
    flux = rusanov(left, right, g)
    if left[0] > 100 * right[0]:
        flux[0] = flux[0] * 2  # the fault
    return flux


class Cell(NamedTuple):
    h: float
    hu: float


def by_fields(left: Cell, right: Cell, g: float):
    return rusanov((left.h, left.hu), (right.h, right.hu), g)


class Scaled:
    def __init__(self, scale):
        self.scale = scale

    def __call__(self, left, right, g):
        return rusanov(left, right, g, self.scale)


def line_of(text):
    return next(n for n, line in enumerate(Path(__file__).read_text().splitlines(), 1) if line.endswith(text))


@pytest.mark.parametrize(
    "solver",
    [
        rusanov,
        by_fields,
        lambda hl, ul, hr, ur, g: rusanov((hl, hl * ul), (hr, hr * ur), g),
        functools.partial(rusanov, scale=1.0),
        Scaled(1.0),
        Scaled(1.0).__call__,
    ],
)
def test_any_callable_is_a_solver(solver):
    result = dambreak.check(solver, samples=20)
    assert result and "rusanov, to rounding" in repr(result)


def test_a_broken_claim_raises_with_the_line_at_fault():
    with pytest.raises(AssertionError) as raised:
        dambreak.assert_claims(faulty, samples=100)
    assert "faulty  symmetry" in str(raised.value) and "dambreak-" not in str(raised.value)
    result = dambreak.check(faulty, samples=100)
    places = result.verdict("symmetry").witness.locations
    assert not result and "symmetry" in [verdict.check for verdict in result.broken]
    assert (__file__, line_of("# the fault")) in [(place.file, place.line) for place in places]
    again = result.text.split("see it: ")[1].splitlines()[0]
    assert "fails symmetry" in eval(again).text


def test_a_variable_set_since_import_is_seen(monkeypatch):
    monkeypatch.setitem(globals(), "DAMPING", -0.5)
    assert dambreak.check(rusanov, samples=20).verdict("dissipation").broken


def test_settings_and_claims():
    result = dambreak.check(dambreak.Solver(rusanov, "bold", claims={"upwinding": "all"}), "hlle", samples=20)
    assert [(verdict.solver, verdict.check) for verdict in result.broken] == [("bold", "upwinding")]
    assert not dambreak.check(dambreak.Solver("roe", claims={"positivity": "all"}), samples=20)


def test_solve_compare_converge_and_fuzz():
    ours, exact = dambreak.solve(rusanov, "exact", left=(4, 0), right=np.array([1.0, 0.0]), gravity=1).solutions
    assert ours.flux == (3, 4.25, 0) and exact.middle == pytest.approx((2.20698770767, 1.02881322857))
    assert dambreak.compare(rusanov, "rusanov", samples=20).passed
    assert any(row.differing for row in dambreak.compare(rusanov, Scaled(2.0), samples=20).families)
    study = dambreak.converge(rusanov, case="dam-break", cells=[50, 100]).studies[0]
    assert study.runs[1].errors[0] == pytest.approx(0.581, rel=0.05)
    assert not dambreak.converge("hlle", cells=[50, 100], min_order=2)
    assert not dambreak.fuzz(faulty, samples=20, families="general") and not os.listdir()


def test_a_notebook_gets_a_picture_and_text_as_text():
    page = dambreak.check(dambreak.Solver("hlle", "<b>"), samples=5)._repr_html_()
    assert "<img" in page and "&lt;b&gt;" in page and "<b>" not in page


def test_the_exact_solution_is_ritters():
    x, t = np.linspace(-0.9, 1.9, 15), np.array([[1.0], [2.0]])
    profile = dambreak.exact((1, 0), (0, 0), 1).sample(x, t)
    assert profile.h == pytest.approx((2 - x / t) ** 2 / 9) and profile.u == pytest.approx(2 * (1 + x / t) / 3)
    assert dambreak.exact((2, 0), (1, 0)).sample([-1, 1], 0).h.tolist() == [2, 1]
    assert dambreak.exact((2, 0), (1, 0)).sample([], 1).h.shape == (0,)


def test_a_set_up_error_has_the_commands_message():
    lock = threading.Lock()
    for call, words in [
        (lambda: dambreak.check("hle"), "unknown solver `hle`"),
        (lambda: dambreak.check("hlle", checks="entropi"), "entropy"),
        (lambda: dambreak.check(lambda left, right, g: None, samples=5), "must be 2 numbers"),
        (lambda: dambreak.check(lambda left, right, g: lock), "cannot be copied"),
        (lambda: dambreak.exact((-1, 0), (1, 0)), "the left depth is -1"),
        (lambda: dambreak.exact((1, 0), (1, 0)).sample(0, -1), "not negative"),
    ]:
        with pytest.raises(dambreak.SetupError, match=words):
            call()


def processes_here():
    def is_here(process):
        try:
            return process.name != str(os.getpid()) and os.readlink(process / "cwd") == os.getcwd()
        except OSError:
            return False

    return sum(map(is_here, Path("/proc").glob("[0-9]*")))


def wait_until(condition):
    assert any(condition() or time.sleep(0.05) for _ in range(600))


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_call_that_is_stopped_leaves_no_process(stop):
    script = """
import dambreak, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
def stuck(left, right, g):
    open("started", "w").close()
    while True: pass
try:
    dambreak.check(dambreak.Solver(stuck, timeout=1000))
except KeyboardInterrupt:
    print("stopped", flush=True)
    input()
"""
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as python:
        wait_until(Path("started").exists)
        python.send_signal(stop)
        assert python.stdout.readline() == (b"stopped\n" if stop == signal.SIGINT else b"")
        wait_until(lambda: processes_here() == (stop == signal.SIGINT))
        python.kill()
