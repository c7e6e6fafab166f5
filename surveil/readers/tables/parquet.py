"""Takes the cells of a table from a Parquet file."""

import io
from collections.abc import Sequence
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow.parquet import ParquetFile

from surveil.core.errors import InputError
from surveil.readers.raw.archives import check_expansion
from surveil.readers.raw.faults import Faults, check_row_count, quoted, refusal
from surveil.readers.tables.columns import Column
from surveil.readers.tables.header_row import find_header
from surveil.readers.tables.layout import Cells, Grid, choose_columns

_BATCH_ROWS = 4096


def read_parquet(raw: bytes, columns: Sequence[Column], others: Column | None, faults: Faults) -> Grid:
    """Read the wanted columns. Rows are numbered from 2, as they would be below a header."""
    try:
        source = ParquetFile(io.BytesIO(raw))
        metadata = source.metadata
        names = source.schema_arrow.names
        check_row_count(metadata.num_rows, faults.file)
        sizes = (metadata.row_group(group).total_byte_size for group in range(metadata.num_row_groups))
        check_expansion(sum(sizes), faults.file)
        header = find_header([(1, names)], columns)
        lines = pd.RangeIndex(2, metadata.num_rows + 2, name="line")
        chosen = choose_columns(header, columns, others, faults)
        _check_decoded_size(raw, [names[position] for position in chosen], faults.file)
        cells = [
            Cells(
                column,
                header.cells[position],
                _series(source.read([names[position]])[0]).set_axis(lines),
                position,
            )
            for position, column in chosen.items()
        ]
    except (InputError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError):
        raise refusal("cannot be read as Parquet; get or save it again", faults.file) from None
    return Grid(header, cells)


def _check_decoded_size(raw: bytes, names: list[str], file: str) -> None:
    """Measure columns a batch at a time. A file's stated sizes count a repeated value only once."""
    plain = ParquetFile(io.BytesIO(raw))
    metadata = plain.metadata
    for field in map(plain.schema_arrow.field, names):
        if pa.types.is_nested(field.type):
            raise refusal(f"{quoted(field.name)} holds lists or records; give plain values", file)
    leaves = [(position, leaf) for position, leaf in enumerate(plain.schema) if leaf.path in names]
    check_expansion(metadata.num_rows * sum(max(leaf.length, 8) for _, leaf in leaves), file)
    size = 0
    for position, leaf in leaves:
        if leaf.physical_type != "BYTE_ARRAY":
            continue
        groups = map(metadata.row_group, range(metadata.num_row_groups))
        coded = any(group.column(position).has_dictionary_page for group in groups)
        coded_as = [leaf.path] if coded else None
        source = ParquetFile(io.BytesIO(raw), metadata=metadata, read_dictionary=coded_as)
        for batch in source.iter_batches(_BATCH_ROWS, columns=[leaf.path]):
            if pa.types.is_dictionary((values := batch[0]).type):
                size += pc.sum(pc.binary_length(values.dictionary).take(values.indices)).as_py() or 0
            else:
                size += values.nbytes
            check_expansion(size, file)


def _series(values: Any) -> pd.Series:
    if not (pa.types.is_float64(values.type) or pa.types.is_timestamp(values.type)):
        # By way of text, a long loan number keeps every digit and a 32-bit 6.1 stays 6.1.
        is_number = pa.types.is_floating(values.type) or pa.types.is_decimal(values.type)
        values = values.cast(pa.string())
        values = values.cast(pa.float64()) if is_number else values
    return pd.Series(values.to_pandas())
