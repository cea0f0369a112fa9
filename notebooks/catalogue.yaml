# Each notebook becomes the rule render_NAME, under its target. `reads` is under results/.
# A path without a suffix stands for PDF and PNG, or for CSV, Markdown and LaTeX.
- name: instances
  target: simulation
  reads: ["instances/n{n}.csv"]
  items:
    - path: supplementary/table_s{table}
      paper: Table S{table}
      caption: Our instances of {n} cities, with their seeds and every optimal tour.

- name: depth
  target: simulation
  reads: [sweep/rates.csv, sweep/runs.csv, sweep/angles.npz]
  items:
    - path: figures/fig2_depth
      paper: Fig. 2
      caption: >-
        Success against depth. Lines are means over the instances, and bands their range.
        Stars and triangles are the values that the paper quotes.
    - path: supplementary/success_rates.csv
      paper: Data of Figs. 2 and 3
      caption: Successes and mean P(optimal) for each ansatz, size, depth and instance.

- name: comparison
  target: simulation
  reads: [sweep/rates.csv]
  items:
    - path: figures/fig3_comparison
      paper: Fig. 3
      caption: >-
        Each ansatz at its best depth. Bars are means over the instances, and whiskers their range.
        Stars and triangles are the values that the paper quotes.
    - path: supplementary/headline
      paper: Section 3.3
      caption: Our success rates beside the paper's.

- name: resources
  target: simulation
  reads: [resources.csv]
  items:
    - path: supplementary/table_1
      paper: Table 1
      caption: The paper's resource formulas, and counts from the built circuits.
    - path: figures/circuit_swap
      paper: Eqs. 12 to 15
      caption: The register-swap circuit for four cities and two layers.
    - path: figures/circuit_onehot
      paper: Section 3.3
      caption: Our reconstruction of the one-hot circuit, for four cities.
