"""How time and memory are measured."""

import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np

Row = tuple[str, str, str, bool]  # work, measured, target, met


def best_seconds(*works: Callable[[], Any], rounds: int = 5) -> list[float]:
    """Each work's least processor time. Taking turns lets a slow spell fall on all alike."""

    def once(work: Callable[[], Any]) -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    return np.min([[once(work) for work in works] for _ in range(rounds)], axis=0).tolist()


def scaling(what: str, work: Callable[..., Any], inputs: tuple[np.ndarray, ...]) -> list[Row]:
    """Time against that for a tenth of the inputs, and peak memory against inputs plus outputs."""
    tenths = list(zip(*(np.split(array, 10) for array in inputs), strict=True))
    whole, in_tenths = best_seconds(lambda: work(*inputs), lambda: [work(*x) for x in tenths])
    growth = 10 * whole / in_tenths

    tracemalloc.start()
    result = work(*inputs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    given = sum(array.nbytes for array in inputs)
    memory = (given + peak) / (given + np.asarray(result).nbytes)
    return [
        (f"{what}: ten times as many", f"{growth:.1f}x the time", "at most 12x", growth <= 12),
        (f"{what}: peak memory", f"{memory:.2f}x inputs plus outputs", "at most 3x", memory <= 3),
    ]
