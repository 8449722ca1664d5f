"""Turns DBN, Parquet and JSON into CSV as they stream, so that every table is read in one way.

Each library is imported only when its format is met. Record n becomes line n + 1, under a header.
"""

import csv
import io
import re
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain, islice
from typing import IO, Any

from ladderlab.engine.feeds.unpacking import BLOCK, Packed, Unpacker, even
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import describe

MAX_OBJECT = 65_536
"""The most characters of one JSON record."""
MAX_METADATA = 64 * 1024 * 1024

_DBN, _PARQUET = re.compile(rb"DBN[\x00-\x08]"), b"PAR1"
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_WRAPPER = re.compile(
    r'\s*\{[^\[\]]*?"(?:results|quotes|trades|bars|data)"\s*:\s*(?:\{\s*(?="[^"]*"\s*:\s*\[)|\[(?=\s*\{))'
)
_SYMBOL = re.compile(r'(?:\]\s*,\s*)?"([^"]{1,30})"\s*:\s*\[')  # Alpaca gives a list for each
_BY_COLUMN = re.compile(r'\s*\{\s*"(?:columns"\s*:\s*\[|[^"]*"\s*:\s*\{\s*"[0-9][^"]*"\s*:)')
_BETWEEN = re.compile(r"[\s,]*")
_SAMPLED = 200
_BATCH = 4096
_ALPACA = {
    "t": "timestamp", "S": "symbol", "x": "exchange", "p": "price", "s": "size", "c": "conditions",
    "bx": "bid_exchange", "bp": "bid_price", "bs": "bid_size",
    "ax": "ask_exchange", "ap": "ask_price", "as": "ask_size",
}  # fmt: skip


def is_binary_table(head: bytes) -> bool:
    return bool(_DBN.match(head)) or head.startswith(_PARQUET)


def from_binary(blocks: Iterator[bytes], unpacker: Unpacker) -> Iterator[bytes]:
    """DBN or Parquet as CSV; anything else as it is."""
    first = next(blocks, b"")
    if _DBN.match(first):
        return even(_dbn(chain([first], blocks), unpacker.file))
    if first.startswith(_PARQUET):
        return even(_parquet(first, blocks, unpacker))
    return chain([first], blocks)


def _dbn(blocks: Iterator[bytes], file: Packed) -> Iterator[bytes]:
    import databento_dbn as dbn

    output = io.BytesIO()
    as_csv = dbn.Encoding.from_str("csv"), dbn.Compression.from_str("none")
    try:
        schema, head = _dbn_schema(blocks)
        transcoder = dbn.Transcoder(output, *as_csv, pretty_ts=False, map_symbols=True, schema=schema)
        for block in chain(head, blocks):
            transcoder.write(block)
            transcoder.flush()
            yield output.getvalue()
            output.seek(0)
            output.truncate()
    except (InputError, EOFError, GeneratorExit, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the library is no Exception
        raise InputError(f"is damaged DBN: {_brief(error)}", file.name) from error
    if transcoder.buffer():
        raise EOFError


def _dbn_schema(blocks: Iterator[bytes]) -> tuple[Any, list[bytes]]:
    """The schema and the blocks read to find it. A live session names none, so its first record decides."""
    import databento_dbn as dbn

    schemas = {
        dbn.MBOMsg: dbn.Schema.MBO,
        dbn.MBP1Msg: dbn.Schema.MBP_1,
        dbn.MBP10Msg: dbn.Schema.MBP_10,
        dbn.TradeMsg: dbn.Schema.TRADES,
        dbn.OHLCVMsg: dbn.Schema.OHLCV_1M,
    }
    decoder, head = dbn.DBNDecoder(), list[bytes]()
    for block in islice(blocks, MAX_METADATA // BLOCK):
        if not head and int.from_bytes(block[4:8], "little") > MAX_METADATA:
            raise ValueError("its header is too long")
        head.append(block)
        decoder.write(block)
        for record in decoder.decode():
            if schema := record.schema if isinstance(record, dbn.Metadata) else schemas.get(type(record)):
                return schema, head
    raise EOFError


def _parquet(first: bytes, blocks: Iterator[bytes], unpacker: Unpacker) -> Iterator[bytes]:
    file = unpacker.file
    try:
        import pyarrow.csv
        import pyarrow.parquet
    except ImportError as error:
        cause = (
            "is a Parquet file, which needs pyarrow: pip install pyarrow, or pipx inject ladderlab pyarrow"
        )
        raise InputError(f"{cause} (it is the extra 'ladderlab[parquet]')", file.name) from error
    try:
        with ExitStack() as stack:
            source: IO[bytes] = stack.enter_context(file.path.open("rb"))
            if source.read(len(_PARQUET)) != _PARQUET:  # it is in an archive, and is read from its end
                source = stack.enter_context(tempfile.TemporaryFile())
                source.writelines(chain([first], blocks))
            table, done = pyarrow.parquet.ParquetFile(source, buffer_size=1 << 20, pre_buffer=False), 0
            for batch in table.iter_batches(_BATCH, use_threads=False):
                output = io.BytesIO()
                plain = pyarrow.table(list(map(_plain_column, batch.columns)), names=batch.schema.names)
                pyarrow.csv.write_csv(plain, output, pyarrow.csv.WriteOptions(include_header=not done))
                done += batch.num_rows
                unpacker.progress = done / max(table.metadata.num_rows, done, 1)
                yield output.getvalue()
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError) as error:
        raise InputError(f"is a Parquet file that cannot be read: {_brief(error)}", file.name) from error


def _plain_column(column: Any) -> Any:
    """The column in a type that CSV can hold."""
    import pyarrow

    kind, types = column.type, pyarrow.types
    if types.is_timestamp(kind) and kind.tz:
        return column.cast(pyarrow.timestamp("ns", kind.tz)).cast(pyarrow.int64())
    if types.is_dictionary(kind):
        return column.dictionary_decode()
    if types.is_list(kind) or types.is_large_list(kind):
        return pyarrow.array([",".join(map(str, items or ())) for items in column.to_pylist()], "string")
    if types.is_nested(kind):
        return pyarrow.nulls(len(column), "string")
    return column


def _brief(error: BaseException) -> str:
    return (describe(error) if isinstance(error, Exception) else str(error)).partition("\n")[0][:150]


def from_json(texts: Iterator[str], file: Packed) -> Iterator[str]:
    """JSON objects, one after another or in a list, as CSV; anything else as it is."""
    first = next(texts, "")
    if not _JSON.match(first):
        yield from chain([first], texts)
        return
    if _BY_COLUMN.match(first):
        raise InputError("is JSON laid out by column; have pandas write it with orient='records'", file.name)
    batches = _objects(first, texts, file)
    head: list[dict[str, str]] = []
    fault = None
    try:
        while len(head) < _SAMPLED and (batch := next(batches, None)) is not None:
            head += batch
    except (InputError, EOFError) as error:
        fault = error  # the records before it are still played
    names = list(dict.fromkeys(name for row in head for name in row))
    short = "t" in names and ("bp" in names or "p" in names)
    yield _csv([[_ALPACA.get(name, name) if short else name for name in names]])
    for batch in chain([head], batches):
        yield _csv([[row.get(name, "") for name in names] for row in batch])
    if fault:
        raise fault


def _csv(rows: list[list[str]]) -> str:
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(rows)
    return output.getvalue()


def _objects(first: str, texts: Iterator[str], file: Packed) -> Iterator[list[dict[str, str]]]:
    import json

    decode = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str).raw_decode
    wrapper = _WRAPPER.match(first)
    held, count, symbol = "", 0, {}
    by_symbol = wrapper and "[" not in wrapper[0]
    for text in chain([first[wrapper.end() :] if wrapper else first.lstrip().removeprefix("[")], texts):
        held, at, rows = held + text, 0, []
        try:
            while (at := _BETWEEN.match(held, at).end()) < len(held):  # type: ignore[union-attr]
                if by_symbol and (named := _SYMBOL.match(held, at)):
                    symbol, at = {"symbol": named[1]}, named.end()
                elif held[at] == "{":
                    value, at = decode(held, at)
                    rows.append(symbol | dict(_cells(value)))
                else:
                    break
        except (ValueError, RecursionError):
            pass  # the rest of it may be in the next block
        held, count = held[at:], count + len(rows)
        yield rows
        if held.startswith("]") and (not by_symbol or re.match(r"\]\s*\}", held)):
            return
        if len(held) > MAX_OBJECT:
            break
    if len(held) > MAX_OBJECT or "}\n" in held:
        raise InputError(f"record {count + 1:,} is not a JSON object of one quote, trade or order", file.name)
    if held:
        raise EOFError


def _cells(value: dict[str, Any], suffix: str = "") -> Iterator[tuple[str, str]]:
    """Databento nests a header and its levels; recorders nest ``bids`` and ``asks`` as price and size."""
    for name, item in value.items():
        if isinstance(item, dict):
            yield from _cells(item, suffix)
        elif not isinstance(item, list):
            yield _one_line(name + suffix), "" if item is None else _one_line(str(item))
        elif name in ("levels", "bids", "asks"):
            side = "" if name == "levels" else f"{name[:3]}_"
            for depth, level in enumerate(item):
                fields = (
                    dict(zip(("price", "size"), level, strict=False)) if isinstance(level, list) else level
                )
                if isinstance(fields, dict):
                    yield from _cells({side + key: part for key, part in fields.items()}, f"_{depth:02}")
        else:
            yield _one_line(name + suffix), _one_line(",".join(map(str, item)))


def _one_line(text: str) -> str:
    return text if text.isprintable() else " ".join(text.split())
