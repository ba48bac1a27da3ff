"""Measurement files: reading them, judging the device, and correcting it."""
