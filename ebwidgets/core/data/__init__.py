"""Test data, checked once and then frozen."""
