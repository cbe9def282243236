"""The derby's twelve strategies, side by side with the first release. Both must agree."""

import io
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import Row

FIRST_RELEASE = "e8552be"
ROOT = Path(__file__).resolve().parent.parent
RUN = """
import sys, time
import durationlib as dl
assert dl.__file__.startswith(sys.argv[1])
began, history = time.process_time(), dl.treasury_history()
results = dl.evidence.derby(
    dl.evidence.book_strategies(history), history, [3, 5, 10], [0, 0.0025], progress=False
)
print(time.process_time() - began)
results.to_csv(sys.argv[2])
"""


def run(folder: Path, output: Path) -> tuple[float, pd.DataFrame]:
    command = [sys.executable, "-W", "ignore", "-c", RUN, str(folder), str(output)]
    seconds = float(subprocess.check_output(command, cwd=folder))
    return seconds, pd.read_csv(output).select_dtypes("number")


def measure() -> list[Row]:
    archive = subprocess.check_output(["git", "archive", FIRST_RELEASE, "durationlib"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as name, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        folder = Path(name).resolve()
        tar.extractall(folder, filter="data")
        (before, old), (now, new) = (run(x, folder / "results.csv") for x in (folder, ROOT))
    # Where two bonds tie, rounding picks one, and the fund's costs of trading then differ a little.
    gaps = np.abs(old - new)
    differing, worst = (
        np.count_nonzero(~(gaps < 1e-8).all(axis=1)),
        gaps["surplus"].to_numpy().max(),
    )
    agrees = worst < 1e-4 and not gaps["infeasible"].any()
    speed = f"{now:.0f} s, {before / now:.1f}x the first release"
    agreement = f"{differing} of {len(new):,} rows differ, by up to {worst * 1e4:.2f} bp of surplus"
    return [
        ("the derby of twelve strategies", speed, "4x", before / now >= 4),
        ("its results against the first release", agreement, "all within 1 bp", agrees),
    ]
