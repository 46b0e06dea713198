"""Writes SAS data sets and catalogs through ReadStat's C library (Debian's libreadstat1)."""

import ctypes
from typing import Any

import pandas as pd

STRING, DOUBLE = 0, 5
Sink = ctypes.CFUNCTYPE(ctypes.c_ssize_t, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_void_p)


class Writer:
    def __init__(self) -> None:
        self.library, self.written = ctypes.CDLL("libreadstat.so.1"), bytearray()
        self.sink, self.handle = Sink(self.collect), self.call("writer_init")
        self.call("set_data_writer", self.handle, self.sink)

    def collect(self, data: int, size: int, _context: int) -> int:
        self.written.extend(ctypes.string_at(data, size))
        return size

    def call(self, name: str, *arguments: Any) -> ctypes.c_void_p:
        function = getattr(self.library, f"readstat_{name}")
        function.restype = ctypes.c_void_p
        return ctypes.c_void_p(function(*arguments))

    def finish(self) -> bytes:
        self.call("end_writing", self.handle)
        return bytes(self.written)


def catalog(name: str, labels: dict[int, str]) -> bytes:
    writer = Writer()
    label_set = writer.call("add_label_set", writer.handle, DOUBLE, name.encode())
    for code, label in labels.items():
        writer.call("label_double_value", label_set, ctypes.c_double(code), label.encode())
    writer.call("begin_writing_sas7bcat", writer.handle, None)
    return writer.finish()


def data_set(frame: pd.DataFrame, formats: dict[str, str], *, compressed: bool = False) -> bytes:
    writer, variables = Writer(), []
    writer.call("writer_set_compression", writer.handle, int(compressed))
    for name in frame:
        kind, width = (DOUBLE, 8) if pd.api.types.is_numeric_dtype(frame[name]) else (STRING, 40)
        variable = writer.call("add_variable", writer.handle, name.encode(), kind, ctypes.c_size_t(width))
        writer.call("variable_set_format", variable, formats.get(name, "").encode())
        variables.append(variable)
    writer.call("begin_writing_sas7bdat", writer.handle, None, ctypes.c_long(len(frame)))
    for row in frame.itertuples(index=False):
        writer.call("begin_row", writer.handle)
        for variable, value in zip(variables, row, strict=True):
            if isinstance(value, str):
                writer.call("insert_string_value", writer.handle, variable, value.encode())
            elif pd.isna(value):
                writer.call("insert_missing_value", writer.handle, variable)
            else:
                writer.call("insert_double_value", writer.handle, variable, ctypes.c_double(value))
        writer.call("end_row", writer.handle)
    return writer.finish()
