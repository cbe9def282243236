"""Speed, measured side by side after checking that the answers agree. Run `make bench`."""
