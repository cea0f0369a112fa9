#import "../style.typ": *
#let table = "extensions/noise_leads"
#let runs = (best: name => name != "one run", one: "one run")
#let pays(run) = most(values(table, "gains up to L", run: runs.at(run)))
#let chance(run) = values(table, "P(optimal)", n: 6, run: runs.at(run))
#let leads(..which) = cells(table, "lead, points", ..which)
#let factor = values("extensions/noise_gates", "errors must fall by", n: 6)

= What does noise leave of these circuits?

We train each circuit without noise, and route it, that is, map it onto the connected qubits of two IBM processors. We then emulate random Pauli faults and
readout errors as large as in their published calibrations. The model leaves out the decay of idle qubits, crosstalk, leakage, coherent errors and drift, so a real device will probably do worse.
It measures how well a device could hold an answer, and not whether it could find one.

*The controls* are a uniform guess and the other ansätze of @league-study, each at its best depth on these instances. One-hot has our default wiring, and its
best might do better. The best of several starts hides how often training fails, so we also emulate one ordinary run.

*Noise leaves only shallow circuits* (@noise).
#found(rising(pays("best"), 4), rising(pays("one"), 4))[Depth stops paying at L = #whole(pays("best")) for the best start, and by L = #whole(pays("one")) for an ordinary run.]
#found(rising(chance("one"), chance("best")))[At six cities, P(optimal) is then #span(chance("best"), digits: 2) for the first and #span(chance("one"), digits: 2) for the second, depending on the processor.]
#found(ahead(leads(run: runs.best)), ahead(leads(run: runs.one, rival: "onehot")), not ahead(leads(run: runs.one, rival: ("bubble", "insertion"))))[From its best start the swap
circuit leads every rival that we emulated at that size. In an ordinary run it still leads one-hot, but not always the sorting networks.]
#found(none-ahead(cells(table, "among the valid", rival: "onehot")))[Its lead over one-hot vanishes or reverses if shots that are not tours are discarded.]
#found(rising(30, factor))[For nine shots in ten to pass through the paper's thirty layers at six cities without a fault, gate errors would have to fall #span(factor) times.]

#plot(table.replace("_leads", ""), placement: none, caption: [*Emulated* gate noise on lean circuits. Joined points differ in depth. #found(rising(values(table, "best L"), 5))[The swap ansatz (blue) peaks after a few layers
  and then falls away from its noise-free curve (dotted).]]) <noise>
