"""The estimators. Start with `definitions`."""
