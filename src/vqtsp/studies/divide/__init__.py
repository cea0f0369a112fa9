"""How far does `vqtsp solve --method divide` go? The paper's own loop is in vqtsp.nmr."""
