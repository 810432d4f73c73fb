"""Kernels: functions that run as plain Python while the work is small, and as machine code once that pays."""
