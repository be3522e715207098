"""How fast the importer reads, against openpyxl and as files grow: python -m tests.benchmarks.read_sheets"""

import datetime as dt
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
from openpyxl import Workbook, load_workbook

from engine.sheets import read_sheet, reader

YEAR = 35_040


def rows(count):
    yield ["Time", *(f"Load {number} (kW)" for number in range(10))]
    for index, values in enumerate(np.random.default_rng(1).uniform(0, 5000, (count, 10)).round(2).tolist()):
        yield [dt.datetime(2025, 1, 1) + dt.timedelta(minutes=15 * index), *values]


def write(path, count):
    if path.suffix == ".csv":
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows(count)))
        return
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows(count):
        sheet.append(row)
    book.save(path)


def seconds(work, path):
    """Processor time, the best of three."""
    times = []
    for _ in range(3):
        start = time.process_time()
        work(path)
        times.append(time.process_time() - start)
    return min(times)


def ours(path):
    reader._remembered.cache_clear()
    return read_sheet(path)


def theirs(path):
    """In openpyxl's fastest mode."""
    book = load_workbook(path, read_only=True, data_only=True)
    list(book.active.values)
    book.close()


def main():
    with tempfile.TemporaryDirectory() as folder:
        for suffix, counts in ((".xlsx", (YEAR // 4, YEAR)), (".csv", (YEAR // 4, YEAR, YEAR * 4))):
            for count in counts:
                write(path := Path(folder) / f"data{suffix}", count)
                taken = seconds(ours, path)
                tracemalloc.start()
                assert [len(column.values) for column in ours(path).columns] == [count] * 10
                peak = tracemalloc.get_traced_memory()[1]
                tracemalloc.stop()
                line = f"{suffix:5} {count:7,} × 10: {taken:5.2f} s, {peak / 1e6:4.0f} MB of Python memory"
                if (suffix, count) == (".xlsx", YEAR):
                    other = seconds(theirs, path)
                    line += f"; openpyxl {other:.2f} s, {other / taken:.1f} times as long"
                print(line, flush=True)


if __name__ == "__main__":
    main()
