"""The many frames that lie over one table: how to reach them all, and the best, the worst and the mean of a measure."""
