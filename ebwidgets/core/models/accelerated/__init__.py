"""Accelerated tests: any family of life, on a clock that stress speeds up."""
