"""Dated bonds: from dates, day counts and quotes to the closed forms and to cash flows."""

from durationlib.bonds.bonds import Bonds

__all__ = ["Bonds"]
