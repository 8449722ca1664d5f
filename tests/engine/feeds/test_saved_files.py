"""Files as people save them read as the clean file does, or are refused with the cause."""

import gzip
import io
import re
import zipfile

import pytest
import zstandard

from ladderlab.engine.feeds.lines import MAX_LINE
from ladderlab.engine.feeds.recorded import is_recording, open_recording
from ladderlab.engine.files.errors import InputError
from support.feeds import MBO, MESSAGES, PITCH, QUOTES, SAMPLES, TRADES, read, write


def zipped(members, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return data.getvalue()


def each_row(change):
    """``change`` gets a row's number, from -1 for a header, and its cells."""

    def changed(text):
        rows = enumerate(text.splitlines(), -text[0].isalpha())
        return "".join(",".join(change(number, row.split(","))) + "\n" for number, row in rows)

    return changed


def with_points(number, cells):
    return [f"{cell}.0" if re.fullmatch(r"-?\d+", cell) else cell for cell in cells]


ANY_FILE = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank rows": lambda text: "\n" + text.replace("\n", "\n \n"),
    "no last line end": lambda text: text.rstrip("\n"),
    "title": lambda text: "Market data, 5 March\n\n" + text,
    "title in a code page": lambda text: ("Données\n" + text).encode("cp1252"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "joined gzips": lambda text: gzip.compress(text[:90].encode()) + gzip.compress(text[90:].encode()),
    "zip": lambda text: zipped({"README.txt": "About this data", "day/feed.csv": text, "x/._feed.csv": "\0"}),
    "zstd": lambda text: zstandard.compress(text.encode()),
    "joined zstds": lambda text: (
        zstandard.compress(text[:90].encode()) + zstandard.compress(text[90:].encode())
    ),
    "zstd in a zip": lambda text: zipped(
        {"symbology.csv": "a", "x.csv.zst": zstandard.compress(text.encode())}
    ),
    "gzip in a zip": lambda text: zipped({"feed.csv.gz": gzip.compress(text.encode())}),
}
ANY_TABLE = {
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "pipes": lambda text: text.replace(",", "|"),
    "spaces": lambda text: text.replace(",", " , "),
    "quoted": each_row(lambda number, cells: [f'"{cell}"' for cell in cells]),
    "quoted decimal commas": each_row(lambda number, cells: [f'"{c.replace(".", ",")}"' for c in cells]),
    "index column": each_row(lambda number, cells: ["" if number < 0 else str(number), *cells]),
    "unnamed index": each_row(lambda number, cells: cells if number < 0 else [str(number + 1), *cells]),
    "whole numbers with a point": each_row(with_points),
    "header case": each_row(lambda number, cells: [c.title() for c in cells] if number < 0 else cells),
    "empty last column": each_row(lambda number, cells: [*cells, ""]),
    "rows of separators": lambda text: text + ",,,,,\n,,,,,\n",
    "separator line": lambda text: "sep=,\n" + text,
}
FORMS = [(sample, form) for sample in SAMPLES for form in ANY_FILE]
FORMS += [(sample, form) for sample in SAMPLES if sample != "pitch" for form in ANY_TABLE]


@pytest.mark.parametrize(("sample", "form"), FORMS)
def test_a_saved_file_reads_as_the_clean_one(tmp_path, sample, form):
    clean, _ = read(write(tmp_path, SAMPLES[sample]))
    saved = write(tmp_path, (ANY_FILE | ANY_TABLE)[form](SAMPLES[sample]), "saved")

    assert is_recording(saved)
    assert read(saved)[0] == clean
    assert len(clean) == len(SAMPLES[sample].splitlines()) - SAMPLES[sample][0].isalpha()


@pytest.mark.parametrize(
    ("text", "header"),
    [
        (MESSAGES, "Time,Type,Order ID,Size,Price,Direction"),
        (MESSAGES, "0,1,2,3,4,5"),
        (MESSAGES, "V1,V2,V3,V4,V5,V6"),
        (PITCH, "message"),
    ],
)
def test_a_header_may_be_added(tmp_path, text, header):
    assert read(write(tmp_path, f"{header}\n{text}"))[0] == read(write(tmp_path, text))[0]


@pytest.mark.parametrize("text", [QUOTES, TRADES, MBO, "time,type,id,size,price,direction\n" + MESSAGES])
def test_named_columns_may_come_in_any_order(tmp_path, text):
    reverse = each_row(lambda number, cells: cells[::-1])
    assert read(write(tmp_path, reverse(text)))[0] == read(write(tmp_path, text))[0]


def test_joined_files_may_repeat_their_header(tmp_path):
    header, *rows = QUOTES.splitlines(keepends=True)
    joined = "".join([header, *rows[:2], header, *rows[2:]])
    assert read(write(tmp_path, joined)) == read(write(tmp_path, QUOTES))


@pytest.mark.parametrize(
    ("text", "old", "new", "line", "cause"),
    [
        (QUOTES, "10.01,4", "ten,4", 4, "the bid 'ten' is not a number"),
        (QUOTES, "10.01,4", "-10.01,4", 4, "is not a price"),
        (QUOTES, "10.01,4", "10.01,4.5", 4, "is not a whole number"),
        (QUOTES, "10.01,4", "10,01,4", 4, "should have 8 columns, not 9"),
        (QUOTES, "10:00:02.300", "00:02.3", 4, "shortened by a spreadsheet"),
        (QUOTES, "10:00:02.300", "ten", 4, "is not a time of day"),
        (QUOTES, "10:00:02.300", "09:00:02.300", 4, "sort the file by time"),
        (QUOTES, ",P,", ",\x1b[31m,", 4, r"the venue '\x1b[31m'"),
        (TRADES, ",,200", ",regular,200", 3, "the sale condition 'regular'"),
        (TRADES, "200,10.01", "200,0", 3, "the price is zero"),
        (MESSAGES, "36002.25,1", "36002.25,9", 3, "the type '9'"),
        (MESSAGES, "50,100000,1", "50,100000,0", 3, "neither 1 (buy) nor -1 (sell)"),
        (MESSAGES, "50,100000", "50,10.01", 3, "(dollars x 10,000) '10.01' is not a whole number"),
        (MESSAGES, ",503,", ",1.23457E+11,", 3, "rounded by a spreadsheet"),
        (MBO, "A,A,10.02", "Z,A,10.02", 4, "the action 'Z'"),
        (MBO, "2024-07-01T14:00:02.000000100Z", "2024-13-01T14:00:02Z", 4, "is not a real date"),
        (PITCH, "CS000500", "CS00500", 3, "the fields of an Add Order"),
    ],
)
def test_a_bad_row_ends_play_with_its_line_and_cause(tmp_path, text, old, new, line, cause):
    records, notices = read(write(tmp_path, text.replace(old, new, 1)))

    assert len(records) == line - 1 - text[0].isalpha()
    assert notices[-1].startswith(f"{tmp_path / 'feed.csv'}:{line}: ")
    assert cause in notices[-1]


def test_a_figure_that_could_be_read_two_ways_is_refused(tmp_path):
    text = "TIME;EX;SIZE;PRICE\n10:00:00;N;1.000;12\n"
    with pytest.raises(InputError, match=r"feed.csv:2: the size '1.000' could have decimals or a thousands"):
        read(write(tmp_path, text))
    records, _ = read(write(tmp_path, text.replace(";12", ";12,5")))
    assert records[0].commands[0][:2] == (1000, 12_500_000)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        (QUOTES.splitlines()[0] + "\n", "has no records"),
        (QUOTES.split("\n", 1)[1], "is not a recording in a known format"),
        (QUOTES.replace("ASKSIZ", "OTHER"), "no column for the offer size, such as ask_size"),
        (QUOTES.replace("DATE", "BID"), "two columns are named 'bid'"),
        ("time,open,high,low,close,volume\n10:00:00,1,2,1,2,500\n", "holds bars, which say too little"),
        ('{"results":[{"t":1709650800000,"o":1,"h":2,"l":1,"c":2,"v":5}]}', "holds bars"),
        ("time,bid,ask\n10:00:00,10.00,10.01\n", r"a table of quotes, but has no column for the bid size"),
        ("bid,bid_size,ask,ask_size\n10.01,1,10.02,2\n", "a table of quotes, but has no column for the time"),
        ("ts_event,instrument_id,action,is_trading\n1,2,3,Y\n", "Databento's status schema"),
        (b"\x00\x05T\x00\x00\x60\x00\x00\x06S", "is Nasdaq ITCH 4"),
        ("datetime,price,size\n45474.41667,10.01,100\n", "a spreadsheet's day numbers"),
        ("time,price,size\n0.41667,10.01,100\n0.5,10.01,100\n", "a spreadsheet's day numbers"),
        ("time,price,size\n10:00:03,10,1\n10:00:02,10,1\n10:00:01,10,1\n", "newest row first"),
        ('{"time":{"0":1,"1":2},"price":{"0":1,"1":2}}', "orient='records'"),
        ('{"columns":["time","price"],"index":[0],"data":[[1,2]]}', "orient='records'"),
        (gzip.compress(bytes(257) + b"ustar" + bytes(250)), "is a tar archive"),
        (b"ARROW1\0\0", "is an Arrow"),
        (b"PAR1....", "is a Parquet file that cannot be read"),
        ("ladderlab recording 2\n{}\n", "cut by a later release"),
        (gzip.compress(b"\n" * 9_000_000), "millions of blank lines"),
        (bytes(range(256)), "is not text"),
        (b"\x28\xb5\x2f\xfd....", "is damaged"),
        (zipped({"xl/workbook.xml": "<x/>"}), "is a spreadsheet; save it as CSV"),
        (gzip.compress(QUOTES.encode())[:12], "is cut off before its first record"),
        (b"\x1f\x8b" + bytes(40), "is damaged"),
        ("x" * (MAX_LINE + 1), "longer than the limit of 65,536"),
    ],
    ids=lambda value: "" if len(value) > 45 or isinstance(value, bytes) else None,
)
def test_an_unusable_file_is_refused_with_the_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        open_recording([write(tmp_path, content)])


def test_paths_that_are_no_recording_are_refused(tmp_path):
    quotes, pitch = write(tmp_path, QUOTES), write(tmp_path, PITCH, "pitch")
    for paths, cause in (
        ([tmp_path / "absent.csv"], "no such file"),
        ([tmp_path], "it is a folder"),
        ([quotes, quotes], "is named twice"),
        ([quotes, pitch], "cannot be played with TAQ"),
    ):
        with pytest.raises(InputError, match=cause):
            open_recording(paths)


def test_a_script_is_no_recording(tmp_path):
    script = "quote NYSE 500@20.00 500@20.01\nsay time, price, size, venue\n"
    assert not is_recording(write(tmp_path, script, "demo"))
    assert not is_recording(write(tmp_path, QUOTES, "demo.lab"))


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_cut_anywhere_in_the_last_line_never_gives_a_wrong_record(tmp_path, sample):
    text = SAMPLES[sample]
    whole, _ = read(write(tmp_path, text))
    for cut in range(text.rindex("\n", 0, -1) + 2, len(text)):
        records, notices = read(write(tmp_path, text[:cut]))
        said = any("is cut off here" in notice for notice in notices)
        assert records == (whole[:-1] if said else whole)


def test_a_last_figure_that_may_be_cut_is_pointed_out(tmp_path):
    _, notices = read(write(tmp_path, "TIME,EX,SIZE,PRICE\n10:00:00,N,100,10.25\n10:00:01,N,100,10.2"))
    assert "its last figure, '10.2', may be cut off" in notices[0]


@pytest.mark.parametrize(
    "pack",
    [
        lambda text: gzip.compress(text.encode()),
        lambda text: zipped({"feed.csv": text}),
        lambda text: b"".join(
            zstandard.compress(text[n : n + 999].encode()) for n in range(0, len(text), 999)
        ),
        lambda text: zipped({"feed.csv": text}, zipfile.ZIP_STORED),
    ],
)
def test_a_cut_archive_plays_up_to_the_cut(tmp_path, pack):
    text = "TIME,EX,SIZE,PRICE\n" + "".join(f"10:00:00.{n:04},N,{n + 1},10.25\n" for n in range(3000))
    whole, _ = read(write(tmp_path, text))
    data = pack(text)

    records, notices = read(write(tmp_path, data[: len(data) // 2]))

    assert 1000 < len(records) < 2000
    assert records == whole[: len(records)]
    assert f":{len(records) + 2}: the file is cut off here" in notices[0]
