"""A stand-in for an algorithm."""


def estimate(sample):
    return sample.mean(axis=1)
