# What each notebook publishes, under which target. Its rule render_NAME says what it reads.
# A study lists its own items, in ext_NAME.yaml.
# `settings` names those behind its data, beyond its target's in workflow/catalogue.py.
# A path without a suffix stands for PDF and PNG, or for CSV, Markdown and LaTeX.
# An item with `each` is repeated for each size of the sweep, or for each NMR device.
# In `original`, it names the data without which the item is left out.
- name: instances
  target: simulation
  items:
    - each: size
      path: supplementary/table_s{table}
      paper: Table S{table}
      verdict: "not checkable: the paper's are not public"
      caption: The instances of {n} cities, with any seeds and every optimal tour.

- name: encoding
  target: simulation
  items:
    - path: figures/spectrum
      paper: Section 2.2
      caption: The energy of every bit string of four cities, with a safe penalty and with one too small.
    - path: figures/encoding_costs
      paper: Sections 2.1 and 2.2
      caption: The qubits and Pauli terms of each encoding, against the number of cities.
    - path: supplementary/encoding_costs
      caption: Those counts, with the most qubits that a term acts on.

- name: depth
  target: simulation
  settings: [training, sweep]
  items:
    - path: figures/fig2_depth
      paper: Fig. 2
      verdict: reproduced, by a weak test
      caption: >-
        Success against depth. Lines are means over the instances, and bands their range.
        Under the paper's protocol, stars and triangles are the values that it quotes, for its own instances.
    - path: supplementary/success_by_depth.csv
      paper: Points of Fig. 2
      caption: Mean, least and greatest success over the instances, and mean P(optimal), at each depth.
    - path: supplementary/success_rates.csv
      paper: Data of Figs. 2 and 3
      caption: Successes, mean P(optimal) and the mean probability of any tour, for each ansatz, size, depth and instance.

- name: comparison
  target: simulation
  settings: [training, sweep, audit.multiverse]
  items:
    - path: figures/fig3_comparison
      paper: Fig. 3
      verdict: swap reproduced; one-hot reproduced with another setting, and its best instance inconclusive
      caption: >-
        Each ansatz at its best depth. Bars are means over the instances, and whiskers their range,
        and dots single instances. A green bar spans one-hot's means under its other wirings and starts, which are post hoc.
        Under the paper's protocol, a second panel has its values, with whiskers as far as it quotes.
    - path: supplementary/headline
      paper: Section 3.3
      caption: Our success rates beside the paper's.

- name: resources
  target: simulation
  items:
    - path: supplementary/table_1
      paper: Table 1
      verdict: swap reproduced; one-hot by construction
      caption: The paper's resource formulas, and counts from the built circuits.
    - path: figures/circuit_swap
      paper: Eqs. 12 to 15
      caption: The register-swap circuit for four cities and two layers.
    - path: figures/circuit_onehot
      paper: Section 3.3
      caption: Our one-hot circuit for four cities. It equals the one that SpinQit ships, with the qubits renumbered.

- name: nmr_experiment
  target: nmr
  items:
    - path: figures/fig1_local_circuit
      paper: Fig. 1
      verdict: its four subsystems reproduced
      caption: The two-qubit circuit of each subsystem.
    - each: device
      path: figures/{figure}
      paper: "{paper}"
      verdict: "not checkable: ours is emulated"
      caption: >-
        Trajectories for {title}, emulated unless the title says device data. Emulated lines are
        medians over seeds, and bands hold 95% of them. The last panel has the final measurements.
    - path: supplementary/table_2
      paper: Table 2
      verdict: "not checkable: ours is emulated"
      caption: Final loss and target probability beside the paper's. Emulated rows say so.
    - path: supplementary/nmr_setup
      paper: Section 3.1
      caption: The five-city instance with its optimum, the partition, the penalties and the gains.
    - path: supplementary/nmr_calibration
      paper: Section 3.1
      caption: The readout calibration before each trajectory. Emulated rows say so.
    - path: supplementary/nmr_rankings
      paper: Section 3.4
      caption: Emulated. How often chance gives each ranking of the mitigations, and the paper's values.
    - path: supplementary/nmr_bands.csv
      paper: Data of Figs. 4 and 5
      caption: Emulated. The median and the band over seeds, at every point.
    - path: supplementary/nmr_trajectories.csv
      caption: Every point of one recorded trajectory for each mitigation. Emulated rows say so.

- name: nmr_checks
  target: nmr
  items:
    - path: figures/nmr_random_starts
      caption: Emulated. How often a random start ends on the optimum, against the penalty.
    - path: supplementary/nmr_random_starts
      caption: Emulated. The outcomes of random starts, with 95% intervals.
    - path: supplementary/nmr_real_mitigation
      caption: >-
        Both mitigations on real Triangulum jobs, from the GitHub repository
        afalco/gr-triangulum-verification.

- name: nmr_cold_start
  target: nmr
  items:
    - path: supplementary/nmr_cold_start
      caption: Emulated. From random angles, the annealed optimiser against SPSA and random tours.

- name: claims
  target: audit
  settings: [nmr]
  items:
    - path: supplementary/main_claims
      paper: Its main claims
      caption: The verdicts on the paper's few main claims.
    - path: supplementary/verdict_counts
      caption: How many distinct claims of each kind got each verdict.
    - path: supplementary/claims
      paper: Every statement
      caption: A computed verdict on each statement of the paper.
    - path: figures/claims
      paper: Sections 3.2 and 3.3
      caption: >-
        The paper's numbers on our replications, each a set of ten instances, under the setting that the
        ledger names. A star beyond the whiskers would be unusual.
    - path: supplementary/claim_distributions.csv
      caption: The share of those replications at each whole point, for each statistical claim.
    - path: supplementary/pool_rates.csv
      caption: The pool of instances from which those sets are drawn.
    - path: supplementary/convention_rates.csv
      caption: The one-hot ansatz on that pool, under conventions that were tried after seeing the paper.

- name: multiverse
  target: audit
  items:
    - path: supplementary/joint_tests
      paper: Sections 3.2 and 3.3
      caption: The paper's means for each ansatz, tested together. They fit if p is at least 0.05.
    - path: figures/multiverse
      caption: >-
        Each of the paper's means (stars), against the range of our replications with our default settings.
        Grey ticks are our medians under each of the settings that the paper leaves open.
    - path: supplementary/readings
      paper: Section 3.3
      caption: The wirings and starts of the one-hot circuit, ranked by how likely they make the paper's numbers.
    - path: supplementary/learning_rate
      caption: The rule that chooses our default learning rate, on instances of its own.
    - path: figures/multiverse_effects
      caption: By how many points each choice moves each mean. Dark columns are the choices that matter.
    - path: supplementary/multiverse.csv
      caption: Each setting's joint tests, and its median for each of the paper's means.

- name: judge
  target: audit
  items:
    - path: supplementary/judge
      caption: How weak the test of the means is. Most true papers should pass it, and few invented ones.
    - path: supplementary/judge_power
      caption: For each of the paper's means, the smallest error, in points, that would have changed its verdict.
    - path: supplementary/judge_second_pool
      caption: The joint tests again, on a fresh pool of instances.
    - path: supplementary/second_pool_rates.csv
      caption: The fresh pool.

- name: law
  target: audit
  items:
    - path: figures/overview
      paper: Sections 3.2 and 3.3
      caption: >-
        Success against depth, with 95% intervals, beside the paper's means and a control that tosses coins. The
        one-hot rival has no depth. Its band spans the set-ups that we tried, on other instances.
    - path: figures/depth_law
      paper: Section 3.2
      caption: >-
        The swap ansatz against its number of angles, over the dimension D of its states. Bands are 95% intervals. The
        dotted control tosses coins for the same swaps. Each rate is tuned on other instances.
    - path: supplementary/depth_law.csv
      caption: The swap ansatz's numbers in that figure, as fractions.
    - path: supplementary/depth_law_control.csv
      caption: The control's.
    - path: supplementary/coin_tosses
      caption: The swap ansatz's paired lead over that control, within the paper's depths.
    - path: supplementary/dimension
      caption: The bound D, beside the rank that we measured.
    - path: figures/causes
      caption: >-
        (a) Each angle adds a dimension, up to D. (b) The swap ansatz fails where the next best tour is nearly as short.
        (c) A classical descent predicts the one-hot ansatz. Dots are instances of the pool's largest size.
    - path: supplementary/gaps
      caption: The swap ansatz's success, by the gap from the best tour to the next.
    - path: supplementary/descent
      caption: How well a classical descent predicts the one-hot ansatz, for each wiring.

- name: lead
  target: audit
  items:
    - path: figures/lead
      paper: Section 3.3
      caption: >-
        Mean success, with 95% intervals. Left and middle: the swap ansatz and one-hot, against what
        they spend. Right: the swap ansatz, and a classical sampler that makes the same swaps by
        tossing coins. A set-up that is post hoc was tried after seeing results.
    - path: supplementary/lead
      caption: The swap ansatz's paired lead over one-hot at equal budgets, and over that classical control.
    - path: supplementary/lead_rates.csv
      caption: The successes on each instance behind those leads, with each circuit's angles and lean CX gates.

- name: sensitivity
  target: audit
  items:
    - path: figures/sensitivity
      caption: >-
        How mean success moves with each choice that the paper leaves open. A choice that is post
        hoc was tried after seeing the paper's numbers, and the default stays.
    - path: supplementary/sensitivity
      caption: Mean success under each of those choices.
    - path: figures/p_optimal
      caption: P(optimal) beside the success rate, at every depth.

- name: table_2_inference
  target: audit
  items:
    - path: supplementary/table_2_inference
      paper: Table 2
      caption: Inference only. What the paper's final losses and probabilities suggest about its optimum and its penalty.

- name: original
  target: original
  items:
    - each: anything of theirs
      path: supplementary/original_summary
      caption: How much of the data of {whose} can be checked, and how much differs.
    - each: their matrices
      path: supplementary/original_optima
      paper: Tables S1 to S3
      caption: The optima stated by {whose}, beside ours.
    - each: their simulations
      path: supplementary/original_claims
      paper: Sections 3.2 and 3.3
      caption: The paper's numbers, against the scatter of the starts on the matrices of {whose}.
    - each: their simulations
      path: figures/original/fig2_depth
      paper: Fig. 2
      caption: Success against depth, on the instances of {whose}. The title says whose runs these are.
    - each: their simulations
      path: figures/original/fig3_comparison
      paper: Fig. 3
      caption: Each ansatz at its best depth, on the instances of {whose}. The title says whose runs these are.
    - each: their simulations
      path: supplementary/original.csv
      caption: For each circuit and instance, the rate of {whose} beside ours, with a verdict.
    - each: both sides' rates
      path: supplementary/original_pooled
      caption: The rates of {whose} and ours, added up over instances and depths.
    - each: both sides' rates
      path: figures/original/rates
      caption: The rates of {whose} against ours. Points lie about the diagonal if the two agree.
    - each: their device
      path: figures/original/{figure}
      paper: "{paper}"
      caption: Trajectories on {title}, from the data of {whose}.
    - each: their trajectories
      path: supplementary/original_table_2
      paper: Table 2
      caption: The final loss and target probability in the data of {whose}, beside the paper's.
