"""The paper's statements, from config/claims.yaml."""

from functools import cache
from typing import Any, Literal

from vqtsp.project import CONFIG
from vqtsp.settings.base import Section, read_yaml

CLAIMS_FILE = CONFIG / "claims.yaml"
STATISTICS = ("success", "lead", "gain")  # the rules that are judged by the pool


class Claim(Section):
    """One statement of the paper.

    `paper` is its number, bound or formula. `rule` names the function that judges it, and `where`
    holds that rule's arguments, such as the ansatz and the number of cities. A `main` claim has a
    short title, and leads the summaries. One that `repeats` another's number names that claim.
    """

    section: str
    claim: str
    paper: float | str
    rule: str
    where: dict[str, Any] = {}  # noqa: RUF012 (pydantic copies defaults)
    main: str = ""
    repeats: str = ""
    by_construction: bool = False

    @property
    def kind(self) -> str:
        """Whether it is "statistical", "exact" or about a "device"."""
        if self.rule.startswith("device_"):
            return "device"
        if self.rule in STATISTICS:
            return "statistical"
        return self.where.get("kind", "exact")

    @property
    def is_direction(self) -> bool:
        """Whether it gives a bound such as "> 0" in place of a number."""
        return str(self.paper).startswith(">")

    @property
    def bound(self) -> float:
        """The number in a direction such as "> 0"."""
        return float(str(self.paper).removeprefix(">"))

    @property
    def ranking(self) -> list[str]:
        """The names in an order such as "ibu > raw"."""
        return str(self.paper).split(" > ")


class PapersProtocol(Section):
    """The settings that the paper states. A run with other ones cannot judge it."""

    instances: int
    starts: int
    lowest_weight: float
    highest_weight: float
    spsa_iterations: int
    shots: int
    deepest: int


class _ClaimsFile(Section):
    version: Literal[1]
    protocol: PapersProtocol
    claims: list[Claim]
    briefs: dict[str, str]


@cache
def _claims_file() -> _ClaimsFile:
    return _ClaimsFile.parse(read_yaml(CLAIMS_FILE))


def load_claims() -> list[Claim]:
    return list(_claims_file().claims)


def in_brief(claim: Claim) -> str:
    """What the paper says where it makes the claim, in our words."""
    briefs = _claims_file().briefs
    return briefs.get(claim.rule) or briefs[claim.section]


def papers_protocol() -> PapersProtocol:
    return _claims_file().protocol


def find_claims(rule: str, **where: Any) -> list[Claim]:
    """Give the claims under this rule whose `where` includes the given values."""
    return [c for c in load_claims() if c.rule == rule and where.items() <= c.where.items()]


def quoted(rule: str, **where: Any) -> float:
    """Give the paper's number for one quantity, or NaN if it has none."""
    numbers = (c.paper for c in find_claims(rule, **where) if isinstance(c.paper, float))
    return next(numbers, float("nan"))
