// The article. Its numbers are settings or results, and a sentence that depends on a result
// comes from a notebook's `finding` or from vqtsp.article.prose.
#import "style.typ": *
#show: page-style.with(
  [[Re] A resource-efficient variational quantum framework\ for the travelling salesman problem],
  [The vqtsp contributors \ An independent replication of #the-paper],
)
#let prose = facts.prose

#block(inset: (x: 1cm))[
  *Abstract.* Lin, Zheng and Guo hold a tour in binary registers, search among valid tours with a circuit of
  controlled swaps, and run a product-state form of the problem on two NMR devices. We rebuilt each part from
  the text alone. #prose.abstract #if has("multiverse") { finding("joint_tests") }
]

#notice[*What the data are.* #prose.instances #prose.nmr_origin #prose.cannot_judge]

#if has("claims") [
  #data("main_claims", widths: (1.5fr, 0.9fr, 1fr, 1.3fr, 0.8fr))
]

= Introduction

The usual quantum encoding of the travelling salesman problem spends a qubit on each pair of a city and a
position. The paper [1] makes three proposals for smaller machines: an encoding with about $n log_2 n$ qubits,
an ansatz that never leaves the valid tours, and a way to estimate the energy two qubits at a time. It reports
simulated success rates, a comparison with the one-hot ansatz of Matsuo and others [2], and runs on two
devices. Its authors offer their code and data on request. We used neither, so that this work tests what a
reader can rebuild from the paper. A difference below is a difference under our choices, and need not be an
error of theirs. #if has("claims") [In @main_claims, this holds most of all for the leads over the one-hot
ansatz, whose circuit the paper does not print (@differences).]

= Method

*Encoding.* City 0 starts every tour. Each of the other $M = n - 1$ positions has a register of
$k = ceil(log_2 M)$ qubits, and $P_i (a)$ projects register $i$ on the code $a$. With the distances $D$ and
the starting city $s$, the tour's length is
$ H_"dist" = sum_a D_(s a) P_0 (a) + sum_(i=0)^(M-2) sum_(a,b) D_(a b) P_i (a) P_(i+1) (b) + sum_a D_(a s) P_(M-1) (a), $
where $a$ and $b$ run over the valid codes. Penalties on repeated cities and on invalid codes complete the
Hamiltonian,
$ H = H_"dist" + lambda sum_(i<j) sum_(a<M) P_i (a) P_j (a) + mu sum_i sum_(a>=M) P_i (a). $ <hamiltonian>

*The swap ansatz.* One ancilla controls the exchange $S_(i,i+1)$ of two neighbouring registers, and is then
rotated. From one fixed tour $pi_0$, a circuit of $L$ layers prepares
$ |Psi(theta) chevron.r = product_(l=1)^L product_(i=0)^(M-2) R_y^"aux" (2 theta_(l,i)) thin S_(i,i+1)^"aux" thin |0 chevron.r_"aux" |pi_0 chevron.r , $
with earlier blocks acting first. Every outcome is a tour, so the paper's objective is
$E(theta) = chevron.l H_"dist" chevron.r$ alone. We simulate the $2 dot M!$ real amplitudes that can be
reached, and check that simulation against the gate-level circuit. A run _succeeds_ if its likeliest tour is
optimal. We also report P(optimal), the chance that one shot gives an optimal tour.

*The one-hot ansatz.* We could not read the circuit section of [2], so we built one on $M^2$
qubits, to the gate counts that the paper lists. Cities join one at a time. A W state picks the newcomer's position, and controlled swaps move whoever
stood there to the end. We found later that it equals the circuit which SpinQit, the authors' simulator,
ships. That code cites nobody, and nothing proves that the authors used it. SpinQit also gives the same energies and
gradients as our simulation, for both ansätze.

*Divide and conquer.* A term $c_t times.o.big_i O_(t,i)$ of @hamiltonian is diagonal. So in a product of
subsystem states its mean is a product of local means,
$ E(theta) = sum_t c_t product_i chevron.l psi_i (theta_i) | O_(t,i) | psi_i (theta_i) chevron.r . $
Five cities need four subsystems of two qubits. SPSA [3] minimises this energy from raw readings, after
iterative Bayesian unfolding (IBU), or after inversion of the readout matrix.

== Our choices where the paper is silent

#figure(
  ruled(("choice", "ours"), prose.choices, widths: (auto, 1fr), size: 9pt),
  caption: [The settings of this run, from its configuration. The notebooks `multiverse` and `sensitivity` vary those of the simulations.],
  kind: table,
)

#if has("claims") [
  == How a claim is judged

  The paper's instances are unknown, so we ask what a replication of ours would report on a new set of as many.
  Sets are drawn from a pool of #settings.pool instances of each size. The pool is resampled, and gains an
  unseen instance beyond each extreme, so that its own error counts.

  Numbers that each look usual can be unusual together, so we test them in families: the swap ansatz's, the
  one-hot ansatz's, and all of them. The statistic is Fisher's sum of the logarithms of their tail probabilities [4],
  and its null distribution comes from our own sets. A family _fits_ if it passes this test at
  #facts.rules.level%, with no number far out by itself.

  The paper does not give its optimiser's settings, so we cross the plausible ones. Each is screened on a small
  pool, and the nearest are confirmed on the full one. A number is _reproduced_ if its family fits our default,
  and _reproduced with another setting_, which is named, if it fits only that. It _differs_ if no setting fits.
  A direction must hold in most sets. What we built to agree holds _by construction_, and is no evidence.

  *We made these rules and this grid with the paper's numbers known.* We then fixed them, and applied them to
  instances that no earlier result had used. A setting that fits need not be the authors'.
]

= Results

== Depth

#plot("fig2_depth", width: 70%) <depth>

#finding("depth") See @depth.

#if has("sensitivity") [
  #plot("p_optimal") <chance>

  Success is not the chance of measuring an optimum (@chance). #finding("p_optimal")
]

== The two ansätze

#plot("fig3_comparison", width: 70%) <comparison>
#data("headline", placement: auto)

@comparison and @headline set each ansatz at its best depth beside the paper's values. #finding("comparison")
As the paper notes, the two circuits do not have equal budgets. The best depth is also chosen on the runs that
it is scored on.

== Resources

#data("table_1", placement: auto)

#finding("resources") @table_1 counts a controlled swap as one gate, as the paper does. Most devices must
build it from several two-qubit gates.

#if has("nmr_experiment") [
  == The NMR experiment

  #for name in prose.nmr_figures [#plot(name, width: 92%) #label(name)]
  #data("table_2", keep: ("device", "processing", "data", "start", "loss", "paper loss", "P", "P range", "true P", "paper P"),
    where: row => row.processing != "noise-free", placement: auto)

  #finding("nmr_experiment") @table_2 has the final values#if prose.nmr_figures != () [, and the
  trajectories are in #prose.nmr_figures.map(name => ref(label(name))).join(", ", last: " and ")].

  #finding("rankings")

  #finding("real_mitigation") Those jobs are from a public log [5].
]

#if has("claims") [
  = Verdicts

  @main_claims has the main claims, and @verdict_counts counts all of them. The supplement has the whole ledger.

  #data("verdict_counts")

  == Under which settings does the paper hold? <differences>

  #finding("joint_tests") @joint_tests has these tests. #finding("multiverse") @crossed shows them all, and
  which choice moves which number.

  #data("joint_tests", widths: (auto, 1.1fr, auto, auto, auto, 1.4fr, auto, auto), size: 8pt)
  #plot("multiverse", width: 96%) <crossed>

  #for paragraph in prose.differences { par(paragraph) }

  == How sharp is the test?

  That a number fits says little if any number would. So we tried the judge on true "papers", which our own
  method wrote from further instances, and on false ones with a number shifted. It had to choose a setting for each.
  #finding("judge") @judge_power shows how large an error must be for it to be caught.

  #data("judge_power", size: 8pt, widths: (2.6fr, 1fr, 1fr, 1fr, 1fr))

  == Where does the lead come from?

  The paper's comparison changes the encoding, the budget and the kind of mixing at once. @apart takes those
  apart. #finding("lead")

  #plot("lead") <apart>

  == What the device results imply

  #finding("table_2_inference")

  == What could not be checked

  #list(..prose.not_checkable)
]

= Questions that the authors could settle

+ *The optimiser.* What were Adam's learning rate, the number of steps and the distribution of the starting
  angles? Were the weights whole numbers?
+ *The one-hot circuit.* Was it SpinQit's, and where did its angles start? SpinQit numbers its qubits city first,
  and the paper writes its variables position first. Mixing the two would give our transposed wiring, but that is a guess.
+ *The order within a block.* Eq. 13 of the paper swaps and then rotates. The ancilla starts at $|0 chevron.r$,
  so the first swap does nothing and the last angle changes no probability. Was the circuit run in this order?
+ *The penalties.* The paper asks only that $lambda$ and $mu$ be positive. #finding("penalty") Which values
  ran on the devices?
+ *The start of the device runs.* #prose.device_start #if has("nmr_checks") { finding("random_starts") }
  How were the first angles chosen?
+ *The target state.* A symmetric instance has two optimal bit strings or more, since a tour can be reversed.
  We count all of them. Does the paper count one?
+ *Shots.* The vendor's protocol sends no number of shots, since the device measures an ensemble.
  #if has("nmr_checks") { finding("scatter") } How were the paper's counts obtained, and were the trajectories
  repeated?

#heading(numbering: none)[References]

#set text(size: 9pt)
#enum(
  numbering: "[1]",
  [#the-paper.],
  [A. Matsuo, Y. Suzuki, I. Hamamura and S. Yamashita, _Enhancing VQE Convergence for Optimization Problems
    with Problem-specific Parameterized Quantum Circuits_, #link("https://arxiv.org/abs/2006.05643")[arXiv:2006.05643].],
  [J. C. Spall, _Multivariate stochastic approximation using a simultaneous perturbation gradient
    approximation_, IEEE Transactions on Automatic Control 37, 332 (1992).],
  [R. A. Fisher, _Statistical Methods for Research Workers_, 4th edition (Oliver and Boyd, 1932).],
  [The job log of a SpinQ Triangulum, in the GitHub repository `afalco/gr-triangulum-verification`.],
)
