"""Matrices and coordinate lists, as people save them."""

import io
import json
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st
from openpyxl import Workbook

from vqtsp import InputError, read_instance

MATRIX = [[0, 1.5, 2, 7], [1.5, 0, 3, 4], [2, 3, 0, 5], [7, 4, 5, 0]]
NAMES = ("Köln", "New York", "Graz", "Ulm")
NUMBERS = ("0", "1", "2", "3")
POINTS = [[0, 0], [3, 4], [1.5, 9], [-2, 1]]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "cities.DAT"

    def read(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_instance(path, **options)

    return read


def workbook(*sheets):
    book, file = Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


FRAME = pd.DataFrame(MATRIX, NAMES, NAMES)
LABELLED = FRAME.to_csv()
NAMED = [
    LABELLED,
    LABELLED.encode("utf-8-sig"),
    LABELLED.encode("utf-16"),
    LABELLED.encode("utf-16-be"),
    LABELLED.replace("\n", "\r\n").encode("cp1252"),
    "Road distances in 2024,,,,\n,,,,\n" + LABELLED.replace("\n", "\n\n"),
    "sep=;\n" + FRAME.to_csv(sep=";", decimal=","),
    FRAME.to_csv(sep="\t", index_label="From / to"),
    FRAME.to_csv(index=False),
    FRAME.to_csv(header=False),
    FRAME.to_csv(sep=" "),
    FRAME.to_string(),
    FRAME.iloc[:, ::-1].to_csv(),
    FRAME.where(np.tri(4, dtype=bool)).to_csv(),
    FRAME.where(np.tri(4, k=-1, dtype=bool)).to_csv(),
    FRAME.where(~np.tri(4, dtype=bool)).to_csv(),
    FRAME.where(~np.eye(4, dtype=bool)).to_csv(na_rep="-"),
    FRAME.where(~np.eye(4, dtype=bool)).to_csv(),
    "Köln\nNew York,1.5\nGraz,2,3\nUlm,7,4,5",
    ",Köln,New York,Graz\nNew York,1.5\nGraz,2,3\nUlm,7,4,5",
    FRAME.to_json(),
    FRAME.to_json(orient="split"),
    json.dumps({"Cities": NAMES, "Distances": MATRIX}),
    workbook(
        [["About"]],
        [["Title"], [], [None, None, *NAMES], *([None, *row] for row in FRAME.itertuples())],
    ),
]
UNNAMED = [
    "0 1.5 2 7\n1.5 0 3 4\n2 3 0 5\n7 4 5 0",
    "4\n  0 1,5  2 7\n1,5   0  3 4\n 2 3 0 5\n7 4 5 0\n",
    "# made in 2020\n0\t1.5\t2\t7\t\n1.5\t0\t3\t4\t\n2\t3\t0\t5\t\n7\t4\t5\t0\t\n",
    "Distances in 2024\n0 1.5 2 7\n1.5 0 3 4\n2 3 0 5\n7 4 5 0",
    "9999, 1.5, 2, 7\n1.5, 9999, 3, 4\n2, 3, 9999, 5\n7, 4, 5, 9999",
    "NaN,1.5,2,7\n1.5,0,3,4\n2,3,0,5\n7,4,5,0",
    ",1.5,2,7\n1.5,,3,4\n2,3,,5\n7,4,5,",
    "0\n1.5 0\n2 3 0\n7 4 5 0",
    "1.5 2 7\n3 4\n5",
    "1.5\n2;3\n7;4;5",
    pd.DataFrame(MATRIX).to_csv(),
    pd.DataFrame(MATRIX).to_csv(index=False),
    pd.DataFrame(MATRIX).to_csv(header=False),
    json.dumps(MATRIX),
    npy(np.triu(MATRIX)),
    npy(np.array(MATRIX, ">f4")),
]


@pytest.mark.parametrize(
    ("content", "names"),
    [(c, NAMES) for c in NAMED] + [(c, NUMBERS) for c in UNNAMED],
    ids=lambda _: "",
)
def test_each_form_gives_the_clean_matrix(read, content, names):
    instance = read(content)
    assert (instance.matrix.tolist(), instance.names) == (MATRIX, names)


PLACES = pd.DataFrame(POINTS, NAMES, ["x", "y"])


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (PLACES.to_csv(), NAMES),
        (PLACES.to_csv(header=False), NAMES),
        (PLACES.to_csv(header=False, sep=";", decimal=","), NAMES),
        (PLACES.to_string(), NAMES),
        (PLACES.to_json(), NAMES),
        (PLACES.to_json(orient="index"), NAMES),
        (PLACES.rename_axis("name").reset_index().to_json(orient="records"), NAMES),
        (json.dumps(dict(zip(NAMES, POINTS, strict=True))), NAMES),
        (json.dumps({"names": NAMES, "coordinates": POINTS}), NAMES),
        (
            "My trip\nID,Y (km),X (km),CITY,Demand\n"
            "0,0,0,Köln,1\n1,4,3,New York,2\n2,9,1.5,Graz,\n3,1,-2,Ulm,0",
            NAMES,
        ),
        ("x,y,state\n0,0,ok\n3,4,ok\n1.5,9,ok\n-2,1,ok", NUMBERS),
        ("0,0\n3,4\n1.5,9\n-2,1", NUMBERS),
        ("# x y\n0 0\n3 4\n1.5e0 9\n-2 1", NUMBERS),
        ("1 0 0\n2 3 4\n3 1.5 9\n4 -2 1", ("1", "2", "3", "4")),
        (npy(np.array(POINTS)), NUMBERS),
    ],
    ids=lambda _: "",
)
def test_each_form_gives_the_clean_points(read, content, names):
    instance = read(content)
    assert (instance.coordinates.tolist(), instance.names) == (POINTS, names)
    assert instance.matrix[0, 1] == 5


def test_latitude_and_longitude_mean_great_circles(read):
    instance = read("Name;LONGITUDE;Lat\nPole;0;90,000\nNull;0;0\nEast;90;0\nWest;-90;0")
    assert instance.matrix[1, [0, 2, 3]] == pytest.approx(10007.557, abs=1e-3)
    assert instance.matrix[2, 3] == pytest.approx(2 * 10007.557, abs=1e-2)


def test_arrays_and_frames():
    assert read_instance(FRAME).names == read_instance(PLACES).names == NAMES
    for source in (np.array(MATRIX), MATRIX, pd.DataFrame(MATRIX), FRAME.reset_index()):
        assert read_instance(source).matrix.tolist() == MATRIX
    assert read_instance(np.array(MATRIX)[:3, :3]).n == read_instance(np.array(POINTS)[:3]).n == 3


@pytest.mark.parametrize(
    ("content", "option", "value", "distance"),
    [
        ("0 1 2\n1 0 3\n2 3 0", "kind", "matrix", 1),
        ("1 0 0\n2 3 4\n3 0 8", "kind", "coordinates", 5),
        ("7 0 0\n9 3 4\n3 0 8\n5 1 1\n2 2 2", "kind", "coordinates", 5),
        ("0,-1,2,7\n6,0,3,4\n2,3,0,5\n7,4,5,0", "missing", "mirror", 6),
        ("0,,2,7\n6,0,3,4\n2,3,0,5\n7,4,5,0", "missing", "forbid", 35),
        ("0 0\n1,500 0\n3 4\n1 1", "decimal", "point", 1500),
        ("0;0\n1.500;0\n3;4\n1;1", "decimal", "comma", 1500),
        ("99\n6 99\n2 3 99\n7 4 5 99", "diagonal", True, 6),
        (workbook(POINTS, MATRIX), "sheet", "sheet2", 1.5),
    ],
    ids=lambda _: "",
)
def test_an_ambiguity_names_the_option_that_settles_it(read, content, option, value, distance):
    with pytest.raises(InputError, match=f"--{option}"):
        read(content)
    assert read(content, **{option: value}).matrix[0, 1] == distance


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0 1 2 7\n\n1 0 3\n2 3 0 5\n7 4 5 0", "line 3: a ragged row"),
        ("0 1 2 7\n1 0 3 4\n2 3 0 5 9\n7 4 5 0", "line 3: a ragged row"),
        ("0,1,2,7\n1,0,3,4\n2,far,0,5\n7,4,5,0", "line 3: 'far' is not a number"),
        ("0 1 2 7\n1 0 3 4\nfar 3 0 5\n7 4 5 0", "line 3: 'far' is not a number"),
        ("0,1,2,7\n1,0,NaN,4\n2,3,0,5\n7,4,5,0", r"line 2: 'NaN' \(NaN\)"),
        ("0,1,2,7\n1,0,-3,4\n2,3,0,5\n7,4,5,0", "line 2: the distance -3 is negative"),
        ("name,x,y\na,0,0\nb,1,1\na,0,0", "line 4: duplicate city name 'a', first in line 2"),
        ("name,x,y\na,0,0\nb,1\nc,2,2\nd,3,3", "line 3: a ragged row"),
        ("name,x,y\na,,\nb,1,1\nc,2,2\nd,3,3", "line 2: a ragged row"),
        ("name,x,y\na,one,two\nb,1,1\nc,2,2\nd,3,3", "line 2: 'one' is not a number"),
        ("x,y\nnan,nan\n1,1\n2,2\n3,4", "line 2: 'nan'"),
        ("nan,nan\n1,1\n2,2\n3,4", "line 1: 'nan'"),
        ("#REF!,5\n1,1\n2,2\n3,4", "line 1: '#REF!' is not a number"),
        ("x,y\n1,1\n2,2\n3,4\nTotal,7", "line 5: a row of totals"),
        ("abc 5\n1 1\n2 2\n3 4", "line 1: 'abc' is not a number"),
        ("name,x,y\na,0,0\nb,1,1", "line 3: a tour needs at least 3 cities"),
        ("0 1\n1 0", "at least 3 cities"),
        ("lat,lon\n0,0\n95,1\n2,2", "line 3: latitude 95"),
        (",a,b,c\na,0,1,2\nc,1,0,3\nd,2,3,0", "line 3: the row 'c' does not match its column 'b'"),
        ("0;1,5\n2.5;1\n3;3\n4;1", "line 2: .* another decimal mark"),
        ("", "no numbers"),
        ('{"matrix": [[0, 1], ', "line 1: this is not JSON"),
        ("1 2\n" * 5000, "too many"),
        (
            npy(np.zeros((3, 3))).replace(b"(3, 3), }" + b" " * 12, b"(1000000, 1000000), }"),
            "1,000,000 cities",
        ),
        (npy(np.array([[{}]])), "no plain NumPy array"),
        (npy(np.array(POINTS, str)).replace(b"9\0\0\0", b"9\0\0\1"), "no plain NumPy array"),
        (b"PK\x03\x04 and no more", "no readable"),
    ],
    ids=lambda _: "",
)
def test_a_fault_gets_its_line_and_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@given(
    n=st.integers(4, 9),
    seed=st.integers(0, 999),
    unit=st.sampled_from([1, 1e-6, 1e9, 0.37]),
    separator=st.sampled_from(",;\t |"),
    header=st.booleans(),
    index=st.booleans(),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    title=st.sampled_from(["", "Distances\n", "Entfernungen für 2024\n\n"]),
)
def test_any_saved_matrix_comes_back(
    read, n, seed, unit, separator, header, index, encoding, title
):
    matrix = (
        unit * np.random.default_rng(seed).integers(2, 999, (n, n)) * (1 - np.eye(n, dtype=int))
    )
    names = [f"Ort{i}é" for i in range(n)]
    decimal = "," if separator == ";" else "."
    text = pd.DataFrame(matrix, names, names).to_csv(
        sep=separator, decimal=decimal, header=header, index=index
    )
    instance = read((title + text).encode(encoding))
    assert instance.matrix.tolist() == matrix.tolist()
    assert (list(instance.names) == names) == (header or index)


@pytest.mark.slow
@settings(max_examples=400)
@given(
    st.sampled_from([c.encode() if isinstance(c, str) else c for c in NAMED + UNNAMED]),
    st.lists(
        st.tuples(
            st.integers(0, 400), st.integers(0, 9), st.text(',;\t \n"#-.0129ex[]{}', max_size=3)
        ),
        max_size=4,
    ),
)
def test_a_mangled_file_is_read_or_refused(read, mangle, content, edits):
    content = mangle(content, edits)
    with suppress(InputError):
        assert np.isfinite(read(content).matrix).all()
