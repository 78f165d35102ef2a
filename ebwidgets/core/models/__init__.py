"""The models, each of which describes itself."""
