"""Pure functions and frozen values on numpy and scipy: no traitlets and no I/O."""
