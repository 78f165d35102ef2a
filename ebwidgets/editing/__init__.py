"""From what is typed in tables and forms to data and priors, with no widget involved."""
