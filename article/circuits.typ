// The paper's two circuits, drawn on a grid of columns and wires.
#let (step, gap) = (0.95cm, 0.62cm)
#let at(column, wire, body) = place(
  dx: column * step - 1cm, dy: wire * gap - 0.2cm,
  box(width: 2cm, height: 0.8cm, align(center + horizon, body)),
)
#let join(from, to, thickness: 0.6pt) = {
  let point((column, wire)) = (column * step, wire * gap + 0.2cm)
  place(line(start: point(from), end: point(to), stroke: thickness))
}
#let gate(column, wire, name) = at(column, wire, box(fill: white, stroke: 0.6pt, inset: (x: 2pt, y: 4pt), name))
#let dot(column, wire) = at(column, wire, circle(radius: 2pt, fill: black))
#let drawing(columns, wires, body) = box(width: columns * step, height: wires * gap, text(size: 9pt, body))

// One layer at five cities. A thick wire is a register.
#let swap-layer = drawing(9.3, 5, {
  for register in range(4) {
    at(0.4, register, $|#(register + 1) chevron.r$)
    join((0.9, register), (9.2, register), thickness: 1.6pt)
  }
  at(0.3, 4, $|0 chevron.r_"aux"$)
  join((0.9, 4), (9.2, 4))
  for block in range(3) {
    let column = 1.5 + 2.6 * block
    join((column, block), (column, 4))
    for register in (block, block + 1) { at(column, register, text(size: 17pt, $times$)) }
    dot(column, 4)
    gate(column + 1.3, 4, $R_y (2 theta_#block)$)
  }
})

#let subsystem = drawing(5.6, 3.5, {
  for (wire, qubit) in ((0.6, 0), (2, 1)) {
    at(0.3, wire, $|0 chevron.r$)
    join((0.7, wire), (5.5, wire))
    gate(1.8, wire, $R_y (theta_#(qubit + 1))$)
    dot(3.1, wire)
    gate(4.4, wire, $R_y (theta_#(qubit + 3))$)
  }
  join((3.1, 0.6), (3.1, 2))
})
