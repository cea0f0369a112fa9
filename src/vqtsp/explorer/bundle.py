"""Put the content, our script and the chart library into one file."""

import html
import json
import re
from pathlib import Path
from string import Template
from typing import Any

PAGE = Path(__file__).with_name("page")
# Each module follows those that it imports.
MODULES = ["data", "elements", "charts", "sweep", "multiverse", "nmr", "law", "claims", "main"]
VEGA_LITE = "6.4"  # licences.txt has the notices of the packages in this bundle
# These are removed: a browser loads no module from a file, so ours share one scope.
IMPORTS = re.compile(r"(?ms)^import .*?;\n|^export ")


def bundled(content: dict[str, Any]) -> str:
    """The page as HTML. The same content gives the same text."""
    import vl_convert  # it starts threads, so a process that will be forked must not load it

    # With no "<" in it, no text of a user's can end the script element that holds it.
    data = json.dumps(content, separators=(",", ":")).replace("<", r"\u003c")
    return Template(_text("page.html")).substitute(
        style=_text("style.css"),
        content=data,
        licences=html.escape(_text("licences.txt")),
        library=vl_convert.javascript_bundle(vl_version=VEGA_LITE),  # type: ignore[call-arg]
        script="\n".join(IMPORTS.sub("", _text(f"{name}.js")) for name in MODULES),
    )


def _text(name: str) -> str:
    return (PAGE / name).read_text("utf-8")
