"""One adapter for each outside library. Each runs in a worker process that can be killed."""
