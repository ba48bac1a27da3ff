"""The blind threshold test: its trials, the answers to them, and the thresholds that follow."""
