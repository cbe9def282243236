"""From an ideal portfolio to buys and sells that a broker would take."""
