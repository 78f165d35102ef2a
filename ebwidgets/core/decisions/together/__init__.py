"""Several studies together: comparisons, systems and forecasts."""
