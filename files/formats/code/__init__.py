"""Matrices written as code."""
