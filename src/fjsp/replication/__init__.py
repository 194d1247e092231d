"""This paper alone: its tables, its claims, our verdicts, and the inference of its settings."""
