// The look that all documents share, and how they show a published figure or table.
#import "lookup.typ": *
#let accent = rgb("#0b5394")
#let rule-colour = luma(40)

#let page-style(title, subtitle, roomy: false, body) = {
  set document(title: title, author: "The vqtsp contributors", date: none)
  set page(paper: "a4", margin: (x: if roomy { 2.25cm } else { 2cm }, top: 2cm, bottom: 2.2cm), numbering: "1")
  set text(font: ("Libertinus Serif", "DejaVu Sans"), size: if roomy { 11pt } else { 10.5pt }, lang: "en", region: "gb")
  set par(justify: true, leading: 0.58em, spacing: 0.95em)
  set heading(numbering: "1.1")
  show heading: set block(above: 1.3em, below: 0.7em)
  show heading.where(level: 1): set text(size: 12.5pt, fill: accent)
  show heading.where(level: 2): set text(size: 11pt)
  set math.equation(numbering: "(1)")
  show link: set text(fill: accent)
  show raw: set text(size: 0.95em)
  show figure.caption: it => align(left, text(size: 9pt, it))
  show figure: set block(spacing: 1.3em)
  set place(clearance: 1.2em)
  show figure.where(kind: table): set figure.caption(position: top)
  show bibliography: set text(size: 8.5pt)
  show bibliography: set par(spacing: 0.6em)
  show regex("\d+(–\d+){2,}"): box // a tour
  show regex("\b[nL] = \d+"): box
  // A user's name for a city or a device may be one very long word.
  show regex("[^\s]{45,}"): it => it.text.clusters().chunks(20).map(part => box(part.join())).join()
  align(center, {
    set par(justify: false)
    text(size: 16pt, weight: "bold", title)
    block(above: 0.9em, below: 1.2em, subtitle)
  })
  body
}

#let the-paper = [Y. Lin, C. Zheng and C. Guo, _A Resource-Efficient Variational Quantum Framework for the
  Traveling Salesman Problem_, #link("https://arxiv.org/abs/2605.00739")[arXiv:2605.00739]]
#let references = bibliography("references.bib", title: [References], style: "ieee")

// Whether this run of the workflow has executed a notebook.
#let has(notebook) = notebook in facts.notebooks
#let notice(body) = block(width: 100%, inset: 8pt, stroke: 0.6pt + rule-colour, body)

// What the data of this run are, whatever its configuration.
#let provenance = {
  if has("instances") {
    if settings.at("instances.files") == () [The instances are ours, and not the paper's. ]
    else [The instances come from the configured files. ]
  }
  if has("nmr_experiment") {
    let measured = cells("table_2", "device", data: "device").dedup().map(name => facts.names.at(name))
    if measured == () [All NMR trajectories are emulated: nothing here ran on a real device. ]
    else [The NMR trajectories of #measured.join(", ", last: " and ") were measured, and any others are emulated. ]
  }
  if facts.notebooks.any(name => name.starts-with("ext_")) [Everything is a classical simulation, and any shots and noise are emulated. ]
  if has("original") [This rests on the data of #settings.at("original.whose").]
}

// Table 1 holds our own LaTeX, from config/claims.yaml.
#let from-latex(formula) = {
  let words = (
    ("\\mathrm{popcount}", " \"popcount\""), ("\\lceil", " ceil("), ("\\rceil", ") "),
    ("\\log", " log"), ("\\sum", " sum"), ("{", "("), ("}", ")"), ("/", " slash "),
  )
  eval(words.fold(formula, (text, pair) => text.replace(..pair)), mode: "math")
}

// A cell or a heading as it is printed: with proper names, typeset formulas and true minus signs.
#let printed(cell) = {
  if cell in facts.formulas and cell != "0" { return from-latex(facts.formulas.at(cell)) }
  let words = (
    onehot: "one-hot", ibu: "IBU", cswap: "CSWAP", cx: "CX", "lambda": "λ", mu: "μ", eta: "η",
    alpha: "α", gamma: "γ", pi: "π", stock: "usual", x: "×",
  )
  show regex("\b1e-0?\d\b"): power => $10^(-#power.text.last())$
  facts.names.at(cell, default: cell)
    .replace("_", " ")
    .replace(regex("\b(" + words.keys().join("|") + ")\b"), word => words.at(word.text))
    .replace(regex("(^|[ (])-(\d)"), minus => minus.captures.join("−"))
    .replace("^2", "²")
    .replace("ceil(log2 M)", "⌈log₂ M⌉")
}

#let ruled(header, rows, widths: auto, size: 8.5pt, lines: false) = {
  set text(size: size, hyphenate: false)
  set par(justify: false)
  table(
    columns: if widths == auto { header.len() } else { widths },
    align: left + top,
    inset: (x: 4pt, y: 2.6pt),
    stroke: (_, y) => if lines and y > 1 { (top: 0.3pt + luma(190)) },
    table.hline(stroke: 0.8pt + rule-colour),
    table.header(..header.map(strong), table.hline(stroke: 0.4pt + rule-colour)),
    ..rows.flatten(),
    table.hline(stroke: 0.8pt + rule-colour),
  )
}

#let made-by(path) = text(fill: luma(90))[Notebook: #raw(facts.items.at(path).notebook).]

// A published figure. Its caption is the catalogue's, unless the document has its own.
#let plot(name, caption: auto, width: 100%, placement: auto) = {
  let path = "figures/" + name
  let item = facts.items.at(path)
  if caption == auto { caption = item.caption + if item.paper != "" [ Compare the paper's #item.paper.] }
  figure(image(path + ".pdf", width: width), caption: [#caption #made-by(path)], placement: placement)
}

// A table of our own making, from published numbers.
#let tabulated(caption, header, rows, placement: auto, ..look) = {
  figure(ruled(header, rows, ..look), caption: caption, kind: table, placement: placement)
}

// A published table, or the columns of it that `keep` names and the rows that `where` picks.
// One that is cut needs a caption of its own, so that none speaks of a column that is not there.
#let data(name, keep: auto, where: (:), caption: auto, placement: none, long: false, ..look) = {
  assert(keep == auto or caption != auto, message: "a cut table needs its own caption")
  let published = facts.tables.at(name)
  let columns = if keep == auto { published.rows.first() } else { keep }
  let headings = if type(columns) == dictionary { columns } else {
    columns.map(column => (column, printed(column))).to-dict()
  }
  let typeset(row, column) = {
    let text = row.at(column, default: "?")
    if column.ends-with("_formula") { from-latex(text) } else if column in ("title", "data of") { text } else { printed(text) }
  }
  show figure: set block(breakable: long)
  show figure.caption: it => block(sticky: true, it)
  [#tabulated(
    [#if caption == auto { published.caption } else { caption } #made-by("supplementary/" + name)],
    headings.values(),
    rows(name, ..where).map(row => headings.keys().map(column => typeset(row, column))),
    placement: placement,
    ..look,
  )#label(name.replace("/", ":") + "-table")]
}

#let matrix(rows, name: none) = {
  let cells = rows.map(row => row.map(cell => [#cell]))
  let body = math.mat(..cells, align: right, column-gap: 0.7em)
  pad(y: 2pt, math.equation(block: true, numbering: none, name + body))
}

// The explorer quotes it.
#let abstract(body) = {
  [#metadata(plain(body).replace(regex("\s+"), " ").trim())<abstract>]
  block(inset: (x: 1cm))[*Abstract.* #body]
}
