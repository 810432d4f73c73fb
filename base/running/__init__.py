"""Progress, threads, signals, workers and deadlines."""
