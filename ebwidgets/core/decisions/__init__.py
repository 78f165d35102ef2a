"""What to do with an estimate: plan more tests, and check how far to trust it."""
