"""The ways to go downhill from one start."""
