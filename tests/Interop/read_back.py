"""Checks that segyio reads the files of write.fsx with the same samples, headers and geometry."""

import numpy as np
import segyio
from segyio import su

for file in (
    segyio.open("written.sgy", ignore_geometry=True),
    su.open("written.su", ignore_geometry=True, endian="little"),
    su.open("written-big.su", ignore_geometry=True, endian="big"),
):
    assert np.array_equal(file.trace.raw[:], (np.arange(45) / 8 - 2).reshape(5, 9))
    for i, header in enumerate(file.header):
        expected = {su.cdp: 7 + i, su.offset: -100 * i, su.scalco: -100, su.sx: 62019725 + 100 * i, su.gy: -500}
        expected |= {su.delrt: 100, su.ns: 9, su.dt: 2000}
        assert {key: header[key] for key in expected} == expected

with segyio.open("written.sgy", ignore_geometry=True) as file:
    assert np.array_equal(file.samples, 100 + 2 * np.arange(9))
    assert list(file.attributes(su.xline)[:]) == [0, 1, 2, 3, 4] and file.header[0][su.iline] == 3
    assert b"Written by Avo.Dsl" in bytes(file.text[0])


def check(name, inlines, crosslines, samples, offsets=(0,), feet=False):
    """A volume must open with segyio's defaults, and its file header must describe it."""
    with segyio.open(f"volumes/{name}.sgy") as file:
        found = list(file.ilines), list(file.xlines), list(file.offsets)
        assert found == (list(inlines), list(crosslines), list(offsets)), (name, found)
        assert len(file.samples) == len(samples) and np.allclose(file.samples, samples), (name, file.samples)
        assert np.isfinite(segyio.tools.cube(file)).all(), name

        field = segyio.BinField
        stacked, by_cdp = 4, 2
        described = file.bin[field.EnsembleFold], file.bin[field.SortingCode], file.bin[field.MeasurementSystem]
        assert described == (len(offsets), stacked if len(offsets) == 1 else by_cdp, 2 if feet else 1), name
        assert b"Inline bytes 189-192" in bytes(file.text[0]) and b"Crossline bytes 193-196" in bytes(file.text[0])


# The logs cover 1.001 to 1.408 s of these gathers.
recorded, inverted, angles = np.arange(900, 1500, 4), np.arange(1004, 1412, 4), [5, 15, 25, 35]
for folder, inlines, crosslines in ("cube", [100, 101], [200, 201, 202]), ("feet", [1], [1]):
    feet = folder == "feet"
    for name in "vp", "vs", "rho", "vp-sd", "vs-sd", "rho-sd":
        check(f"{folder}/{name}", inlines, crosslines, inverted, feet=feet)
    for name in "intercept", "gradient":
        check(f"{folder}/{name}", inlines, crosslines, recorded, feet=feet)
check("cube/gathers", [100, 101], [200, 201, 202], recorded, angles)
check("feet/gathers", [0], [0], recorded, angles, feet=True)

with segyio.open("volumes/cube/vp.sgy") as file:
    last = file.header[5]
    assert (last[su.cdpx], last[su.cdpy], last[su.scalco]) == (500050, 6000025, 1)

# A 2-D line is inline 1, with its CDP numbers for crosslines. In depth, segyio's ms are metres.
cdps, offsets, times, depths = range(1, 13), range(50, 601, 50), np.arange(0, 1004, 4), np.arange(241) * 2.5
for name in "cmp-stack", "stack", "coherence", "beta0", "knip", "kn":
    check(f"line/{name}", [1], cdps, times)
check("line/gathers", [1], cdps, times, offsets)
check("line/image", [1], cdps, depths)
check("line/image-gathers", [1], [5], depths, offsets)
