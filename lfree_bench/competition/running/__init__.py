"""Running entrants within limits, and storing each run."""
