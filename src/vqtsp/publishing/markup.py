"""From a finding's Markdown to plain data, so that Typst never reads any of it as markup."""

from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token


def blocks(text: str) -> list[dict[str, Any]]:
    """Each paragraph, with how deep in a list it is, and its pieces of text with their emphasis."""
    found, depth = [], 0
    for token in MarkdownIt("zero").enable(["list", "emphasis", "escape"]).parse(text):
        if token.type.startswith("list_item"):
            depth += token.nesting  # which is +1 where it opens, and -1 where it closes
        elif token.type == "inline":
            found.append({"depth": depth, "pieces": _pieces(token.children or [])})
    return found


def _pieces(tokens: list[Token]) -> list[dict[str, Any]]:
    pieces, style = [], {"strong": False, "em": False}
    for token in tokens:
        if token.tag in style:
            style[token.tag] = token.nesting > 0
        elif token.content:
            pieces.append({"text": " ".join(token.content.splitlines())} | style)
    return pieces
