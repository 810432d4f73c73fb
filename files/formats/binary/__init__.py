"""The binary files of NumPy, MATLAB and R."""
