"""What the sweeps simulate. Editing a module here reruns its cells."""
