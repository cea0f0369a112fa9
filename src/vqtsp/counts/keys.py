"""The keys of measured counts, in the spellings that the SDKs give them, as strings of bits."""

import re
import warnings
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import isfinite
from numbers import Integral, Real
from typing import Any, Literal

from vqtsp.errors import InputError

KeyKind = Literal["bits", "integers", "hex"]
BASES = {"bits": 2, "integers": 10, "hex": 16}
PREFIXES: dict[str, KeyKind] = {"0b": "bits", "0x": "hex"}
MOST_BITS = 0.75  # half would agree by chance


def as_bit_strings(
    counts: Mapping[Any, float], data: int, qubits: int, keys: KeyKind | None, width: int | None
) -> dict[int, Counter[str]]:
    """Spell the keys as bits, for each number of bits that they may have.

    That is `data`, or `qubits` if the ancillas were measured too, or more if Qiskit's `measure_all`
    measured all again. `keys` says what the keys are. Without it, they must leave no doubt.
    """
    if not isinstance(counts, Mapping):
        raise InputError(f"counts must map outcomes to numbers, not be a {type(counts).__name__}")
    if keys not in (None, *BASES):
        raise InputError(f"keys must be 'bits', 'integers' or 'hex', not {keys!r}")
    once, twice = sorted({data, qubits}), sorted({2 * data, data + qubits})
    if width not in (None, *once, *twice):
        raise InputError(f"the width must be {' or '.join(map(str, once))} bits, not {width!r}")
    texts, weights = [_text(key) for key in counts], _weights(counts)
    if not keys and all(len(text) in once + twice and not text.strip("01") for text in texts):
        spellings = {max(map(len, texts), default=data): texts}
    else:
        kind = keys or _kind(list(counts), texts, data)
        spellings = _padded(texts, kind, [width]) if width else _padded(texts, kind, once, twice)
    counted = {}
    for own, spelt in spellings.items():
        # Qiskit's `measure_all` writes to the left of a register that it leaves at zero.
        if own > qubits and all(text.endswith("0" * data) for text in spelt):
            own, spelt = own - data, [text[:-data] for text in spelt]
        if own <= qubits or _are_repeated(spelt, data):
            counted[own] = Counter[str]()
            for text, weight in zip(spelt, weights, strict=True):
                counted[own][text] += weight  # type: ignore[assignment]
    if not counted:
        longest = max(texts, key=len)
        raise InputError(
            f"{longest!r:.40} is not a string of {data} bits: is it another circuit's?"
        )
    return counted


def _padded(
    texts: list[str], kind: KeyKind, widths: Sequence[int], wider: Sequence[int] = ()
) -> dict[int, list[str]]:
    """The keys in each of the `widths` that holds them all, or else in the first such `wider`."""
    numbers = [_number(text, kind) for text in texts]
    lengths = [len(text.removeprefix("0b")) for text in texts if kind == "bits"]
    needed = max([0, *lengths, *map(int.bit_length, numbers)])
    fitting = [own for own in widths if own >= needed] or [w for w in wider if w >= needed][:1]
    return {own: [f"{number:0{own}b}" for number in numbers] for own in fitting}


def _weights(counts: Mapping[Any, float]) -> list[float]:
    for key, count in counts.items():
        if isinstance(count, bool) or not isinstance(count, Real) or not isfinite(count):
            raise InputError(f"the count of {key!r:.40} is {count!r:.40}, which is no number")
    if min(counts.values(), default=0) >= 0:
        return list(counts.values())
    total, positive = sum(counts.values()), [max(count, 0) for count in counts.values()]
    if total <= 0:
        raise InputError("the counts add up to 0 or less")
    warnings.warn(
        f"Values below zero, as mitigation gives, add up to {1 - sum(positive) / total:.1%} of the "
        "total. They are taken as zero, and the others are scaled down to keep that total.",
        stacklevel=4,
    )
    return [count * total / sum(positive) for count in positive]


def _are_repeated(texts: list[str], data: int) -> bool:
    """Whether the data qubits were measured twice: then most of their two readings agree."""

    def agreement(spelt: list[str]) -> float:
        pairs = [pair for text in spelt for pair in zip(text[:data], text[data:], strict=False)]
        return sum(first == second for first, second in pairs) / (len(pairs) or 1)

    return max(agreement(texts), agreement([text[::-1] for text in texts])) > MOST_BITS


def _text(key: Any) -> str:
    """A tuple of bits, or its printed form, loses its brackets and commas."""
    text = "".join(map(str, key)) if isinstance(key, tuple) else str(key)
    if re.fullmatch(r"[(\[][01,\s]*[)\]]|\|[01]+[>⟩]", text.strip()):
        return re.sub("[^01]", "", text)
    return re.sub(r"\s", "", text).lower()


def _kind(keys: list[Any], texts: list[str], data: int) -> KeyKind:
    """What keys are that are not all bit strings of the right width."""
    for prefix, kind in PREFIXES.items():
        if all(text.startswith(prefix) for text in texts):
            return kind
    if all(isinstance(key, Integral) for key in keys):
        return "integers"
    not_bits = [key for key, text in zip(keys, texts, strict=True) if re.search("[^01]", text)]
    # Nobody pads a decimal integer with zeros.
    if not_bits and all(re.fullmatch("0|[1-9][0-9]*", text) for text in texts):
        return "integers"
    misfits = [key for key, text in zip(keys, texts, strict=True) if len(text) != data]
    odd = next(iter(not_bits + misfits), "")
    raise InputError(
        f"{odd!r:.40} is not a string of {data} bits. If these are the counts of this circuit, "
        "say what the keys are with --keys (in Python, keys=): 'bits' that have lost their leading "
        "zeros, 'integers' or 'hex'"
    )


def _number(text: str, kind: KeyKind) -> int:
    with suppress(ValueError):
        if (number := int(text, BASES[kind])) >= 0:
            return number
    raise InputError(f"{text!r:.40} does not fit the kind of key '{kind}'")
