"""Another stand-in for an algorithm."""

import numpy as np


def estimate(sample):
    return np.median(sample, axis=1)
