"""From a device's raw answer to a distribution."""

import numpy as np
from numpy.typing import NDArray

from vqtsp.errors import BadReading
from vqtsp.nmr.mitigation import clipped
from vqtsp.settings.nmr import QUBITS

# An NMR spectrum gives populations by a fit, so small negative ones are ordinary noise.
MOST_NEGATIVE = -0.1
SUM_TOLERANCE = 0.2
LARGEST_FINITE = 1e300  # JSON's integers can be too large for a float
UNIFORM_BELOW = 1e-9  # the spread of an answer's values


def distribution(raw: object) -> NDArray:
    """Check a job's raw answer, and give its four probabilities.

    A three-qubit device answers with eight values, and its third qubit is summed out.
    """
    if not isinstance(raw, list) or len(raw) not in (2**QUBITS, 2 ** (QUBITS + 1)):
        raise BadReading("the answer is not a list of 4 or 8 values")
    if not all(type(value) in (int, float) and abs(value) < LARGEST_FINITE for value in raw):
        raise BadReading("the answer has a value that is not a finite number")
    values = np.array(raw, dtype=float)
    if values.min() < MOST_NEGATIVE:
        raise BadReading(f"the answer has the negative value {values.min():g}")
    if abs(values.sum() - 1) > SUM_TOLERANCE:
        raise BadReading(f"the answer's values sum to {values.sum():g}")
    if np.ptp(values) < UNIFORM_BELOW:
        raise BadReading("the answer is exactly uniform, which marks a failed measurement")
    return clipped(values.reshape(2**QUBITS, -1).sum(axis=1))
