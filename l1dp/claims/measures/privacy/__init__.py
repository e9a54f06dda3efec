"""Measures of privacy loss, and the instances that are built to make it large."""
