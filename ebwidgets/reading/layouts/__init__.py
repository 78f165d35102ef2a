"""The kinds of table that can be read, one to a file. `choosing.py` lists them."""
