"""Bond duration and immunization. Rates are decimals; times are years unless a module says so."""

from durationlib import closed_form, shifts
from durationlib.cashflows import CashFlows, ContinuousFlows
from durationlib.curves import Curve, FlatCurve, SvenssonCurve, ZeroCurve
from durationlib.history import CurveHistory, treasury_history
from durationlib.shifts import Shift
