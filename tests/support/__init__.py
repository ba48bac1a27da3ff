"""What tests measure with. Nothing here uses the code under test."""
