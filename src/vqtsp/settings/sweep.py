"""The paper's simulation protocol."""

from typing import Annotated

from pydantic import AfterValidator, Field

from vqtsp.problem.instance import MIN_CITIES
from vqtsp.problem.tours import MAX_ENUMERATED_CITIES
from vqtsp.settings.base import Count, Distinct, Section
from vqtsp.settings.instances import Weights
from vqtsp.settings.reading import InstanceFile

# Answers for our own families, so that reading a configuration does not load Torch.
LAYERED = {"swap": True, "onehot": False}


def is_layered(ansatz: str) -> bool:
    if ansatz in LAYERED:
        return LAYERED[ansatz]
    from vqtsp.ansatz.base import find_ansatz

    return find_ansatz(ansatz).layered


def _exists(ansatz: str) -> str:
    is_layered(ansatz)
    return ansatz


AnsatzName = Annotated[str, AfterValidator(_exists)]
Size = Annotated[int, Field(ge=MIN_CITIES, le=MAX_ENUMERATED_CITIES)]


class Instances(Section):
    sizes: Distinct[Size]
    count: Count
    weights: Weights
    files: list[InstanceFile]


class Sweep(Section):
    ansatzes: Distinct[AnsatzName]
    starts: Count
    max_depth: Count

    def depths(self, ansatz: str, n: int) -> range:
        return range(n - 1, self.max_depth + 1) if is_layered(ansatz) else range(1)
