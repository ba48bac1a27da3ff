"""Axes, curves and labels, as items of a scene.

A plotting library would not come out alike in every format.
"""
