"""Lets a linear program be written as formulas, and lays it out as the matrix that HiGHS wants.

CVXPY does the same in general, but takes longer to lay out a small program than HiGHS takes to
solve it, and a back-test solves thousands.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from durationlib._checks import Floats, Places
from durationlib.immunize._solvers.constraints import DUST, TOLERANCE
from durationlib.immunize._solvers.highs import Program
from durationlib.immunize._solvers.linear import solve, solve_with_duals

SHORT_SALE_PENALTY = 1e-4  # years of loss for each 1 sold short. HiGHS overlooks a smaller one.


class Linear:
    """One or more linear formulas: a constant, plus a matrix for each vector of unknowns."""

    __array_ufunc__ = None  # NumPy must leave `number * formula` to this class

    def __init__(self, matrices: dict[Unknowns, Any], constant: Any = 0.0) -> None:
        self.matrices, self.constant = matrices, constant

    def __add__(self, other: Linear) -> Linear:
        matrices = dict(self.matrices)
        for unknowns, matrix in other.matrices.items():
            matrices[unknowns] = matrices[unknowns] + matrix if unknowns in matrices else matrix
        return Linear(matrices, self.constant + other.constant)

    def __rmul__(self, factor: float) -> Linear:
        return Linear({key: factor * x for key, x in self.matrices.items()}, factor * self.constant)

    def __sub__(self, other: Linear) -> Linear:
        return self + -1 * other

    def __eq__(self, target: Any) -> Constraint:  # type: ignore[override]
        return Constraint(self, least=target - self.constant, most=target - self.constant)

    def __le__(self, limit: Any) -> Constraint:
        return Constraint(self, least=-np.inf, most=limit - self.constant)


class Constraint(NamedTuple):
    formula: Linear
    least: Any
    most: Any


class Unknowns:
    """A vector, made of HiGHS's variables, none of which is negative.

    It is `start`, to whose entries at `places` the variables are added with their `signs`.
    """

    __array_ufunc__ = None  # NumPy must leave `matrix @ unknowns` to this class

    def __init__(self, start: Floats, places: Places, signs: Floats, upper: Any = np.inf) -> None:
        self.start, self.places, self.signs = start, places, signs
        self.upper = np.full(places.size, upper)

    def __rmatmul__(self, matrix: Any) -> Linear:
        if sparse.issparse(matrix):
            columns = matrix[:, self.places] @ sparse.diags(self.signs)
        else:
            columns = np.atleast_2d(matrix)[:, self.places] * self.signs
        return Linear({self: columns}, matrix @ self.start)

    @property
    def total(self) -> Linear:
        return Linear({self: self.signs[None]}, self.start.sum())

    @property
    def size(self) -> Linear:
        """The sum of absolute values, counted from `start`. It is exact where it is minimized."""
        return Linear({self: np.ones((1, self.places.size))})


class Shares(Unknowns):
    """Shares of a fund, reached from those `held` by buying, closing, and selling short."""

    def __init__(self, held: Floats, short_sales: bool) -> None:
        bought, closed = np.arange(held.size), held.nonzero()[0]
        shorted = bought if short_sales else bought[:0]
        buying, shorting = np.ones(bought.size), np.ones(shorted.size)
        super().__init__(
            start=held,
            places=np.concatenate([bought, closed, shorted]),
            signs=np.concatenate([buying, -np.sign(held[closed]), -shorting]),
            upper=np.concatenate([np.inf * buying, np.abs(held[closed]), np.inf * shorting]),
        )
        more_short = np.concatenate([0 * buying, -1.0 * (held[closed] < 0), shorting])
        self.sold_short = Linear({self: more_short[None]}, -held[held < 0].sum())
        self.can_be_short = short_sales

    def traded(self, costs: Floats) -> Linear:
        """What the trades cost, given each bond's cost for 1 bought or sold."""
        return Linear({self: costs[None, self.places]})


class LinearProgram:
    """Declare unknowns, state constraints by name, and minimize.

    >>> program = LinearProgram()
    >>> p = program.non_negative(3)
    >>> program.subject_to(fully_invested=p.total == 1, duration=np.array([2, 6, 8]) @ p == 7)
    >>> program.minimize(np.array([25, 1, 1]) @ p)[p].round(9).tolist()
    [0.0, 0.5, 0.5]
    """

    def __init__(self) -> None:
        self.columns: dict[Unknowns, slice] = {}
        self.constraints: dict[str, Constraint] = {}
        self.width = 0

    def _declare(self, unknowns: Any) -> Any:
        self.columns[unknowns] = slice(self.width, self.width + unknowns.places.size)
        self.width += unknowns.places.size
        return unknowns

    def non_negative(self, count: int) -> Unknowns:
        return self._declare(Unknowns(np.zeros(count), np.arange(count), np.ones(count)))

    def signed(self, count: int, limit: float = np.inf) -> Unknowns:
        """Numbers within ±`limit`, each a positive part less a negative one."""
        places, signs = np.arange(2 * count) % count, np.repeat([1.0, -1.0], count)
        return self._declare(Unknowns(np.zeros(count), places, signs, limit))

    def shares(self, held: Floats, short_sales: bool) -> Shares:
        return self._declare(Shares(held, short_sales))

    def subject_to(self, **constraints: Constraint) -> None:
        self.constraints |= constraints

    def minimize(self, cost: Linear, tiebreak: Linear | None = None) -> Solution | None:
        """A best answer; of several, the one of least `tiebreak`. None if there is none."""
        program = self._laid_out(cost)
        x = solve(program, None if tiebreak is None else self._rows(tiebreak)[0])
        return None if x is None else Solution(self.columns, program, x)

    def dual_prices(self, cost: Linear) -> Floats:
        """How fast the least `cost` rises with the target of each row of the constraints."""
        solved = solve_with_duals(self._laid_out(cost))
        if solved is None:
            raise ValueError("No dual prices were found. Check for extreme times or amounts.")
        return solved.duals

    def _rows(self, formula: Linear) -> Any:
        given = formula.matrices
        height = next(iter(given.values())).shape[0]
        if any(map(sparse.issparse, given.values())):
            blocks = [
                given.get(x, sparse.csc_matrix((height, x.places.size))) for x in self.columns
            ]
            return sparse.hstack(blocks, "csc")
        rows = np.zeros((height, self.width))
        for unknowns, matrix in given.items():
            rows[:, self.columns[unknowns]] = matrix
        return rows

    def _laid_out(self, cost: Linear) -> Program:
        stated = self.constraints.values()
        blocks = [self._rows(x.formula) for x in stated]
        pairs = list(zip(stated, (block.shape[0] for block in blocks), strict=True))
        is_sparse = any(map(sparse.issparse, blocks))
        return Program(
            cost=self._rows(cost)[0],
            rows=sparse.vstack(blocks, "csc") if is_sparse else np.concatenate(blocks),
            least=np.concatenate([np.full(height, x.least, float) for x, height in pairs]),
            most=np.concatenate([np.full(height, x.most, float) for x, height in pairs]),
            upper=np.concatenate([x.upper for x in self.columns]),
        )


class Solution:
    """``solution[unknowns]`` is their value."""

    def __init__(self, columns: dict[Unknowns, slice], program: Program, x: Floats) -> None:
        self._columns, self._program, self._x = columns, program, x

    def __getitem__(self, unknowns: Unknowns) -> Floats:
        moves = unknowns.signs * self._x[self._columns[unknowns]]
        return unknowns.start + np.bincount(unknowns.places, moves, unknowns.start.size)

    @property
    def worst_miss(self) -> float:
        """The most by which a constraint is broken."""
        sums = self._program.rows @ self._x
        return float(np.abs(sums - np.clip(sums, self._program.least, self._program.most)).max())


def checked_shares(
    best: Solution | None, p: Shares, cap: float, years: float
) -> tuple[Solution, Floats]:
    """The shares without rounding dust, if they are accurate. Constraints are up to `years` big."""
    if best is not None:
        shares = best[p]
        shares[shares < DUST if cap == 1 else np.abs(shares) < DUST] = 0
        leverage = np.abs(shares).sum()
        slack = TOLERANCE * leverage
        is_whole = abs(shares.sum() - 1) <= slack and leverage <= cap + slack
        if is_whole and best.worst_miss <= slack * years:
            return best, shares
    raise ValueError(
        "The linear program could not be solved accurately. Lower max_leverage or terms, and "
        "check the bonds for extreme times or amounts."
    )
