"""Each term of each privacy cost, against the ranges that the code really has."""
