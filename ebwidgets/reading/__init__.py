"""From a file as people save it to test data."""
