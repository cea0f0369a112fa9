// The supplement: all that a reader needs to check the results by hand. It says what to see and argues nothing, so it suits any configuration.
#import "style.typ": *
#show: page-style.with(
  [Supplement to the replication],
  [The vqtsp contributors \ An independent replication of #the-paper],
)
#set figure(numbering: number => "S" + str(number))

#notice[*What the data are.* #provenance]

#outline(depth: 1, title: none)

= The instances

Row $a$ and column $b$ of a matrix hold the distance from city $a$ to city $b$, counted from 0. Every optimal
tour from city 0 was found by enumeration. Beside each matrix, the edges of the first such tour are added up.
A seed gives its matrix by filling the upper triangle, row by row, from NumPy's `default_rng`.

#let entry(each) = (
  [#each.instance],
  text(size: if each.matrix.len() > 8 { 7.5pt } else { 9pt }, matrix(each.matrix)),
  {
    if each.seed != "" [Seed #each.seed \ ]
    if each.names != () [Cities: #each.names.enumerate().map(((city, name)) => [#city: #name]).join("; ") \ ]
    [Optimal length: *#each.length* \ Optimal tours: #each.tours \ #each.sum]
  },
)

#for (name, entries) in facts.instances {
  show figure: set block(breakable: true)
  show figure.caption: it => block(sticky: true, it)
  set table.cell(breakable: false)
  figure(
    ruled(
      ("instance", "distances", "optimum"),
      entries.map(entry),
      widths: (auto, auto, 1fr),
      size: 9pt,
      lines: true,
    ),
    caption: [#facts.tables.at(name).caption #made-by("supplementary/" + name)],
    kind: table,
  )
}

= The paper's figures, from our runs

Look for success that rises with depth, and for the gap between the two circuits.

#plot("fig2_depth", placement: none)
#plot("fig3_comparison", placement: none)

#if has("nmr_experiment") [
  = The NMR experiment

  Look for the distance between each line and the noise-free one, and for how far the seeds scatter.

  #for each in facts.nmr_instances [
    #grid(
      columns: (auto, 1fr), gutter: 1.5em, align: horizon,
      matrix(each.matrix, name: $D =$),
      [The five-city instance has the optimal length *#each.length*, on the tours #each.tours. \ #each.sum],
    )
  ]

  #data("nmr_setup", where: (setting: name => name != "distance matrix"))

  #figure(
    {
      set text(size: 8pt)
      grid(
        columns: (1fr,) * 3, row-gutter: 1.2em,
        ..facts.calibrations.map(each => stack(spacing: 0.4em, [#each.label.map(printed).join(", ")], matrix(each.matrix))),
      )
    },
    caption: [#facts.tables.nmr_calibration.caption A row is a prepared state and a column a reading, in
      the order 00, 01, 10, 11. #made-by("supplementary/nmr_calibration")],
    kind: table,
  )

  #for (path, item) in facts.items {
    if item.notebook == "nmr_experiment" and path.starts-with("figures/") and "circuit" not in path {
      plot(path.trim("figures/", at: start), placement: none)
    }
  }
  #data(
    "table_2", long: true,
    keep: ("device", "processing", "data", "start", "loss", "paper loss", "P", "P range", "true P", "paper P"),
    caption: [The final loss and target probability P. An emulated row has medians over seeds, the range that holds 95% of
      them, and the probability that the emulator truly held. Its raw P agrees with the paper by construction, and a warm start
      uses the known optimum. The paper's losses belong to another instance. Compare the paper's Table 2.],
  )
  #data("nmr_rankings", long: true, size: 8pt)
  #data("nmr_random_starts")
  #data("nmr_real_mitigation")

  == A start that does not know the answer

  This goes beyond the paper. Our optimiser `annealed` takes the same two probes in an iteration as SPSA, but
  gives each subsystem its own estimate of the gradient, anneals the penalty, and splits its jobs among several
  starts.

  #data("nmr_cold_start")
]

= The circuits

The last column says on how many built circuits each of the paper's formulas gives the right count.

#data("table_1")
#plot("circuit_swap", width: 70%, placement: none)
#plot("circuit_onehot", width: 80%, placement: none)

#if has("claims") [
  = The verdicts

  Set the paper's value beside our range, from low to high.

  #data("verdict_counts")
  #data("main_claims", size: 8pt, widths: (1.7fr, 1fr, 1.3fr, 1.1fr, 0.9fr))

  #data(
    "claims",
    keep: (
      claim: "claim", section: "section", paper: "paper", ours: "ours", low: "low", high: "high",
      tail_probability: "tail", verdict: "verdict", setting: "setting",
    ),
    caption: [A verdict on each statement of the paper. Rates are in percent. “Ours” is from the sweep's own instances, and decides
      nothing. Low and high bound 95% of our replications under the row's setting. For a direction, the tail is the share in
      which it holds. The file `claims.md` gives the reason for each verdict.],
    widths: (3.2fr, auto, 1.6fr, 0.9fr, auto, auto, auto, 1.6fr, 1.6fr),
    size: 7.5pt,
    lines: true,
    long: true,
  )

  = The settings that the paper leaves open

  These say how the default rate is chosen, which settings fit, and how far each choice moves a result.

  #data("learning_rate")
  #data("joint_tests", widths: (auto, 1.1fr, auto, auto, auto, 1.4fr, auto, auto), size: 8pt)
  #plot("claims", width: 90%, placement: none)
  #data("readings", size: 8pt)
  #plot("multiverse_effects", width: 90%, placement: none)
  #data("sensitivity", widths: (auto,) + (1fr,) * (facts.tables.sensitivity.rows.first().len() - 1), size: 8pt)

  = The test of the verdicts

  A sharp test would pass most true papers, and few invented ones.

  #data("judge", widths: (auto, 1fr, auto, 0.5fr, 0.5fr), size: 8pt)
  #data("judge_power", long: true)
  #data("judge_second_pool", long: true)

  = Why the numbers are what they are

  Look for a rank that stops at the bound, for a lead over the coins that is gone at seven cities, for success against the gap, and for dots near the diagonal.

  #data("dimension")
  #data("coin_tosses")
  #plot("causes", placement: none)
  #data("gaps")
  #data("descent")

  = Where the lead comes from

  Compare each one-hot point with the swap ansatz's curve at the same budget.

  #plot("lead", width: 88%, placement: none)

  #data(
    "lead", long: true, size: 7.5pt,
    keep: (
      n: "n", rival: "rival", comparison: "comparison", L: "L", "success, %": "swap, %", "rival's success, %": "rival, %",
      "lead, points": "lead", low: "low", high: "high",
    ),
    caption: [The swap ansatz's success against one-hot's and the classical sampler's, each in its default set-up and in its best,
      which was tried after seeing results (post hoc). The lead is in points, and low and high bound its 95% interval.],
  )

  = What the device results imply

  A line through a device's three final values hints at the unpublished optimum. Three points cannot establish it.

  #data("table_2_inference", long: true, size: 8pt)
]
