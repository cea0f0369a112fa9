// What the three documents share. vqtsp.workflow.pdf writes facts.json beside this file.
// Everything from it is a string, which Typst prints as it is and never reads as markup.
#let facts = json("facts.json")
#let settings = facts.settings
#let rule-colour = luma(40)

#let page-style(title, subtitle, body) = {
  set document(title: title, author: "The vqtsp contributors", date: none)
  set page(paper: "a4", margin: (x: 2cm, top: 2cm, bottom: 2.2cm), numbering: "1")
  set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.55em, spacing: 0.9em)
  set heading(numbering: "1.1")
  show heading: set block(above: 1.3em, below: 0.7em)
  show heading.where(level: 1): set text(size: 12.5pt)
  show heading.where(level: 2): set text(size: 11pt)
  set math.equation(numbering: "(1)")
  show link: set text(fill: rgb("#0b5394"))
  show raw: set text(size: 0.95em)
  show figure.caption: it => align(left, text(size: 9pt, it))
  show figure: set block(spacing: 1.4em)
  show regex("\d+(–\d+){2,}"): box // a tour
  show figure.where(kind: table): set figure.caption(position: top)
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

// Whether this run of the workflow has executed a notebook.
#let has(notebook) = notebook in facts.notebooks

// What a notebook concluded on a topic, in its own computed words: as running text, or as it is.
#let words(paragraph) = paragraph.pieces.map(piece => {
  if piece.strong { strong(piece.text) } else if piece.em { emph(piece.text) } else [#piece.text]
}).join()
#let finding(topic) = facts.findings.at(topic).map(words).join(" ")
#let findings(topic) = for paragraph in facts.findings.at(topic) {
  let body = words(paragraph)
  if paragraph.depth == 0 { par(body) } else {
    block(inset: (left: 1.2em * (paragraph.depth - 1)), spacing: 0.6em, list(body))
  }
}

#let made-by(path) = [Made by the notebook #raw(facts.items.at(path).notebook).]

#let notice(body) = block(width: 100%, inset: 8pt, stroke: 0.6pt + rule-colour, body)

// A published figure, no larger than it was drawn.
#let plot(name, width: 100%, placement: auto) = {
  let path = "figures/" + name
  let item = facts.items.at(path)
  let origin = if item.paper != "" [ Compare the paper's #item.paper.]
  figure(
    image(path + ".pdf", width: width),
    caption: [#item.caption#origin #made-by(path)],
    placement: placement,
  )
}

// Table 1 holds our own LaTeX, from config/claims.yaml.
#let from-latex(formula) = {
  let words = (
    ("\\mathrm{popcount}", " \"popcount\""), ("\\lceil", " ceil("), ("\\rceil", ") "),
    ("\\log", " log"), ("\\sum", " sum"), ("{", "("), ("}", ")"), ("/", " slash "),
  )
  eval(words.fold(formula, (text, pair) => text.replace(..pair)), mode: "math")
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

// A published table, to be cited as @name. `keep` picks columns, and `where` picks rows.
#let data(name, keep: auto, where: _ => true, placement: none, long: false, ..look) = {
  let path = "supplementary/" + name
  let (header, ..rows) = facts.tables.at(name).rows
  let columns = if keep == auto { header } else { keep.filter(column => column in header) }
  let cell(row, column) = {
    let text = row.at(column)
    if column.ends-with("_formula") { return from-latex(text) }
    if column == "resource" { text.replace("_", " ") } else { text }
  }
  let records = rows.map(row => header.zip(row).to-dict()).filter(where)
  show figure: set block(breakable: long)
  show figure.caption: it => block(sticky: true, it)
  let typeset = figure(
    ruled(
      columns.map(column => column.replace("_", " ")),
      records.map(row => columns.map(column => cell(row, column))),
      ..look,
    ),
    caption: [#facts.tables.at(name).caption #made-by(path)],
    kind: table,
    placement: placement,
  )
  [#typeset#label(name)]
}

#let matrix(rows, name: none) = {
  let cells = rows.map(row => row.map(cell => [#cell]))
  let body = math.mat(..cells, align: right, column-gap: 0.7em)
  pad(y: 2pt, math.equation(block: true, numbering: none, name + body))
}

// A study beyond the paper: its question, its method, and what its notebook published.
#let study(name, title, method, ..look) = {
  heading(title)
  method
  parbreak()
  [*Answer.*]
  findings("ext_" + name)
  plot("extensions/" + name, placement: none)
  data("extensions/" + name, long: true, ..look)
}
