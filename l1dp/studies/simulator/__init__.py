"""Whether the simulated batches, the gaps and the constants of the instances can be trusted."""
