"""The claims of the paper and the studies beside them: what is measured, how it is judged."""
