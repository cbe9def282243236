"""HiGHS, called directly: SciPy's wrappers cost more than a small program does."""

from __future__ import annotations

import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy import sparse

from durationlib._checks import Floats, Places

MOST_NODES = 100
MANY_INTEGERS = 50  # with more, nodes after the first take long and seldom help
GOOD_ENOUGH = 0.1  # the search ends this near to the least cost


class Program(NamedTuple):
    """Minimize ``cost @ x`` with ``least <= rows @ x <= most`` and ``lower <= x <= upper``."""

    cost: Floats
    rows: Any  # dense or sparse
    least: Floats
    most: Floats
    lower: Any = 0.0  # one for all, or one each
    upper: Any = np.inf

    def scaled(self, factor: float) -> Program:
        """The program whose answer is `factor` times this one's."""
        return self._replace(
            least=factor * self.least,
            most=factor * self.most,
            lower=factor * self.lower,
            upper=factor * self.upper,
        )


class Optimum(NamedTuple):
    x: Floats
    duals: Floats  # how fast the least cost rises with each row's limit


def _solver(program: Program, integers: Any = False, **options: Any) -> highspy.Highs:
    """A silent HiGHS that holds the program. `integers` marks the variables that are whole."""
    highs, rows = highspy.Highs(), program.rows
    for name, value in {"output_flag": False, **options}.items():
        highs.setOptionValue(name, value)
    height, width = rows.shape
    if sparse.issparse(rows):
        matrix = sparse.csc_matrix(rows)
        starts, places, entries = matrix.indptr[:-1], matrix.indices, matrix.data
    else:
        starts, places = np.arange(width) * height, np.arange(rows.size) % height
        entries = rows.T.ravel()
    sizes = width, height, entries.size
    by_column, minimize, offset = 1, 1, 0.0
    bounds = np.full(width, program.lower, float), np.full(width, program.upper, float)
    limits = *bounds, program.least, program.most
    layout = starts.astype(np.int32), places.astype(np.int32), entries
    kinds = np.full(width, integers, np.int32)
    highs.passModel(*sizes, by_column, minimize, offset, program.cost, *limits, *layout, kinds)
    return highs


def optimum(program: Program, **options: Any) -> Optimum | None:
    # Presolve costs more than it saves when there are few rows.
    highs = _solver(program, presolve="off", **options)
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    solution = highs.getSolution()
    return Optimum(np.array(solution.col_value), np.array(solution.row_dual))


class Search:
    """Integer programs that share some `seconds` of processor time.

    Each stops at a count of nodes, on one thread, so that it repeats. If the time runs out first,
    ``cut_short`` says so. It is processor time, so a busy machine does not use it up.
    """

    def __init__(self, seconds: float) -> None:
        self.seconds, self.cut_short = seconds, False

    def best_found(self, program: Program, integers: Places, start: Floats) -> Floats:
        """The variables at the places `integers`, which are whole: as good as `start` or better."""
        # HiGHS keeps a pool of workers for each calling thread. The caller's may be another
        # library's, or dead after a fork, where waiting for it would never end.
        with ThreadPoolExecutor(1) as own_thread:
            return own_thread.submit(self._run, program, integers, start).result()

    def _run(self, program: Program, integers: Places, start: Floats) -> Floats:
        began = time.thread_time()
        highs = _solver(
            program,
            integers=np.isin(np.arange(program.cost.size), integers),
            threads=1,
            mip_max_nodes=1 if integers.size > MANY_INTEGERS else MOST_NODES,
            mip_abs_gap=GOOD_ENOUGH,
            mip_feasibility_tolerance=1e-8,
            time_limit=10 * max(self.seconds, 0.0),  # for steps in which HiGHS does not call back
        )
        highs.cbMipInterrupt.subscribe(
            lambda event: event.interrupt(time.thread_time() - began > self.seconds)
        )
        highs.setSolution(start.size, integers.astype(np.int32), start)
        highs.run()
        self.seconds -= time.thread_time() - began
        stopped = (highspy.HighsModelStatus.kInterrupt, highspy.HighsModelStatus.kTimeLimit)
        self.cut_short |= highs.getModelStatus() in stopped
        if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
            return start
        return np.rint(np.array(highs.getSolution().col_value)[integers])
