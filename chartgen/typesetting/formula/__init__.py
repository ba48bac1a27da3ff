"""Parses the mathematics of LaTeX, and sets it.

The library that we tried, ziamath, takes as long to load as a whole chart takes, and 0.06 s for each formula.
"""
