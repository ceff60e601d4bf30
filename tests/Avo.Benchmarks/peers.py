"""Times a peer on one workload, and prints the seconds and a number to check its result by."""

import sys
import time

import numpy as np


def best(action, runs=5):
    least = float("inf")
    for _ in range(runs):
        start = time.perf_counter()
        result = action()
        least = min(least, time.perf_counter() - start)
    return least, result


def bruges_log(name, path):
    from bruges import reflection

    vp, vs, rho = np.fromfile(path).reshape(3, -1)
    rocks = vp[:-1], vs[:-1], rho[:-1], vp[1:], vs[1:], rho[1:]
    seconds, values = best(lambda: getattr(reflection, name)(*rocks, np.arange(46.0)))
    return seconds, values.real.sum()


if __name__ == "__main__":
    print(*(repr(float(value)) for value in globals()[sys.argv[1]](*sys.argv[2:])))
