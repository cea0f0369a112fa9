import pytest

from vqtsp.errors import InputError
from vqtsp.files import atomic, require_writable


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("old")
    with pytest.raises(RuntimeError), atomic(path) as scratch:
        scratch.write_text("half")
        raise RuntimeError
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("table.csv", "old")]


@pytest.mark.parametrize("parent", ["file", "dangling"])
def test_an_output_without_a_folder_is_refused_before_the_work(tmp_path, parent):
    (tmp_path / "file").touch()
    (tmp_path / "dangling").symlink_to(tmp_path / "gone")
    require_writable([tmp_path / "new/folder/out.json"], keep=tmp_path / "file")
    with pytest.raises(InputError, match=f"cannot write to .*{parent}"):
        require_writable([tmp_path / parent / "out.json"], keep=tmp_path / "file")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["dangling", "file"]
