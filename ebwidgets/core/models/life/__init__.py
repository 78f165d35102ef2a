"""A life model is a family, a clock and records."""
