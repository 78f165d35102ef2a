"""Quadrature, roots and distributions. Nothing here knows of reliability."""
