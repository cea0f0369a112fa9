"""The paper's statements, from config/claims.yaml."""

from pathlib import Path
from typing import Any, Literal

from vqtsp.project import CONFIG
from vqtsp.settings.base import Section, read_yaml

CLAIMS_FILE = CONFIG / "claims.yaml"


class Claim(Section):
    section: str
    claim: str
    paper: float | str
    rule: str
    where: dict[str, Any] = {}  # noqa: RUF012 (pydantic copies defaults)


class _Ledger(Section):
    version: Literal[1]
    claims: list[Claim]


def load_claims(path: Path = CLAIMS_FILE) -> list[Claim]:
    return _Ledger.parse(read_yaml(path)).claims


def find_claims(rule: str, **where: Any) -> list[Claim]:
    return [c for c in load_claims() if c.rule == rule and where.items() <= c.where.items()]


def quoted(rule: str, **where: Any) -> float:
    """The paper's number for one quantity, or NaN if it gives none."""
    numbers = [c.paper for c in find_claims(rule, **where) if isinstance(c.paper, float)]
    return numbers[0] if numbers else float("nan")
