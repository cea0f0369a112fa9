"""Textbook QAOA on the one-hot QUBO (Eq. 4), with city 0 fixed."""

from vqtsp.ansatz.qaoa import Qaoa
from vqtsp.encoding.onehot import OneHotEncoding


class OneHotQaoa(Qaoa):
    encoding_type = OneHotEncoding
