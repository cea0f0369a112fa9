#import "../style.typ": *
#let table = "extensions/league"
#let sizes = range(4, 9)
#let entrants = cells(table, "ansatz").dedup()
// At the depth that does best on these instances.
#let chance(n, ansatz) = most(values(table, "P(optimal)", n: n, ansatz: ansatz))
#let others(n, ..except) = values(table, "P(optimal)", n: n, ansatz: name => name not in except.pos())
#let gates(ansatz) = most(values(table, "CX", n: 6, ansatz: ansatz))
#let longer = "extensions/league_longer"
#let grover(n, column) = value(longer, column, n: n, ansatz: "grover")
#let tuned(n) = value(table, "P(optimal)", n: n, ansatz: "swap", depth: text => "tuned" in text)

= Which ansatz should one take? <league-study>

The paper has one rival. We add two _sorting networks_ @schwiering, which exchange positions in the pattern of a sorting algorithm. We also add the quantum
approximate optimisation algorithm (QAOA) @qaoa, which alternates a phase for the length with a mixing step: in its textbook form on either encoding, and with a
_Grover mixer_ that stays on the tours @grover. All train on the mean energy with exact gradients, after #settings.at("extensions.league").trials trials of tuning for each size and depth, so their authors may do
better. We widened that tuning after seeing early results. Textbook QAOA gets fewer steps from 15 qubits on, and stops where simulating it takes too long.

*The control* is the classical swap, which makes the paper's swaps by tossing coins. We plot it at the gates that it would need as a circuit, although an ordinary computer can sample it.

*The paper's ansatz leads at five cities, ties with the control at six, and loses beyond* (@league, @league-table).
#found((5, 6).all(n => rising(others(n, "swap"), chance(n, "swap") + 0.02)), rising(3 * gates("swap"), gates("grover")), unresolved(cells(table, "lead over tuned swap", n: 6, ansatz: "classical_swap")))[At five and six cities nothing does clearly better than
a deep swap circuit. At six, the Grover mixer matches it with #whole(gates("grover") / gates("swap")) times the gates, and the control does so with only three layers.]
#found((7, 8).all(n => rising(others(n, "classical_swap"), chance(n, "classical_swap"))))[At seven and eight cities the classical swap has the highest P(optimal) of all.]
#found(sizes.all(n => rising(chance(n, "qaoa_binary") + 0.1, chance(n, "swap"))))[Textbook QAOA is far behind throughout.]
#found(rising(tuned(8) + 0.05, chance(8, "swap")))[Tuning is noisy at the larger sizes: at eight cities it chose a depth for the swap ansatz that scores #fixed(tuned(8), 2), where another scores #fixed(chance(8, "swap"), 2).]
#let leads = cells("extensions/league_leads", "standing")
#found(all-are(leads, "ahead"))[The ranking does not rest on too few steps, since all #leads.len() clear leads between tuned circuits persist when training is three times as long.]

#found(rising(grover(8, "success, %"), 50, grover(7, "success, %")), rising(5 * grover(7, "spread, tours"), grover(8, "spread, tours")))[The Grover mixer's success collapses from
#whole(grover(7, "success, %"))% at seven cities to #whole(grover(8, "success, %"))% at eight, as its probability spreads from about #whole(grover(7, "spread, tours")) tours to about
#whole(grover(8, "spread, tours")).] That circuit sees a tour only through its length, and a few layers make the probability a smooth function of the length. Among thousands of tours its peak covers
dozens of short ones, and the shortest is seldom at the very top.

#plot(table, width: 82%, placement: none, caption: [P(optimal) against CX gates, without noise. Joined points differ in depth. The grey steps mark the best circuit within each budget, and neighbours on
  them may differ by chance.]) <league>
#tabulated(
  [Mean P(optimal) of each ansatz at its best depth, which is chosen on these instances. The figure has the intervals.],
  ("ansatz", ..sizes.map(n => $n = #n$)),
  entrants.map(ansatz => (printed(ansatz), ..sizes.map(n => fixed(chance(n, ansatz), 2).replace("?", "–")))),
  placement: none,
) <league-table>
