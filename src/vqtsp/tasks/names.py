"""Look up the ansätze and objectives that a configuration names, before any job starts."""

from collections.abc import Collection, Iterator
from typing import Any

from vqtsp.errors import InputError, blaming
from vqtsp.plugins import ANSATZES, builtin_name
from vqtsp.settings.audit import Variant
from vqtsp.settings.base import Section
from vqtsp.settings.config import Config
from vqtsp.settings.tasks import Circuits, Sweep
from vqtsp.settings.training import ObjectiveChoice
from vqtsp.training.objectives.base import make_objective

# Answers for our own families, so that planning does not wait for Torch to load.
LAYERED = dict.fromkeys(["swap", "classical_swap", "grover", "qaoa_onehot", "qaoa_binary"], True)
LAYERED |= dict.fromkeys(["onehot", "bubble", "insertion"], False)
OPTIONS = {"onehot": ["transposed", "reversed_chain"]}
OPTIONS |= {"qaoa_onehot": ["penalty"], "qaoa_binary": ["penalty"]}


def is_layered(ansatz: str) -> bool:
    """Whether the ansatz of this name has a depth to choose."""
    if (ours := builtin_name(ansatz, ANSATZES)) in LAYERED:
        return LAYERED[ours]
    from vqtsp.ansatz.base import find_ansatz

    return find_ansatz(ansatz).layered


def check_names(config: Config, settings: Section, *within: str) -> None:
    """Refuse an unknown name, option or depth in `settings`, and say which setting holds it."""
    for place, section in _sections(settings, *within):
        with blaming(place):
            match section:
                case ObjectiveChoice():
                    make_objective(section)
                case Variant():
                    make_objective(config.training.but(**section.training))
                case Sweep():
                    for ansatz in section.ansatzes:
                        is_layered(ansatz)
                case Circuits():
                    check_depths(section.ansatz, section.depths)


def check_depths(ansatz: str, depths: list[int]) -> None:
    """Refuse depths for an ansatz that has no layers, and the lack of them for one that has."""
    if is_layered(ansatz) and 0 in depths:
        raise InputError(f"{ansatz} needs depths of at least 1")
    if not is_layered(ansatz) and depths != [0]:
        raise InputError(f"{ansatz} takes no depths")


def check_options(ansatz: str, names: Collection[str]) -> None:
    """Refuse `ansatz_options` that the ansatz of this name does not take."""
    if not names:
        return
    if (ours := builtin_name(ansatz, ANSATZES)) not in LAYERED:
        from vqtsp.ansatz.base import find_ansatz, require_options

        require_options(find_ansatz(ansatz), names)
    elif unknown := [name for name in names if name not in OPTIONS.get(ours, [])]:
        known = ", ".join(OPTIONS.get(ours, ["none"]))
        raise InputError(f"ansatz_options: {ansatz} has no option {unknown[0]!r}. It takes {known}")


def _sections(value: Any, *place: object) -> Iterator[tuple[str, Section]]:
    """Every section inside `value`, with its dotted name."""
    if isinstance(value, Section):
        yield ".".join(map(str, place)), value
    if isinstance(value, Section | dict | list):
        for key, inner in enumerate(value) if isinstance(value, list) else dict(value).items():
            yield from _sections(inner, *place, key)
