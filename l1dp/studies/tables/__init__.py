"""The table commands, on real tables."""
