"""The same call gives the same order, whatever else the process and the machine are doing."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = """
import os, signal, sys, threading
import highspy, numpy as np
from scipy.optimize import milp
import durationlib as dl

def others_use_highs(threads):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    highs.maximize(highs.addIntegral(0, 5))
    assert highs.getObjectiveValue() == 5
    assert milp([-1], integrality=[1], bounds=(0, 5)).fun == -5

def order():
    flows = dl.CashFlows.bonds(np.arange(1, 61) / 2, np.arange(60) % 7 / 100)
    owed = dl.CashFlows.annuity(1e5, 20)
    hedge = dl.immunize.key_rates(flows, dl.FlatCurve(0.04), owed, [1, 5, 10, 20])
    print(hedge.order(lot=1000, max_positions=8).holdings.to_dict(), flush=True)

def spin(done):
    while not done.is_set():
        np.sort(np.sin(np.arange(300_000)))

others_use_highs(threads := int(sys.argv[1]))
order()
others_use_highs(threads)
if threads == 1:
    done = threading.Event()
    for _ in range(2):
        threading.Thread(target=spin, args=[done], daemon=True).start()
    order()
    done.set()
elif child := os.fork():
    sys.exit(os.waitpid(child, 0)[1])
else:
    signal.alarm(120)
    order()
    os._exit(0)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_an_order_repeats_when_busy_with_any_thread_count_and_after_a_fork():
    command = [sys.executable, "-W", "error::UserWarning", "-c", SCRIPT]
    orders = [
        line
        for threads in ("1", "4")
        for line in subprocess.check_output(
            [*command, threads], cwd=Path(__file__).parent.parent, encoding="utf-8"
        ).splitlines()
    ]
    assert len(orders) == 4 and len(set(orders)) == 1
