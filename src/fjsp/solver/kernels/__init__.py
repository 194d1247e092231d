"""Compiled loops on flat arrays. They check no bounds: callers validate all that enters."""
