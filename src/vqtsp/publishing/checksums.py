"""A checksum of a text file that can also say which line was changed, if only one was.

With h the hash of line number k, it holds the sums of h and of k·h. Changing one line adds some d
to the first sum and k·d to the second, so their quotient is k. It guards against slips, and not
against a forger, who could write it anew: only training again does that.
"""

import hashlib
from pathlib import Path

from vqtsp.settings.base import Section, Whole

PRIME = 2**53 - 111  # the largest that every reader of JSON keeps exact


class Checksum(Section):
    lines: Whole
    plain: Whole
    weighted: Whole

    @classmethod
    def of(cls, path: Path) -> "Checksum":
        """Line ends do not count, since git may change them."""
        lines = path.read_bytes().splitlines()
        hashes = [int.from_bytes(hashlib.blake2b(line, digest_size=8).digest()) for line in lines]
        weighted = sum(number * each for number, each in enumerate(hashes, start=1))
        return cls(lines=len(lines), plain=sum(hashes) % PRIME, weighted=weighted % PRIME)

    def fault_in(self, path: Path) -> str | None:
        """How the file departs from this checksum, as text that continues its name."""
        if not path.is_file():
            return ": the file is missing"
        found = self.of(path)
        if found == self:
            return None
        if found.lines != self.lines:
            return f": it has {found.lines} lines, and was written with {self.lines}"
        if change := (found.plain - self.plain) % PRIME:
            line = (found.weighted - self.weighted) * pow(change, -1, PRIME) % PRIME
            if 1 <= line <= self.lines:
                place = f"line {line}" if path.suffix != ".csv" else f"row {line - 1}"
                return f", {place.replace('row 0', 'header')}: changed since it was written"
        return ": several lines were changed since it was written"
