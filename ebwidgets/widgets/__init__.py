"""The widgets. They write to a `Study` and draw from it, and never talk to each other."""
