"""Statistics, verdict rules, audits and the description of figures."""
