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


def scipy_inversions(k, path):
    from bruges import reflection
    from scipy.optimize import least_squares

    k, angles = float(k), np.arange(31.0)

    def residuals(p, data):
        drho = p[0] - p[1]
        dbeta = (p[2] - drho) / 2
        upper, lower = ((1 + s * p[1], k * (1 + s * dbeta), 1 + s * drho) for s in (-1, 1))
        # One call gives both waves, which is the fastest way through bruges.
        matrix = reflection.scattering_matrix(*upper, *lower, angles).real
        return np.concatenate([matrix[:, 0, 0], matrix[:, 0, 1]]) - data

    sets = np.fromfile(path).reshape(-1, 62)
    return best(lambda: sum(least_squares(residuals, np.zeros(3), args=(d,), method="lm").x[2] for d in sets))


def segyio_read(path):
    import segyio

    def read():
        with segyio.open(path, ignore_geometry=True) as file:
            file.mmap()
            return [file.trace.raw[:]] + [file.attributes(byte)[:] for byte in (21, 37, 73, 189, 193)]

    seconds, arrays = best(read)
    return seconds, sum(array.sum(dtype=np.float64) for array in arrays)


def lasio_read(path):
    import lasio

    seconds, log = best(lambda: lasio.read(path))
    return seconds, np.nansum(log.data)


def pylops_inversion(route, count, path):
    """The file has the truth, the background and the gathers. The check is the rms error of ln vp in the first."""
    from pylops.avo.prestack import PrestackInversion
    from pylops.utils.wavelets import ricker

    count, values, angles = int(count), np.fromfile(path), np.arange(30.0)
    truth, background = (np.log(part.reshape(3, 500).T) for part in (values[:1500], values[1500:3000]))
    data = values[3000:].reshape(-1, 30, 500)[:count].transpose(2, 1, 0).copy()
    start = np.repeat(background[:, :, None], count, axis=2)
    if count == 1:
        data, start = data[:, :, 0], background
    wavelet = ricker(np.arange(41) * 0.002, 25)[0]
    options = {"explicit": True, "epsI": 0.01} if route == "explicit" else {"iter_lim": 50, "damp": 0.1}
    seconds, model = best(
        lambda: PrestackInversion(data, angles, wavelet, m0=start, vsvp=0.5, kind="forward", **options),
        runs=2 if route == "explicit" else 5,
    )
    return seconds, np.sqrt(np.mean((model.reshape(500, 3, -1)[:, 0, 0] - truth[:, 0]) ** 2))


if __name__ == "__main__":
    print(*(repr(float(value)) for value in globals()[sys.argv[1]](*sys.argv[2:])))
