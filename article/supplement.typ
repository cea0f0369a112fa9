// The supplement: all that a reader needs to check the article by hand.
#import "style.typ": *
#show: page-style.with(
  [Supplement to the replication],
  [The vqtsp contributors \ An independent replication of #the-paper],
)
#set figure(numbering: number => "S" + str(number))

#notice[*What the data are.* #facts.prose.instances #facts.prose.nmr_origin #facts.prose.cannot_judge]

#outline(depth: 1)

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

#if has("nmr_experiment") [
  = The NMR experiment

  #for each in facts.nmr_instances [
    #grid(
      columns: (auto, 1fr), gutter: 1.5em, align: horizon,
      matrix(each.matrix, name: $D =$),
      [The five-city instance has the optimal length *#each.length*, on the tours #each.tours. \ #each.sum],
    )
  ]

  #data("nmr_setup", where: row => row.setting != "distance matrix")

  #figure(
    {
      set text(size: 8pt)
      grid(
        columns: (1fr,) * 3, row-gutter: 1.2em,
        ..facts.calibrations.map(each => stack(spacing: 0.4em, each.label, matrix(each.matrix))),
      )
    },
    caption: [#facts.tables.nmr_calibration.caption A row is a prepared state and a column a reading, in
      the order 00, 01, 10, 11. #made-by("supplementary/nmr_calibration")],
    kind: table,
  )

  #data("nmr_rankings", long: true)
  #data("nmr_random_starts")
  #data("nmr_real_mitigation")

  == A start that does not know the answer

  This goes beyond the paper. Our optimiser `annealed` takes the same two probes in an iteration as SPSA, but
  gives each subsystem its own estimate of the gradient, anneals the penalty, and splits its jobs among several
  starts. #finding("cold_start")

  #data("nmr_cold_start")
]

#if has("claims") [
  = The ledger

  #plot("claims", placement: none)

  #page(flipped: true, data(
    "claims",
    keep: ("claim", "section", "kind", "paper", "ours", "low", "high", "tail_probability", "verdict", "setting", "note"),
    widths: (3fr, auto, auto, 1.5fr, 0.9fr, auto, auto, 1.1fr, 1.4fr, 1.5fr, 4.5fr),
    size: 8pt,
    lines: true,
    long: true,
  ))

  = The test of the judge

  #finding("judge")

  #data("judge")
  #data("judge_power")
  #data("judge_second_pool", long: true)

  #page(flipped: true)[
    = Where the lead comes from

    #data("lead", long: true, size: 8pt)
  ]

  = What the device results imply

  #data("table_2_inference", size: 8pt)

  = Choices outside the multiverse

  #findings("sensitivity")

  Under the one-hot circuit's other conventions, which were tried after seeing the paper's numbers:

  #findings("conventions")

  #data("sensitivity", widths: (auto,) + (1fr,) * (facts.tables.sensitivity.rows.first().len() - 1))
  #plot("sensitivity", placement: none)
]
