from vqtsp.paper import instance_tables


def test_an_instance_is_added_up_along_its_first_tour():
    written = instance_tables.written_out("[[0, 1, 2], [4, 0, 3], [5, 6, 0]]", "9", "[[0, 1, 2]]")
    assert (written.sum, written.tours) == ("0 → 1 → 2 → 0: 1 + 3 + 5 = 9", "0–1–2")
    thirds = instance_tables.written_out(str([[1 / 3] * 3] * 3), "1", str([[0, 2, 1]] * 30))
    assert thirds.sum.endswith("0.333333 + 0.333333 + 0.333333 ≈ 1")
    assert thirds.tours.endswith("0–2–1, and 6 more")
