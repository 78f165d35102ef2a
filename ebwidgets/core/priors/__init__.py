"""Hyperpriors, the conjugate priors, and ways to state them."""
