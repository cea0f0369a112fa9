"""What other tools write: each form gives the right instance, a question, or its cause."""

import io
import json
from contextlib import suppress
from itertools import combinations, permutations
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st
from openpyxl import Workbook

from vqtsp import InputError, exact, read_instance
from vqtsp.readers.choose import LAYOUTS
from vqtsp.readers.grid import rows_of
from vqtsp.workflow.sources import sources

MATRIX = [[0, 11, 15, 12], [11, 0, 13, 16], [15, 13, 0, 14], [12, 16, 14, 0]]
NAMES = ("Aue", "Bad Ems", "Calw", "Diez")
FRAME = pd.DataFrame(MATRIX, NAMES, NAMES)
ROADS = [(NAMES[a], NAMES[b], MATRIX[a][b]) for a, b in combinations(range(4), 2)]
EDGES = pd.DataFrame(ROADS, columns=["from", "to", "km"])
BARE = "\n".join(" ".join(map(str, row)) for row in MATRIX)
TWICE = (2 * np.array(MATRIX)).tolist()
PLACES = [(-33.87, 151.21), (-37.81, 144.96), (1.35, 103.82), (21.31, -157.86)]
TSPLIB = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
TSPLIB += "EDGE_WEIGHT_SECTION\n11 15 12 13 16 14\n"
SQUARE = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 .2 .1\n3 5 5\n"


def markdown(rows):
    header, *body = ("| " + " | ".join(map(str, row)) + " |" for row in rows)
    return "\n".join(
        ["## Roads in 2024", "", header, "|:--" * len(rows[0]) + "|", *body, "", "End"]
    )


def with_totals(frame, word):
    frame = frame.assign(**{word: frame.sum(axis=1)})
    return pd.concat([frame, frame.sum().to_frame(word).T])


def lines(template, header=""):
    return header + "".join(
        template.format(name, *at) + "\n" for name, at in zip("abcd", PLACES, strict=True)
    )


NAMED = [
    EDGES.to_csv(index=False),
    EDGES.to_csv(),
    EDGES.to_csv(index=False, header=False),
    EDGES.to_csv(index=False, header=False, sep=" "),
    EDGES[["km", "from", "to"]].assign(note="toll").to_csv(index=False, sep=";"),
    EDGES.set_axis(["City 1", "City 2", "Weight"], axis=1).to_csv(index=False),
    *(EDGES.to_json(orient=how) for how in ("records", "columns", "split", "index")),
    FRAME.stack().to_csv(header=["distance"], index_label=["origin", "destination"]),
    json.dumps({"edges": ROADS}),
    str(ROADS),
    with_totals(FRAME, "Yhteensä").to_csv(),
    with_totals(FRAME, "Σ").iloc[:-1].to_csv(),
    with_totals(FRAME, "Σ").iloc[:, :-1].to_csv(),
    with_totals(FRAME, "All").iloc[[4, 0, 1, 2, 3], [4, 0, 1, 2, 3]].to_csv(),
    FRAME.assign(note=["", "shut", "", "2 gates"], name=NAMES).to_csv(index=False),
    FRAME.assign(name=NAMES).to_csv(index=False, header=False),
    with_totals(FRAME, "Σ").assign(note="seen").to_csv(),
    with_totals(FRAME, "Blandat").sort_index().sort_index(axis=1).to_csv(),
    "```\n" + EDGES.to_csv(index=False).replace(",", ", ") + "```",
    FRAME.assign(demand=[3, 1, 4, 1]).to_csv(),
    FRAME.map("{} km".format).to_csv(),
    "4\n" + FRAME.to_csv(),
    markdown([["", *NAMES], *FRAME.itertuples()]),
    markdown([list(EDGES), *ROADS]),
    str(FRAME.to_dict("index")),
    FRAME.stack().to_csv(),
    FRAME.stack().reset_index().to_csv(index=False),
    EDGES.set_axis(["mistä", "mihin", "km"], axis=1).to_csv(),
    EDGES.set_axis(["X1", "X2", "X3"], axis=1).to_csv(index=False),
    with_totals(FRAME, "Σ").reset_index(names="").iloc[:, ::-1].to_csv(index=False),
    FRAME.where(np.tri(4, dtype=bool)).assign(note=["", "shut", "", "2 gates"]).to_csv(),
    FRAME.where(~np.tri(4, k=-1, dtype=bool)).assign(note="seen").to_csv(),
    FRAME.where(np.tri(4, k=-1, dtype=bool)).assign(note="seen").to_csv(),
    "Aue\n11,Bad Ems\n15,13,Calw\n12,16,14,Diez",
    f"import numpy as np\nnames = {NAMES}\nd = np.array({MATRIX})",
    json.dumps(
        {
            "durations": MATRIX,
            **dict.fromkeys(["sources", "destinations"], tuple({"name": name} for name in NAMES)),
        }
    ),
    json.dumps(
        {
            "origin_addresses": NAMES,
            "destination_addresses": NAMES,
            "rows": [{"elements": [{"distance": {"value": d}} for d in row]} for row in MATRIX],
        }
    ),
]
UNNAMED = [
    str(np.array(MATRIX)),
    str(np.array(MATRIX, float)),
    repr(np.array(MATRIX, np.float32)),
    str([list(row) for row in np.array(MATRIX, float)]),
    "d = [\n" + "".join(f"  {row},  # a city\n" for row in MATRIX) + "]",
    "\n".join(map(str, MATRIX)),
    "4\n0\n11 0\n15 13 0\n12 16 14 0",
    "4\n11\n15 13\n12 16 14",
    "4\n11 15 12\n13 16\n14",
    "4 4\n" + BARE,
    "  0 1 2 3\n" + "\n".join(f"{i} {row}" for i, row in enumerate(BARE.split("\n"))),
    f'data["distance_matrix"] = {MATRIX}',
    f"Out[3]:\n{np.array(MATRIX)!r}",
    f"const d = {MATRIX};",
    "\n".join(f"{a} {b} {{'weight': {MATRIX[a][b]}}}" for a, b in combinations(range(4), 2)),
    str({a: {b: {"weight": MATRIX[a][b]} for b in range(4) if a != b} for a in range(4)}),
    *(
        json.dumps({"coords": [[0, 0], [1, 0], [1, 1], [0, 1]], key: table})
        for key, table in [
            ("distances", np.ravel(MATRIX).tolist()),
            ("d", [row[: a + 1] for a, row in enumerate(MATRIX)]),
            ("car", {"durations": MATRIX}),
        ]
    ),
    "\n".join(" ".join(f"{d} km" for d in row) for row in MATRIX),
    "i j d\n" + "\n".join(f"{b} {a} {MATRIX[a][b]}" for a, b in combinations(range(4), 2)),
    with_totals(pd.DataFrame(MATRIX), "Total").to_csv(),
    with_totals(pd.DataFrame(MATRIX), "Total").to_csv(index=False, header=False),
    json.dumps({"coords": [[0, 0], [1, 0], [1, 1], [0, 1]], "travel": MATRIX}),
    json.dumps({"data": {"distance_matrix": MATRIX, "num_vehicles": 1}}),
]


@pytest.mark.parametrize(
    ("content", "names"),
    [(c, NAMES) for c in NAMED] + [(c, tuple("0123")) for c in UNNAMED],
    ids=lambda _: "",
)
def test_each_form_gives_the_matrix(read, content, names):
    instance = read(content)
    assert (instance.matrix.tolist(), instance.names) == (MATRIX, names)


FEATURES = [
    {
        "type": "Feature",
        "properties": {"name": name},
        "geometry": {"type": "Point", "coordinates": [lon, lat]},
    }
    for name, (lat, lon) in zip("abcd", PLACES, strict=True)
]
GLOBE = [
    json.dumps({"type": "FeatureCollection", "features": FEATURES}),
    json.dumps({"type": "MultiPoint", "coordinates": [place[::-1] for place in PLACES]}),
    json.dumps([{"location": {"lng": lon, "lat": lat}} for lat, lon in PLACES]),
    lines("{0},{2},{1}", "Town,Longtitude,Latitute\n"),
    lines("{0},{2},{1}", "名称,经度,纬度\n"),
    lines('{0},"{1}, {2}"', "name,where\n"),
    lines("{0};{1}, {2}"),
    lines('{0},"{2},{1}"', "name,lon_lat\n"),
    lines("{0},POINT ({2} {1})", "name,geometry\n"),
    lines("{0},SRID=4326;POINT({2} {1})", "name,geom\n"),
    lines("{0},{1} {2}", "name,GPS\n"),
    lines("{0},{2},{1}", "name,X_WGS84,Y_WGS84\n"),
    lines("{0},{1},{2}", "name,lat,lon\n,deg,deg\n"),
    json.dumps(FEATURES),
    json.dumps([feature | {"properties": {"amenity": "cafe"}} for feature in FEATURES]),
    json.dumps({"lon_lat": [place[::-1] for place in PLACES]}),
    "lat,NS,lon,EW\n33.87,S,151.21,E\n37.81,S,144.96,E\n1.35,N,103.82,E\n21.31,N,157.86,W",
    "a,151.21°E,33.87°S\nb,144.96°E,37.81°S\nc,103.82 E,1.35 N\nd,157.86°W,21°18′36″N",
]


@pytest.mark.parametrize("content", GLOBE, ids=lambda _: "")
def test_latitude_and_longitude_are_not_exchanged(read, content):
    instance = read(content)
    assert instance.coordinates[:, ::-1] == pytest.approx(np.array(PLACES))
    assert instance.matrix[0, 1] == pytest.approx(714, abs=1)


NUMBERED = "0,1,2,3\n1,0,4,6\n2,4,0,9\n3,6,9,0"
RING = "1,2,5\n2,3,6\n3,4,7\n4,1,9"


@pytest.mark.parametrize(
    ("content", "options", "length"),
    [
        ("0,1\n0,0\n5,0\n5,12", {"header": True}, 30),
        ("0,1\n0.0,0.0\n3.0,0.0\n3.0,4.0", {"header": True}, 12),
        ("paikka,0,1\nAue,0,0\nCalw,5,0\nDiez,5,12", {"header": True}, 30),
        ("0,1\n0,13\n5,13\n5,1", {"header": False}, 34),
        ("paikka,pituus,leveys\na,0,0\nb,90,0\nc,0,90", {"kind": "lonlat"}, 30022.67),
        ("paikka,N,E,huom\na,0,0\nb,0,90\nc,90,0", {"kind": "latlon"}, 30022.67),
        (",0,1,2\n0,1,2,5\n1,2,3,6\n2,3,4,7\n3,4,1,9", {"kind": "edges"}, 27),
        ("a,b,c,d\n9,1,5,1\n1,8,1,5\n5,1,7,1\n1,5,1,6", {"kind": "matrix"}, 4),
        (
            {"type": "LineString", "coordinates": [[0, 0], [90, 0], [0, 90]]},
            {"kind": "lonlat"},
            30022.67,
        ),
        ("1,2\n50,50\n55,50\n55,62", {"header": True}, 30),
        (NUMBERED, {"header": True}, 19),
        (NUMBERED, {"header": False}, 15),
        ("a,1,1\nb,6,1\nc,6,13\nSumma,13,15", {"totals": True}, 30),
        (RING, {"kind": "edges"}, 27),
        ("mistä,mihin,matka\n" + RING, {"kind": "edges"}, 27),
        ("4 4\n" + RING.replace(",", " "), {"kind": "edges"}, 27),
        ("paikka,pituus,leveys\na,0.5,0\nb,90.5,0\nc,0.5,90", {"kind": "lonlat"}, 30022.67),
        (EDGES.assign(minutes=1).to_csv(), {"measure": "minutes"}, 4),
        ({"durations": MATRIX, "costs": TWICE}, {"measure": "cost"}, 100),
        (EDGES.to_csv(index=False) + "Diez,Aue,12", {"one_way": True}, 50),
        (FRAME.replace(15, "NA").to_csv(), {"missing": "forbid"}, 50),
        (FRAME.assign(Elz=[3, 1, 4, 1]).to_csv(), {"kind": "matrix"}, 50),
    ],
    ids=lambda _: "",
)
def test_a_question_names_the_option_that_settles_it(read, content, options, length):
    with pytest.raises(InputError, match="--" + next(iter(options)).replace("_", "-")):
        read(content)
    assert exact(read(content, **options))[1] == pytest.approx(length, abs=0.01)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ({"distances": MATRIX, "durations": TWICE}, "--measure; not used: the key 'durations'"),
        ({"matrix": MATRIX, "depot": 2}, "the key 'depot' is '2': to begin there, use --start"),
        ("x,y,load\n0,0,5\n3,4,6\n1,9,7\n2,2,8", "not used: column 'load'"),
        ("name,x,y,role\na,0,0,\nb,3,4,Depot\nc,1,9,", "line 3 speaks of a depot"),
        (BARE.replace("\n", "\n# 1 2 3 4\n", 1), "not used: the comment in line 2"),
        (BARE.replace("15", "0"), "--no-road 0"),
        (BARE.replace("15", "99999"), "--no-road 99999"),
        (with_totals(FRAME, "Σ").to_csv(), "line 6, column 6 taken as totals"),
        (TSPLIB + "DEPOT_SECTION\n3\n-1", "the depot 3"),
        (TSPLIB + "DEMAND_SECTION\n1 5", "not used: DEMAND_SECTION"),
        ("0,1\n0,0\n1,0\n1,1", "Read 4; line 1 taken as a city: if it is a header, use --header"),
        ("3,2\n2,2\n1,0\n2,0", "Read 4; use --header"),
        ("0,0\n2,0\n2,2\n0,2\n1,1", "Read 5; line 5 taken as a city; use --totals"),
        (lines("{2},{1}", "X,Y\n"), "straight-line; if they are degrees, use --kind"),
        ((FRAME + np.tri(4, k=-1)).to_json(), "outer keys; --transpose"),
        ([{"x": x, "y": x * x, "km": row} for x, row in enumerate(MATRIX)], "column 'km'"),
        (SQUARE, "rounding to whole numbers made some distances 0"),
    ],
    ids=lambda _: "",
)
def test_what_is_left_out_or_assumed_is_said(read, content, said):
    notes = []
    read(content, note=notes.append)
    assert all(part in notes[0] for part in said.split("; "))


def test_options_say_what_the_numbers_mean(read):
    assert exact(read("from,to,km\n" + RING))[1] == 27
    assert exact(read("0,5,0,9\n5,0,6,0\n0,6,0,7\n9,0,7,0", no_road=0))[1] == 27
    assert read(BARE.replace("15", "99999"), no_road=99999).missing.sum() == 2
    assert read({"distances": MATRIX, "durations": TWICE}, measure="durations").matrix[0, 1] == 22
    lopsided = FRAME + np.tri(4, k=-1)
    assert (read(lopsided.to_json(), transpose=True).matrix == lopsided).all(axis=None)


def test_ordinary_data_is_no_header_and_no_total(read):
    assert read("0,0\n3,0\n0,4\n3,4").n == 4  # the last corner is the sum of the others
    assert read("0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0").n == 4
    assert read("x,y\n0,1\n0,0\n1,0\n1,1").n == 4
    assert read_instance(np.loadtxt(io.StringIO(NUMBERED), delimiter=",")).n == 4


def test_frames_of_points_that_pandas_numbered(read):
    frame = pd.DataFrame([[10, 10], [13, 10], [13, 14], [10, 14]])
    for content in (frame.to_json(), frame.to_json(orient="index"), frame.to_string()):
        assert exact(read(content))[1] == 14


def test_cities_with_numbers_for_names(read):
    assert read("   1  2  3\n2 11\n3 15 13\n4 12 16 14").matrix.tolist() == MATRIX  # R's dist
    assert exact(read("mistä,mihin,km\n" + RING))[1] == 27


def test_a_count_may_come_with_a_word(read):
    assert read("3 cities\n0 0\n3 0\n3 4").n == read("n,3\n0,0\n3,0\n3,4").n == 3


def test_an_accent_is_the_same_however_it_is_encoded(read):
    assert read("from,to,km\nCaf\u00e9,b,1\nb,c,2\nc,Cafe\u0301,3").n == 3


def test_too_many_roads_are_refused_before_all_are_read():
    def roads():
        for count, (a, b) in enumerate(permutations(range(501), 2)):
            assert count < 2000
            yield f"c{a}", f"c{b}", a + b, "checked"

    with pytest.raises(InputError, match="at least 501 cities"):
        rows_of(roads())
    assert len(rows_of((a, b, 1) for a in range(4) for b in range(500))) == 2000


def test_displayed_nodes_are_matched_by_their_numbers(read):
    instance = read(TSPLIB + "DISPLAY_DATA_SECTION\n4 4 0\n2 2 0\n1 1 0\n3 3 0")
    assert (instance.names, instance.coordinates[:, 0].tolist()) == (tuple("1234"), [1, 2, 3, 4])


def graph(nodes, roads, directed):
    """What the readers use of a networkx graph."""
    edges = [(a, b, {"weight": length}) for a, b, length in roads]
    return SimpleNamespace(nodes=nodes, edges=lambda data: edges, is_directed=lambda: directed)


def test_dictionaries_and_graphs():
    sparse = {a: {b: d for start, b, d in ROADS if start == a} for a in NAMES[:-1]}
    weighted = {a: {b: {"weight": d} for b, d in row.items()} for a, row in sparse.items()}
    pairs = {(a, b): d for a, b, d in ROADS}
    for source in (
        FRAME.to_dict(),
        sparse,
        weighted,
        pairs,
        ROADS,
        EDGES,
        graph(NAMES, ROADS, False),
    ):
        instance = read_instance(source)
        assert (instance.matrix.tolist(), instance.names) == (MATRIX, NAMES)
    assert read_instance(graph(NAMES, ROADS, True)).missing.sum() == 6
    assert read_instance(graph([*NAMES, "Elz"], ROADS, False)).missing[4].sum() == 4


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("from,to,km\na,b,1\nb,c,2\na,b,3", "line 4: the road .* another distance in line 2"),
        ("from,to,km\na,b,1\nb,c,far\na,c,3", "line 3: 'far' is not a number"),
        ("from,to,km\nUlm,b,1\nb,c,2\nc,ulm,3", "line 4: 'ulm' is also spelt 'Ulm'"),
        (FRAME.map("{} km".format).to_csv().replace("13 km", "13 min"), "line 3: .* another unit"),
        ("from,to,km\na,b,NA\nb,c,2\na,c,3", "line 2: 'NA'"),
        ("a,0\nb,1,0\nc,2,3,0\nFrom an atlas", "line 4: a row of the triangle has no numbers"),
        (FRAME.iloc[[2, 0, 1, 3]].to_csv(header=False), "line 1: its zero is not on the diagonal"),
        ("5\n" + BARE, "line 1: it announces 5 cities, but 4 follow"),
        ("0\n1 0\n2 3 0\n4 5 0\n6 7 8 9 0", "line 4: a ragged row"),
        (str(np.zeros((40, 40))), "left out in printing"),
        ({"type": "LineString", "coordinates": PLACES}, "only GeoJSON's points"),
        ({"durations": MATRIX, "sources": [1, 2], "destinations": [2, 1]}, "sources are not its"),
        (SQUARE + "EDGE_DATA_SECTION\n1 2\n-1", "line 7: EDGE_DATA_SECTION"),
        ("[" * 10**5, "nested too deeply"),
        ("[(" * 10**5, "nested too deeply"),
        ('{"data":' * 900 + "1" + "}" * 900, "nested too deeply|no table"),
        ("from,to,km\n" + "".join(f"{i},{i + 1},1\n" for i in range(600)), "too many"),
        ([{f"k{i}": 1} for i in range(5000)], "too many"),
        ("1," * 10**5, "too many"),
    ],
    ids=lambda _: "",
)
def test_a_fault_gets_its_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def workbook(rows):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def npy(rows):
    file = io.BytesIO()
    np.save(file, np.array([row + [""] * (max(map(len, rows)) - len(row)) for row in rows], str))
    return file.getvalue()


def separated(mark):
    return lambda rows: "\n".join(
        mark.join(f'"{c}"' if " " in str(c) else str(c) for c in row) for row in rows
    )


CONTAINERS = [*map(separated, ",;\t| "), markdown, json.dumps, repr, workbook, npy]


def layouts(names, points, d):
    """Each layout's rows for one instance, whose distances are `d`."""
    n = len(names)
    return {
        "bare matrix": d,
        "labelled matrix": [["city", *names], *([names[a], *d[a]] for a in range(n))],
        "names last": [[*names, "name"], *([*d[a], names[a]] for a in range(n))],
        "lower triangle": [[names[a], *d[a][: a + 1]] for a in range(n)],
        "upper triangle": [d[a][a + 1 :] for a in range(n - 1)],
        "bare points": points,
        "named points": [
            ["y", "name", "x"],
            *([y, a, x] for a, (x, y) in zip(names, points, strict=True)),
        ],
        "paired points": [
            ["name", "x y"],
            *([a, f"({x} {y})"] for a, (x, y) in zip(names, points, strict=True)),
        ],
        **{
            pairs.__name__: [
                ["from", "to", "cost"],
                *([names[a], names[b], d[a][b]] for a, b in pairs(range(n), 2)),
            ]
            for pairs in (combinations, permutations)
        },
    }


@pytest.mark.slow
@settings(max_examples=6)
@given(n=st.integers(4, 9), seed=st.integers(0, 999))
def test_a_random_instance_comes_back_from_every_layout_and_container(read, n, seed):
    points = np.random.default_rng(seed).uniform(-500, 500, (n, 2)).round(2)
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    names = [f"Ort{letter}é" for letter in "abcdefghi"[:n]]
    for layout, rows in layouts(names, points.tolist(), distances.tolist()).items():
        for container in CONTAINERS:
            instance = read(container(rows))
            assert instance.matrix == pytest.approx(distances), (layout, container)
            assert (list(instance.names) == names) == (names[0] in str(rows))


@pytest.mark.slow
@settings(max_examples=300)
@given(
    st.sampled_from(NAMED + UNNAMED + GLOBE),
    st.lists(
        st.tuples(
            st.integers(0, 999), st.integers(0, 9), st.text(",:| \n\"'#-.01e()[]{}", max_size=3)
        ),
        max_size=3,
    ),
)
def test_a_mangled_file_is_read_or_refused(read, mangle, content, edits):
    content = mangle(content, edits)
    with suppress(InputError):
        assert np.isfinite(read(content).matrix).all()


def test_every_module_of_the_layouts_is_listed():
    files = {Path(layout.__file__) for layout in LAYOUTS}
    assert files == set(Path(LAYOUTS[0].__file__).parent.glob("[a-z]*.py"))


def test_the_workflow_reads_a_file_again_when_a_layout_changes():
    known = {Path(file).resolve() for file in sources("vqtsp.tasks.user_instances")}
    assert {Path(layout.__file__).resolve() for layout in LAYOUTS} <= known


@pytest.mark.parametrize(
    "content",
    [
        'x,y\nname,place\nA,"0, 0"\nB,"3, 0"\nC,"3, 4"',
        'name,x,y,gate\n-,m,m,m\nA,0,0,"1, 1"\nB,3,0,"2, 7"\nC,3,4,"5, 2"',
    ],
)
def test_pairs_and_a_line_that_names_the_axes_are_not_ambiguous(read, content):
    instance = read(content)
    assert instance.names == ("A", "B", "C")
    assert instance.matrix.tolist() == [[0, 3, 5], [3, 0, 4], [5, 4, 0]]
