"""An older address of the warning about leverage."""

from durationlib.immunize._messages.warnings import (
    HIGH_LEVERAGE,
    LeverageWarning,
    no_leverage_warnings,
    warn_if_leveraged,
    warn_of_run,
)

__all__ = [
    "HIGH_LEVERAGE",
    "LeverageWarning",
    "no_leverage_warnings",
    "warn_if_leveraged",
    "warn_of_run",
]
