"""Accountants, the privacy filter and the exponential mechanism."""
