"""What to show of several studies together: a comparison, a system or a forecast."""
