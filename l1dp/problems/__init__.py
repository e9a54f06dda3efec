"""The problem types, and instances whose constants and populations are known."""
