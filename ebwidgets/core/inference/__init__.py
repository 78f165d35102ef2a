"""From a prior and a likelihood to estimates and limits, by each method."""
