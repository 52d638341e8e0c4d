"""Numbers as cells of a CSV file."""

import numpy as np

from dualrefl.files.text import csv_blocks, csv_lines, number_cells


def test_every_finite_double_reads_back_with_the_same_bits():
    values = np.random.default_rng(0).integers(2**64, size=20_000, dtype=np.uint64).view(float)
    values = np.append(values[np.isfinite(values)], [0.0, -0.0, 5e-324, 1e16, 1 / 3])
    read = np.array([float(cell) for cell in number_cells(values)])
    assert read.tobytes() == values.tobytes()


def test_a_missing_number_is_an_empty_cell_and_an_infinite_one_is_not():
    first = number_cells(np.array([np.nan, 8, np.inf, 1e300]))
    second = number_cells(np.array([0.1, np.nan, -np.inf, 1e-7]))
    assert csv_lines([first, second]) == b",0.1\n8.0,\nInfinity,-Infinity\n1e+300,1e-7\n"


def test_a_long_table_comes_in_blocks_that_join_up():
    values = np.arange(25_000) / 7
    blocks = list(csv_blocks({"a": values, "b": -values}))
    assert max(map(len, blocks)) < sum(map(len, blocks)) / 2
    lines = b"".join(blocks).splitlines()
    assert lines[:2] == [b"a,b", b"0.0,0.0"]
    assert np.array_equal(np.loadtxt(lines[1:], delimiter=",").T, [values, -values])
