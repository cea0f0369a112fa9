"""Textbook QAOA on the binary registers' Hamiltonian (Eq. 11)."""

from vqtsp.ansatz.qaoa import Qaoa
from vqtsp.encoding.binary import BinaryEncoding


class BinaryQaoa(Qaoa):
    encoding_type = BinaryEncoding
