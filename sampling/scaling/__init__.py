"""UNTFs by scaling Gaussian matrices."""
