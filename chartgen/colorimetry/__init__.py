"""Whites, surrounds, chromaticity and optimal colours. XYZ has white at Y = 100."""
