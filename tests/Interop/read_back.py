"""Checks that segyio reads the files of write.fsx with the same samples and headers."""

import numpy as np
import segyio
from segyio import su

for file in segyio.open("written.sgy", ignore_geometry=True), su.open(
    "written.su", ignore_geometry=True, endian="little"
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
