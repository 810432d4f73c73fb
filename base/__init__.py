"""What has nothing to do with frames: limits, progress, threads, exact numbers and their notation."""
