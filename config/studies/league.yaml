extensions:
  league:
    count: 30
    tuning_count: 24
    tuning_starts: 8
    largest_tuned: 8  # a larger size would take this one's settings
    trials: 14  # of settings, for each ansatz, size and depth
    steps: 500
    longer: 3  # each tuned circuit is also trained for so many times the steps
    settings:  # for an entrant without its own
      - {learning_rate: 0.1, start: uniform}
      - {learning_rate: 0.3, start: uniform, schedule: cosine}
      - {learning_rate: 0.1, start: near_even}
      - {learning_rate: 0.3, start: near_even, schedule: cosine}
      - {learning_rate: 0.03, start: near_even}
      - {learning_rate: 0.6, start: near_even, schedule: cosine}
      - {learning_rate: 0.1, start: near_zero}
      - {learning_rate: 0.1, start: w_chain}
      - {learning_rate: 0.1, start: even}  # Schwiering and others start with every angle at π/4
      - {learning_rate: 0.03, start: even}
      - {learning_rate: 0.3, start: even, schedule: cosine}
      - {learning_rate: 0.6, start: even, schedule: cosine}
      - {learning_rate: 1.0, start: near_even, schedule: cosine}
      - {learning_rate: 0.6, start: uniform, schedule: cosine}
    entrants:
      swap:
        sizes: [4, 5, 6, 7, 8]
        depths: [3, 10, 30]
        settings:
          - {learning_rate: 0.1, start: uniform, rotate_first: true}
          - {learning_rate: 0.3, start: uniform, schedule: cosine, rotate_first: true}
          - {learning_rate: 0.1, start: near_even}
          - {learning_rate: 0.3, start: near_even, schedule: cosine}
          - {learning_rate: 0.03, start: near_even, rotate_first: true}
          - {learning_rate: 0.1, start: near_zero}
          - {learning_rate: 0.1, start: even}
          - {learning_rate: 0.03, start: near_even}
          - {learning_rate: 0.1, start: near_even, rotate_first: true}
          - {learning_rate: 0.3, start: near_even, schedule: cosine, rotate_first: true}
          - {learning_rate: 0.6, start: near_even, schedule: cosine}
          - {learning_rate: 0.6, start: uniform, schedule: cosine}
          - {learning_rate: 0.03, start: near_zero}
          - {learning_rate: 0.1, start: near_zero, schedule: cosine, rotate_first: true}
      onehot:
        sizes: [4, 5, 6, 7, 8]
        settings:
          - {learning_rate: 0.1, start: uniform}
          - {learning_rate: 0.1, start: near_even}
          - {learning_rate: 0.1, start: w_chain}
          - {learning_rate: 0.1, start: w_chain, ansatz_options: {transposed: true}}
          - {learning_rate: 0.1, start: w_chain, ansatz_options: {reversed_chain: true}}
          - {learning_rate: 0.1, start: uniform, ansatz_options: &both {transposed: true, reversed_chain: true}}
          - {learning_rate: 0.1, start: w_chain, ansatz_options: *both}
          - {learning_rate: 0.3, start: near_even, schedule: cosine, ansatz_options: *both}
          - {learning_rate: 0.1, start: even}
          - {learning_rate: 0.1, start: even, ansatz_options: *both}
          - {learning_rate: 0.1, start: near_even, ansatz_options: *both}
          - {learning_rate: 0.03, start: w_chain, ansatz_options: *both}
          - {learning_rate: 0.3, start: w_chain, schedule: cosine, ansatz_options: *both}
          - {learning_rate: 0.6, start: near_even, schedule: cosine, ansatz_options: *both}
      classical_swap: {sizes: [4, 5, 6, 7, 8], depths: [3, 10, 30]}  # the control: coin tosses
      bubble: {sizes: [4, 5, 6, 7, 8]}
      insertion: {sizes: [4, 5, 6, 7, 8]}
      grover:
        sizes: [4, 5, 6, 7, 8]
        depths: [2, 6, 18]
        settings:
          - {learning_rate: 0.03, start: ramp}
          - {learning_rate: 0.1, start: ramp}
          - {learning_rate: 0.03, start: steep_ramp}
          - {learning_rate: 0.1, start: steep_ramp}
          - {learning_rate: 0.3, start: steep_ramp, schedule: cosine}
          - {learning_rate: 0.3, start: near_zero, schedule: cosine}
          - {learning_rate: 0.01, start: steep_ramp}
          - {learning_rate: 0.1, start: steep_ramp, schedule: cosine}
          - {learning_rate: 0.1, start: ramp, schedule: cosine}
          - {learning_rate: 0.3, start: ramp, schedule: cosine}
          - {learning_rate: 0.6, start: ramp, schedule: cosine}
          - {learning_rate: 0.1, start: uniform}
          - {learning_rate: 0.01, start: ramp}
          - {learning_rate: 0.03, start: near_zero}
      qaoa_onehot:  # six cities have 25 qubits, and would take half a day
        sizes: [4, 5]
        depths: [2, 6, 18]
        starts: 1  # a run is dear, and ramps vary little
        tuning_starts: 2
        economy: {size: 5, steps: 120, tuning_count: 6}  # 16 qubits
        settings: &qaoa  # the penalty is in longest edges
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 0.5}}
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 1}}
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 1.5}}
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 2}}
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 3.5}}
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 7}}
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 20}}
          - {learning_rate: 0.1, start: ramp, schedule: cosine, ansatz_options: {penalty: 1.3}}
          - {learning_rate: 0.1, start: ramp, schedule: cosine, ansatz_options: {penalty: 2.6}}
          - {learning_rate: 0.1, start: ramp, schedule: cosine, ansatz_options: {penalty: 7}}
          - {learning_rate: 0.03, start: steep_ramp, ansatz_options: {penalty: 2}}
          - {learning_rate: 0.1, start: uniform, ansatz_options: {penalty: 2}}  # as Glos and others
          - {learning_rate: 0.01, start: ramp, ansatz_options: {penalty: 3.5}}
          - {learning_rate: 0.3, start: ramp, schedule: cosine, ansatz_options: {penalty: 2}}
      qaoa_binary:
        sizes: [4, 5, 6, 7, 8]
        depths: [2, 6, 18]
        deepest: {8: 6}  # 18 layers on 21 qubits would double the study's time
        starts: 1
        tuning_starts: 2
        economy: {size: 6, steps: 120, tuning_count: 6}  # 15 qubits
        settings: *qaoa
