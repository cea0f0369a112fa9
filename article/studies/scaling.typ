#import "../style.typ": *
#let table = "extensions/scaling"
// The row of the depth with the highest success.
#let best(n) = rows(table, n: n).sorted(key: row => number(row.at("success, %"))).at(-1, default: (:))
#let success(n) = number(best(n).at("success, %", default: "?"))
#let lead(n) = best(n).at("lead, points", default: "?")
#let variance(n, depth) = value("extensions/scaling_gradients", "L = " + str(depth), n: n)
#let fall(depth) = if rising(0, variance(9, depth)) { variance(4, depth) / variance(9, depth) } else { float.nan }

#let law(n, depth, column: "p_optimal", variant: "default", ansatz: "swap") = value(
  "extensions/depth_law", column, n: n, depth: depth, variant: variant, ansatz: ansatz,
)
#let shifts(variant) = rows("extensions/depth_law", variant: variant).map(row => number(row.p_optimal) - law(row.n, row.depth))
#let share(n) = value("extensions/law_costs", "angles / D", n: n)
#let shallow(ansatz, column) = most(values("extensions/depth_law", column, n: 8, ansatz: ansatz, depth: depth => int(depth) <= 60))

= How does the swap ansatz scale?

Our replication finds a law at five to seven cities: the circuit is reliable once it has about $D$ angles, where $D$ is the dimension of its states, some one and a half
times the number of tours. From those sizes we wrote down a prediction for eight cities, and only then trained them.
#found(all-are(cells("extensions/law_prediction", "inside"), "yes"))[*It held* at all three depths (@extensions:law_prediction-table), though at the deepest only just.]
#found(rising(share(6), share(7), share(8)))[The law also bends: a P(optimal) of 0.9 takes #fixed(share(6), 2)~$D$ at six cities, #fixed(share(7), 2)~$D$ at seven and
#fixed(share(8), 2)~$D$ at eight.] Eight cities have few instances, and a rate that was too dear to tune at those depths, so the bend may be less.
#found(rising(shallow("swap", "p_optimal"), shallow("classical_swap", "p_optimal_low")))[*The control*, which tosses coins for the same swaps, reaches
#fixed(shallow("classical_swap", "p_optimal"), 2) there within sixty layers, against the circuit's #fixed(shallow("swap", "p_optimal"), 2) (@law).]
#let over-coins = cell("extensions/law_control", "lead, points", n: 8)
#found(behind((over-coins,)))[It also succeeds more often: with each at its best depth up to thirty, the circuit's paired lead is #over-coins points.]

#plot("extensions/depth_law", placement: none) <law>
#data("extensions/law_prediction")

#found(rising(shifts("four times the steps").map(calc.abs), 0.1))[Four times the steps move no point of the curve by more than
#fixed(most(shifts("four times the steps").map(calc.abs)), 2), so the dip is a trap and not slowness (@extensions:law_variants-table).]
#found(rising(shifts("Euclidean").map(calc.abs), 0.15))[Euclidean instances follow the same curve, mostly a little lower.]
#found(rising(law(6, 12, column: "p_optimal_high"), law(6, 12, column: "p_optimal_low", variant: "start near 0")),
  rising(law(7, 25, column: "p_optimal_high"), law(7, 25, column: "p_optimal_low", variant: "start near 0")))[The dip comes from the start: it goes if
the angles begin near zero, so that the state begins near one tour.] Our reading is that a dozen layers of random angles scatter the state over all tours, and
that gathering it again takes a good share of $D$ angles. That start does not lower the depth that reliability needs.

#data("extensions/law_variants", size: 8pt)

*The price is factorial* (@extensions:law_costs-table).
#found(rising(values("extensions/law_costs", "angles", n: range(7, 13)).zip(values("extensions/law_costs", "Held–Karp additions", n: range(7, 13))).map(((a, b)) => b / a), 1))[From
seven cities on, one circuit has more angles than the exact method of Held and Karp @heldkarp has additions.] If the bend goes on, the extrapolated rows are too low.
This is for the paper's objective and random starts.
#found(rising(99.99, values("extensions/recipes", "success, %", ansatz: "swap", objective: "gibbs")))[With the Gibbs objective and exact gradients, $n - 1$ layers succeed in
every run up to nine cities (@recipes).]

#data("extensions/law_costs", size: 8pt)

== At the paper's depths

The paper stops at six cities, and leaves open whether larger circuits meet a barren plateau @mcclean, where gradients vanish.
We run our default settings up to nine cities, at three depths and with fewer starts, and measure the variance of the gradient at random angles, with the tour
lengths scaled to unit deviation.

*The control* guesses one random tour for each step of training, and keeps the best. This is generous to the circuit, whose
exact gradient sums over every tour at each step, and whose depth is chosen afterwards.

*Thirty layers do not scale* (@scaling), as the law implies.
#found(rising(success(9), 25), rising(success(8), 25, success(7), success(6)))[Success falls from #whole(success(6))% at six cities to
#whole(success(7))% at seven, #whole(success(8))% at eight and #whole(success(9))% at nine.]
#found(none-ahead((6, 7, 8).map(lead)), ahead((lead(9),)))[Only at nine cities is the circuit ahead of guessing, by #lead(9) points.]
#found((8, 9).all(n => best(n).at("depth", default: "30") != "30"))[From eight cities on, the deepest circuit is no longer the best.]
#found(rising(100 * fall(2), fall(30)))[Vanishing gradients may contribute: from four cities to nine their variance falls by a factor of #whole(fall(2)) with two
layers, and of #whole(fall(30)) with thirty.] The number of tours grows by a factor of 6,720 over that range, so in a deep
circuit the variance falls inversely with that number. @league-study tunes the training for each size and depth.

#plot(table, width: 82%, placement: none, caption: [The paper's protocol beyond six cities.
  #found(rising(values(table, "success, %", n: (8, 9)), 30, values(table, "success, %", n: 6)))[All depths lose success quickly, as random guessing does (dotted).]
  #found(rising(..(2, 4, 8, 16).map(fall)))[In the last panel, the gradient vanishes faster in deeper circuits.]]) <scaling>
