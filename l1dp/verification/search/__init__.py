"""The search behind every rate and bound: a pilot chooses sizes and runs, and fresh runs judge."""
