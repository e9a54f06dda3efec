"""Linear models in high dimension: the default solver beside its peers."""
