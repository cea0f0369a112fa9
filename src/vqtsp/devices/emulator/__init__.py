"""An emulated two-qubit device, and the fit of its noise to a recording."""
