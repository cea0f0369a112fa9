import json

import pytest

from vqtsp import read_instance


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "cities"

    def read(content, **options):
        if isinstance(content, dict | list):
            content = json.dumps(content)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_instance(path, **options)

    return read


@pytest.fixture(scope="session")
def mangle():
    def mangle(content, edits):
        """Each edit removes some of the text or bytes at a place, and inserts text there."""
        for place, removed, inserted in edits:
            place %= len(content) + 1
            piece = inserted.encode() if isinstance(content, bytes) else inserted
            content = content[:place] + piece + content[place + removed :]
        return content

    return mangle
