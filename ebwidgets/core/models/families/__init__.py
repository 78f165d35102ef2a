"""The families of life distributions, one to a file. `family.py` says what a family declares."""
