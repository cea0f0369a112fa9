// The article, for the default configuration. Every result in it is looked up in a published table,
// and every sentence that states one stands in `found`, after the checks that it rests on.
#import "style.typ": *
#import "circuits.typ": subsystem, swap-layer
#show: page-style.with(
  [[Re] A resource-efficient variational quantum framework\ for the travelling salesman problem],
  [The vqtsp contributors \ An independent replication of #the-paper],
  roomy: true,
)

// The test of an ansatz's means, under our default or under the setting that they need.
#let joint(family, column, ours: true) = cell(
  "joint_tests", column, family: family, setting: name => (name == "default") == ours,
)
#let swap-fits = joint("swap", "fits") == "yes"
#let rival-fits-transposed = joint("onehot", "fits") == "no" and joint("onehot", "setting", ours: false) == "transposed wiring"
#let passing(papers, column: "pass under some setting, %", family: "all") = value("judge", column, papers: papers, family: family)
// The swap ansatz's lead over a rival. A rival's best set-up is the one that was chosen post hoc.
#let lead(n, rival, comparison, column: "lead, points", best: true, ..more) = value(
  "lead", column, n: n, comparison: comparison,
  rival: name => name.starts-with(rival) and name.ends-with("default") != best, ..more,
)
#let leads(..which, column: "lead, points") = (5, 6).map(n => lead(n, ..which, column: column))
#let lows(..which) = leads(..which, column: "low")
#let highs(..which) = leads(..which, column: "high")
#let sweep(n, depth, column) = value("success_by_depth", column, ansatz: "swap", n: n, depth: depth)
#let headline(ansatz, n, column: "success, %") = value("headline", column, ansatz: ansatz, n: n)
// P(optimal), or another column, in the law of depth.
#let law(n, depth, column: "p_optimal", of: "depth_law") = values(of, column, n: n, depth: depth)
#let coins = law.with(of: "depth_law_control")
#let dimension(n) = value("dimension", "dimension", n: n)
#let reliable-near-d = rising(0.95, law(5, 10) + law(6, 42) + law(7, 208)) and rising(law(6, d => int(d) < 30) + law(7, d => int(d) < 150), 0.9)
// The depths that we tried on either side of a success of so many percent.
#let nearly-all = 98
#let depths-with(n, test) = rows("depth_law", n: n).filter(row => test(100 * number(row.success))).map(row => number(row.depth))
#let reaches(n, percent) = least(depths-with(n, success => success >= percent))
#let passes(n) = (most(depths-with(n, success => success < nearly-all)), reaches(n, nearly-all))
#let about-an-angle-a-tour = (5, 6, 7).all(n => rising(0.8, passes(n).map(depth => depth * (n - 2) / calc.fact(n - 1)), 1.5))
#let against-coins(column, variant: "default") = cell("coin_tosses", column, n: 7, variant: variant)
#let coins-draw-level = unresolved((against-coins("lead, points"),)) and against-coins("L") == "30"
#let coins-win-a-shot = rising(law(7, d => int(d) <= 30, column: "p_optimal_high"), most(coins(7, d => int(d) <= 30, column: "p_optimal_low")))
#let best-at-six = "n = 6: mean success at the best depth"
#let needed-error = claimed(best-at-six, "caught_if_lower_by")
#let encoding-is-idle = claimed("The encoding adds to the lead", "verdict") == "differs"

#let two(numbers) = fixed(numbers.at(0, default: float.nan), 2)
#let between(n) = passes(n).map(whole).join(" and ")
#let at-seven(column, ..which) = whole(number(against-coins(column, ..which)))

#abstract[
  Lin, Zheng and Guo search the tours of a travelling salesman with a circuit of controlled swaps on few qubits. We rebuilt the work from its text alone.
  #found(swap-fits)[*Its success rates are consistent with ours:* at six cities the paper has #claimed(best-at-six, "paper")%,
  and our replications give #claimed(best-at-six, "low")% to #claimed(best-at-six, "high")%.] Ten instances make that a weak test, and we fixed the test and
  our learning rate knowing the paper's numbers.
  #found(about-an-angle-a-tour)[*We also find what those rates cost.* With the paper's objective and random starts, success passes #nearly-all% only with about one to one and a half angles for each tour:
  between #between(5) layers at five cities, #between(6) at six, and #between(7) at seven. So the method saves qubits, and over these three sizes pays in a depth that grows as a factorial.]
  Another objective avoids that, given exact gradients.
  #found(rising(0, lows("classical", "best depth")), coins-draw-level, coins-win-a-shot)[A classical sampler that decides the same swaps by trained coin tosses trails thirty layers at the paper's sizes.
  At seven cities it draws level, with #at-seven("coins, %")% against #at-seven("success, %")%, and wins on the chance that one sample is the shortest tour.] In a companion report it wins on both counts at eight.
  #found(rival-fits-transposed)[The rates of the paper's rival circuit fit ours only with a wiring that we tried after the fact.]
  We could not check the results on nuclear magnetic resonance (NMR) devices, since we have not asked for the data that the authors offer. We ran nothing on a real device, and all
  our NMR curves are emulated.
]

#plot("overview", placement: none, caption: [How often training finds the shortest tour. The paper's values (stars) lie near our curve, which nears perfection at the dotted line. With few
  layers, trained coin tosses do better. Our curves have #cell("depth_law", "instances") instances of their own, a rate tuned for each depth, and 95% intervals, so they differ a little from the
  ten instances of @rates. The rival has no layers, and was not run at seven cities. Its band holds our default, which does not fit the paper, and other wirings and starts, tried after seeing the paper. @settings also varies its rate and steps. Tours count both directions.]) <overview>

= Introduction

The travelling salesman problem asks for the shortest round trip through $n$ cities. Its usual quantum form, the _one-hot_ encoding,
spends one qubit on each pair of a city and a position in the tour @lucas. That takes $n^2$ qubits, and nearly all of
their states are not tours at all. A variational algorithm, which tunes the angles of a circuit to lower a measured
energy, then spends most of its effort on obeying the rules.

Lin, Zheng and Guo @lin propose three remedies for small machines. They write each city as a binary number, so
that about $n log_2 n$ qubits suffice. They search with a circuit, or _ansatz_, that only ever exchanges two cities, so
that every measurement yields a tour. And for machines that are smaller still, they split the state into pieces of two
qubits that are measured one at a time. In simulation, their ansatz finds the shortest tour in
#claimed("n = 4: mean success at the best depth", "paper")%, #claimed("n = 5: mean success at the best depth", "paper")%
and #claimed(best-at-six, "paper")% of runs on four, five and six cities. At six cities that is
#claimed("n = 6: lead of the swap ansatz over one-hot, in points", "paper") percentage points more than the
one-hot ansatz of Matsuo and others @matsuo. On two desktop NMR devices made by SpinQ, Gemini Pro and Triangulum II, they
identify the shortest tour of five cities.

@overview has our answer. The paper's rates are what this method gives (@rates), and they near perfection once it has an angle or so for each tour (@why). That sets its price
(@price). The authors offer their code and hardware data on request, and cite a supplement with their instances, which is not on arXiv. We have used none of
these and have not been in contact with the authors. Where we differ from them, the cause may therefore be a choice of ours.

Each ingredient has forerunners. Others have cut this problem's qubits with compact codes @ramezani, and Glos and others note that this costs depth @glos.
Circuits that keep to the feasible states are an established idea @hadfield, and circuits over permutations have been built from group theory @mermoud @schwiering.
Those of @schwiering can prepare any tour exactly. Our question is another: how deep must such a circuit be for training to _find_ the best one?

= The method

A round trip can begin anywhere, so city 0 comes first. Each of the other $M = n - 1$ positions gets a register of
$ceil(log_2 M)$ qubits that names its city. Let $P_i (a)$ project register $i$ on city $a$, and let $w_(a b)$ be the
distance from $a$ to $b$. The length of the tour is then the diagonal operator
$ H_"dist" = sum_a w_(0 a) P_1 (a) + sum_(i=1)^(M-1) sum_(a,b) w_(a b) P_i (a) P_(i+1) (b) + sum_a w_(a 0) P_M (a). $

#figure(
  grid(columns: 2, column-gutter: 1.5cm, row-gutter: 0.4em, align: left + horizon, [(a)], [(b)], swap-layer, subsystem),
  caption: [The paper's two circuits. (a) One layer of the swap ansatz for five cities. Each thick wire is a register that
    holds one city. A single ancilla controls the exchange of two neighbouring registers and is then rotated, so the
    registers always hold a tour. (b) The circuit of one subsystem in the hardware experiment, with a controlled-Z gate
    between its rotations.],
  placement: auto,
) <circuits>

The register-swap ansatz, or _swap ansatz_, starts from one fixed tour and applies $L$ of the layers in @circuits\a. Its ancilla is never reset,
so different sequences of swaps that lead to the same tour can interfere. The optimiser
Adam @adam minimises the mean length $chevron.l H_"dist" chevron.r$ from random angles. A run _succeeds_ if its most
probable tour is a shortest one. For each size, the paper draws ten instances with distances between 10 and 50,
makes 100 runs on each, and does so at every depth from $L = n - 1$ to 30.

The rival _one-hot ansatz_ also prepares only tours, on $M^2$ qubits and with no depth to choose. The paper lists its
gate counts and refers to @matsuo for the circuit. We could not obtain the part of that work which describes it, so we built one to those counts. Cities join one at a time: a superposition chooses
the newcomer's position, and controlled swaps move the previous occupant to the end. We found afterwards that this is the
circuit shipped with SpinQit @spinqit, SpinQ's simulator, which the authors used, although nothing proves that they ran it.
The counts leave its _wiring_ open. It can be _transposed_, by exchanging the roles of cities and positions, or
_reversed_, by offering the choices in the opposite order.

#let agree = cells("table_1", "circuits that agree", ansatz: "swap")
#found(
  all-are(cells("claims", "verdict", kind: "exact", section: section => section.starts-with("2.")), "reproduced"),
  all-are(agree.map(text => number(text) == number(text, place: 1)), true),
)[The paper's mathematics is correct wherever we could test it, and its formulas for qubits and gates match every swap circuit that we built.]
Our simulation keeps only the $2 dot M!$ amplitudes that the swap ansatz can reach, which makes a run cheap. We checked it
against the full circuit, gate by gate, and against SpinQit's energies and gradients.

= The rates are consistent with ours <rates>

*What the paper leaves open.* It names its optimiser but not its settings. We took the number of steps from SpinQ's public code for a related problem.
We first took that code's learning rate of 0.2 as well, and *changed it after seeing results*: deep circuits do not settle at that rate, and
at four cities they then fail where the paper never does. The supplement keeps that first result. The present rate comes from a rule that
does not look at the paper: on separate instances, take the largest rate of @choices at which thirty layers settle as low as at the smaller ones.

#let training(name) = str(settings.at("training." + name))
#let crossed(name) = settings.at("audit.multiverse").at(name).map(str).join(", ")
#tabulated(
  [The choices that the paper leaves open. We cross the rates with the steps, try each other start at our own rate and steps, and run all
    of those with each wiring. That makes #rows("multiverse").len() settings.],
  ("choice", "our default", "values tried"),
  (
    ([learning rate], training("learning_rate"), crossed("learning_rates")),
    ([steps], training("steps"), crossed("steps")),
    ([starting angles], [uniform on $[0, 2 pi)$], [that, on $[0, 1)$ (“unit”), normal, or SpinQ's on $[0.3 pi, 0.5 pi]$]),
    ([one-hot wiring], [SpinQit's (“usual”)], [that, transposed, reversed, or both]),
  ),
  size: 9pt,
) <choices>

*When does a number agree?* Instances differ greatly in difficulty, so our ten cannot be expected to give the same mean as the authors' ten. We
therefore train on a pool of #settings.at("audit.pool").count further instances of each size, and draw many sets of ten from it, with replacement.
Each set is one _replication_, and _our range_ of a number holds 95% of them. Every setting is trained on this one pool, at a few depths that
stand in for all. Away from our default, the swap ansatz has #settings.at("audit.multiverse").screen.starts starts on an instance and not 100.

Numbers that each look ordinary can be extraordinary together. So we test each ansatz's means at once. We add up $-ln p_j$, where
$p_j$ is the two-sided tail probability of mean $j$ among the replications. Fisher's own test of this sum @fisher assumes independent
terms, and ours are not, so we compare it with its values on the replications. The means _fit_ a setting if this joint $p$ is at least 0.05.
They are _reproduced_ if they fit our default, _reproduced with another setting_ if they fit only that, and they _differ_
if nothing fits. A minimum or maximum over instances is only set beside its own range. A number that follows from others is not counted again.

*We made these rules and this grid knowing the paper's numbers.* So we show the result under every setting, as a specification curve does @simonsohn. We then fixed the rules, and repeated the tests on a fresh pool of
#cell("judge_second_pool", "on instances") instances. A setting that fits shows that the paper's numbers are attainable. It need not be the authors' setting.

#let mean(n, depth) = sweep(n, depth, "mean success, %")
*The swap ansatz.* On ten instances of our own, we see what the paper sees.
#found(rising(mean(6, 5) + 10, mean(6, 30)))[At six cities, success climbs from #tenths(mean(6, 5))% with five layers to
#tenths(mean(6, 30))% with thirty, much like the paper's #claimed("n = 6: mean success at L = 5", "paper")% and
#claimed(best-at-six, "paper")%.]
#found(rising(99.5, range(10, 31).map(depth => mean(5, depth))))[At five cities, nearly every run succeeds from ten layers on, as
the paper reports.]
#found(rising(99.5, range(3, 31).map(depth => mean(4, depth))))[At four cities that is so at every depth.]

#let again(family, ours: true) = cell("judge_second_pool", "p again", family: family, setting: name => (name == "default") == ours)
#found(swap-fits, rising(0.05, number(again("swap"))))[The paper's #joint("swap", "numbers") means for this ansatz fit our default
($p$~=~#joint("swap", "p"), and #again("swap") on the fresh pool, see @settings).]
#let swap-p(..setting) = values("multiverse", "p_swap", ..setting)
#found(rising(0.05, swap-p(steps: 500)), rising(swap-p(steps: 50, learning_rate: (0.01, 0.05, 0.1)), 0.05))[With 500 steps these means fit at every rate and start that we tried, and they fail only where training is cut short.] They fit even at the rate 0.2,
whose failures at four cities show only on the worst instance and depth.
#let extremes = rows("claims", kind: "statistical", claim: name => name.contains(regex("m(in|ax)imum success|on every instance")))
#found(all-are(extremes.map(row => row.verdict), "reproduced"))[Under our default, each minimum and maximum that the paper gives for this ansatz lies inside our range.]

#plot("multiverse", width: 92%, caption: [Each of the paper's means (stars), against our range under the default, and our median under each setting
  of @choices. The supplement has the minima and maxima, and our versions of the paper's Figs. 2 and 3.]) <settings>

#let paper-has(n) = headline("onehot", n, column: "paper, %")
*The rival* does not match at first.
#found(rising(paper-has(4), headline("onehot", 4)), rising(headline("onehot", 5), paper-has(5)), rising(headline("onehot", 6), paper-has(6)))[Our
one-hot circuit beats the paper's at four cities, and does worse at five and six.] So the paper does not flatter its own ansatz with a weak rival.
#found(joint("onehot", "fits") == "no")[Its #joint("onehot", "numbers") means do not fit our default ($p$~<~#if rising(number(joint("onehot", "p")), 0.001) [0.001] else [?]).]
Which circuit did the authors run, then? We crossed the four wirings with the four starts, and ranked these readings by how often a replication
comes within about two points of all the paper's one-hot numbers.
#let ranking(column, place) = cells("readings", column).at(place, default: "?")
#let at-four(..setting) = values("multiverse", "n = 4: mean one-hot success", learning_rate: 0.05, steps: 500, ..setting)
#found(ranking("wiring", 0) == "transposed", all-are(cells("readings", "likelihood", wiring: name => name != "transposed"), "< 0.001"))[The
transposed wiring comes first, and by this rough measure each of our other three is over a thousand times less likely.]
#found(rising(99.5, at-four(wiring: ("usual", "reversed", "transposed and reversed"))))[The reason is at four cities, where the others
hardly ever fail, and the paper's rival does.]
#found(ranking("start", 0) == "uniform", ranking("start", 1) == "normal", rising(0.1, number(ranking("likelihood", 1))))[The data cannot choose between a uniform and a normal start.]
#found(rival-fits-transposed, rising(0.05, (joint("onehot", "p", ours: false), again("onehot", ours: false)).map(number), 0.1))[Even then the means
only just fit ($p$~=~#joint("onehot", "p", ours: false), and #again("onehot", ours: false) on the fresh pool).]
#let maximum = "n = 6: maximum one-hot success"
#found(claimed(maximum, "verdict") == "inconclusive")[And the paper's best instance at six cities, with #claimed(maximum, "paper")%, lies outside our
default's range of #claimed(maximum, "low")% to #claimed(maximum, "high")%, and outside that of this reading too. Other starts do reach it.] The authors' circuit may be none of these.

#let verdicts(name) = value("verdict_counts", name, kind: "statistical")
#found(verdicts("differs") == 0)[Counting comparisons such as “depth helps” with the numbers, #whole(verdicts("reproduced")) of the paper's statistical claims
are reproduced with our default, #whole(verdicts("reproduced with another setting")) with another setting, #whole(verdicts("inconclusive")) are inconclusive, and none differs.]
A comparison must hold in 95% of the replications. The supplement lists them all.
#found(encoding-is-idle)[Outside this count, one statement does differ: the paper credits part of its lead to the binary code, which plays no part in it (@price).]

*The test is weak.* Would any paper have passed? We invented papers by moving each of the real one's means at random by up to five points, or up to ten.
#let as-the-paper = passing.with(column: "pass as the paper does, %")
#found(rising(10, passing("invented, within 10"), passing("invented, within 5")))[Of these, #whole(passing("invented, within 5"))% and
#whole(passing("invented, within 10"))% fit some setting for each ansatz, and #whole(as-the-paper("invented, within 5"))% and
#whole(as-the-paper("invented, within 10"))% fit the very settings that the paper does.]
#found(rising(5, number(needed-error)))[The mean success at six cities would have to be #needed-error points lower to be no longer
reproduced. It has no room to be too high.]
#found(rising(as-the-paper("true", family: "swap"), 95))[The test errs the other way too, since it takes the pool for the whole truth: of
true papers, written from the fresh pool, #whole(as-the-paper("true", family: "swap"))% fit for the swap ansatz, where 95% should.]
So the paper's numbers are consistent with this method, which does not confirm their digits. On the authors' own matrices the
variation between instances would drop out, and the test would be far sharper.

= Why the numbers are what they are <why>

*The circuit needs about as many angles as there are tours.* Its state lives in $RR^2 times.o RR[S_M]$, for the ancilla and the $M!$ tours. On an
irreducible representation of $S_M$ with dimension $d$, the circuit is one orthogonal matrix of size $2 d$, and the state is $d$ orthonormal vectors that
it turns. Such frames have $(3 d^2 - d) slash 2$ dimensions. The $d^2$ add up to $M!$, and the $d$ to the number $I(M)$ of involutions. So the states have at most
$ D = (3 dot M! - I(M)) / 2 $
dimensions, which is nearly one and a half times the number of tours. That much is proved.
#found(cells("dimension", "rank") == cells("dimension", "dimension"), rising(values("dimension", "first dropped"), 1e-12, 1e-4, values("dimension", "last kept")))[That they
have exactly so many is measured: the rank of the state's Jacobian rises to #cells("dimension", "rank").join(", ", last: " and ") at four to seven cities, and stops there.]
Spurious minima are known to start vanishing once a circuit has enough angles to reach its full rank @larocca, and some quantum walks provably need to be overparametrised
like that @bridi. So we plot against the angles over $D$ (@law).

#plot("depth_law", caption: [The law of depth, from the runs of @overview. P(optimal) is the chance that one measurement gives a shortest tour. Each depth has a decaying learning rate,
  tuned on other instances. The dotted control decides the same swaps by tossing coins, and is tuned over the same rates and one more start.]) <law>

#found(reliable-near-d)[At every size, one measurement gives a shortest tour nearly always once there are $D$ angles. At six and seven cities, much less will not do.]
#let mostly = 90
#found(rising(5 * reaches(5, mostly), reaches(6, mostly), reaches(7, mostly) / 3))[Success asks only for the likeliest tour. It reaches #mostly% sooner, but grows about as fast, with
#(5, 6, 7).map(n => whole(reaches(n, mostly))).join(", ", last: " and ") layers among those that we tried.]

The law accounts for the paper's curves. Five cities become perfect at ten layers, which are #whole(law(5, 10, column: "parameters").sum(default: 0)) angles for $D$~=~#whole(dimension(5)). Six
fall just short at thirty layers, which are #two(law(6, 30, column: "over_dimension"))~$D$.
#found(rising(law(7, 25, column: "p_optimal_high"), law(7, 9, column: "p_optimal_low")), rising(law(7, 25, column: "p_likeliest"), 0.2, 0.8, law(7, 9, column: "p_likeliest")))[On the
way lies a dip. At seven cities P(optimal) falls from #two(law(7, 9)) with nine layers to #two(law(7, 25)) with twenty-five, because the state no longer gathers on one tour.
Success, at #two(law(7, 25, column: "success")), hides that.]
The law is about training, since a few layers can already prepare any tour. It is for the paper's objective and random starts, and we found it after seeing the
paper's numbers. In the companion report it predicts eight cities, with a slight bend towards more depth. There the dip goes if the angles start near zero. And the Gibbs objective @gibbs,
which weights the shortest tours far above the rest, escapes the law, given exact gradients.

#let by-gap(gap, column: "success, %") = value("gaps", column, gap: gap)
#let like-worst = "within 10 points of the paper's worst"
*An instance fails when its next best tour is nearly as short.*
#found(rising(by-gap(1), by-gap(2), 99, by-gap("5 or more")))[At six cities and thirty layers, success is #whole(by-gap(1))% where that tour is longer by 1,
#whole(by-gap(2))% where it is longer by 2, and #tenths(by-gap("5 or more"))% from 5 on.]
#let near-worst = values("gaps", like-worst).sum(default: 0)
#found(rising(near-worst / 2, by-gap(1, column: like-worst)))[Of our #whole(near-worst) instances that come within ten points of the paper's worst,
#whole(by-gap(1, column: like-worst)) have a gap of 1. So that instance probably has a near tie, and not a fault.]

#let descent(column) = values("descent", column, n: (5, 6))
*Our reconstruction of the rival is a classical sampler.* Its cities choose their places independently, so nothing interferes, and training is a descent over those choices.
#let miss = most(descent("trained, %").zip(descent("predicted, %")).map(((a, b)) => calc.abs(a - b)))
#found(rising(miss, 10), rising(0.4, descent("correlation")))[A plain
descent, which always changes the one choice that helps most, predicts its mean success within #tenths(miss) points for each wiring at five and six cities. Instance by
instance it is rougher, with correlations of #span(descent("correlation"), digits: 2).]

= What it costs <price>

#let involutions(m) = if m < 2 { 1 } else { involutions(m - 1) + (m - 1) * involutions(m - 2) }
#let layers(n) = (3 * calc.fact(n - 1) - involutions(n - 1)) / 2 / (n - 2)
*Qubits are traded for depth.* The binary code saves qubits, which is the paper's main aim: six cities take #cell("table_1", "n = 6", ansatz: "swap", resource: "qubits"), against
the rival's #cell("table_1", "n = 6", ansatz: "onehot", resource: "qubits").
#found(encoding-is-idle)[It adds nothing to success, since the same swaps on one-hot registers give exactly the same probabilities.] Success comes from depth, and $D$ angles
are #whole(layers(8)) layers at eight cities and, if the law goes on, #whole(layers(10)) at ten. A circuit with an angle for each tour does no less work than listing the tours.

*Most of the lead over the rival comes from a larger budget.* The paper warns that the budgets are unequal, and calls for a matched comparison. @leads is one, on
#settings.at("audit.lead").count fresh instances. It gives each rival its best set-up, chosen after the fact, while the swap ansatz keeps our default.
#found(rising(0, lows("one-hot", "best depth")))[At its best depth the swap ansatz leads, as the paper says.]
#found(rising(highs("one-hot", "at most equal angles"), 0), rising(highs("one-hot", "at most equal lean CX"), 0))[With no more angles than its rival, or no more gates, it is behind
the rival's best.]
#let matched = leads("one-hot", "at most equal angles", column: "L") + leads("one-hot", "at most equal lean CX", column: "L")
#found(rising(matched, 4))[But those budgets allow it only #span(matched) layers, fewer than the paper uses at these sizes.]
#found(rising(0, lows("one-hot", "at most equal lean CX", best: false)))[Against our default one-hot circuit it keeps a small lead with no more gates.] Its real advantage is that it can turn more gates into more success, which the one-hot circuit, having no depth, cannot.

#let lead-row(title, ..which) = (title, ..leads(..which).zip(lows(..which), highs(..which)).map(((mean, low, high)) => [#tenths(mean) (#tenths(low) to #tenths(high))]))
#tabulated(
  [The swap ansatz's lead in success, in percentage points, with 95% intervals. Gates are controlled-NOTs, in the leanest form that we found for each circuit.
    All circuits here have our default rate. In @overview the rates are tuned, and the gaps to the coins are smaller.],
  ("lead over", "five cities", "six cities"),
  (
    lead-row([the best one-hot, at any depth of the swaps], "one-hot", "best depth"),
    lead-row([the best one-hot, within its number of angles], "one-hot", "at most equal angles"),
    lead-row([the best one-hot, within its number of gates], "one-hot", "at most equal lean CX"),
    lead-row([our default one-hot, within its number of gates], "one-hot", "at most equal lean CX", best: false),
    lead-row([coin tosses, both with five layers], "classical", "equal depth", L: 5),
    lead-row([coin tosses, each at its best depth], "classical", "best depth"),
  ),
  size: 9pt,
  placement: none,
) <leads>

*Only a circuit that is deep for its size beats coin tosses.* Suppose that each swap is decided by a coin with a trainable bias, in place of the ancilla. An ordinary
computer can then sample the tours.
#found(rising(range(1, 6).map(depth => highs("classical", "equal depth", L: depth)), 0), rising(0, lows("classical", "best depth")))[At five and six cities this sampler
wins at every depth up to five, and loses to thirty layers.]
#let tuned-at-six = cell("coin_tosses", "lead, points", n: 6)
#found(unresolved((tuned-at-six,)))[Tuning the rates of both narrows that loss at six cities to #tuned-at-six points, on fewer instances.]
#found(coins-draw-level)[At seven cities thirty layers are no longer deep. With tuned rates, their lead over the coins' best depth up to thirty is #against-coins("lead, points") points, paired by instance, so neither is shown to succeed more often.]
#found(behind((against-coins("lead, points", variant: "start near 0"),)))[The coins choose between two starts, but a second one does not help the circuit: from angles near zero it reaches #at-seven("success, %", variant: "start near 0")%.]
#found(coins-win-a-shot)[The coins win on a single sample, which is a shortest tour with probability up to
#fixed(most(coins(7, d => int(d) <= 30)), 2), against the circuit's #fixed(most(law(7, d => int(d) <= 30)), 2) at its best depth up to thirty.] At eight cities, in the companion report, they win on both counts.

The coins' own fall at great depth in @overview is a failure of training, since a deep sampler contains the shallow ones. The coin removes
interference, but also the memory that the shared ancilla carries from one swap to the next, so we cannot credit the deep circuit's gain to interference alone. Larger sizes may bring a second obstacle: the loss
of a deep circuit flattens as its algebra grows @ragone, which the companion report sees in this one, and circuits that avoid that often admit a classical simulation @cerezo.

= The hardware experiment remains unchecked

For a two-qubit device, the paper gives up entanglement between registers. The energy of a product state, with penalties for a repeated city, is a sum of products whose
factors can be measured one at a time. Five cities take four copies of the circuit in @circuits\b. The optimiser SPSA @spall lowers that energy. Readout errors are
left alone, corrected by inverting a calibration matrix @bravyi, or corrected by iterative Bayesian unfolding (IBU) @dagostini @nachman.

#found(value("verdict_counts", "not checkable", kind: "device") == rows("claims", kind: "device").len())[None of the paper's
#rows("claims", kind: "device").len() statements about its devices can be checked from what is public.] We have neither the devices nor the readings. The instance is in the
supplement that we lack, and the penalties are not stated. What we can do is emulate the experiment, and ask what a single run is able to show. Our
emulator has readout errors, gate errors, shot noise and scatter from one measurement to the next. We set its noise so that a perfect state reads as the paper's
final uncorrected value, so agreement on that value is by construction. The supplement has the emulated curves.

#let random = values("nmr_random_starts", "optimal, %")
*The run seems to begin near the answer.* On Gemini Pro, the probability of the target tour starts at
#claimed("Gemini Pro, raw: initial target probability", "paper"), where random angles would give $1 slash 256$ on average, or twice that if the reversed tour counts.
The paper does not define that probability, and we take it to be of all eight qubits together. Were it of one subsystem, random angles would give $1 slash 4$. Our emulated runs imitate
this by starting close to the known optimum, and so it is no achievement that they end there.
#found(rising(most(random), 30))[On our instance and from random angles, at most #whole(most(random))% of them find a shortest tour, at the best of the penalties that we
tried.] As reported, the experiment shows that the energy can be measured in pieces and that a good state survives the noise, which is much as the
paper concludes. If it began near the answer, it does not test a search from scratch.

#let ranked(device, outcome, column: "seeds") = value("nmr_rankings", column, device: device, by: "final P", outcome: outcome)
#let share(outcome) = ranked("gemini_pro", outcome, column: "share, %")
*In our emulation, one run cannot rank the corrections on Gemini Pro.* The paper finds IBU slightly better than inversion there.
#found(rising(30, (share("ibu > inversion > raw"), share("inversion > ibu > raw")), 70))[For us that order is a toss-up: it
appears for #whole(share("ibu > inversion > raw"))% of seeds, and the opposite for #whole(share("inversion > ibu > raw"))%.]

*Our noise model does not give the result on Triangulum II.* There the paper reports a final target probability of
#claimed("Triangulum II, IBU: final target probability", "paper") with IBU and
#claimed("Triangulum II, inversion: final target probability", "paper") with inversion, which is worse than no correction.
#found(ranked("triangulum_ii", "ibu > raw > inversion") == 0)[None of our #whole(ranked("triangulum_ii", "ibu > raw > inversion", column: "of")) seeds
gives this order.]
#let real(column) = values("nmr_real_mitigation", column, corrected: ("first", "second"))
#found(rising(real("ibu").zip(real("inversion")).map(((a, b)) => calc.abs(a - b)), 0.01), rising(real("ibu"), real("raw")))[On ten of the published
jobs of another Triangulum @log, the two corrections also perform alike.] The authors suggest that inversion
amplifies fluctuations when the calibration is imperfect or ill-conditioned. Our model may lack such an effect, and it has no drift within a run. Their readings would tell.

= Limits

Our instances are not the authors', and our one-hot circuit is a reconstruction. The grid of settings is finite and was drawn with the
paper in view. Our success rates rest on exact gradients, which no device provides. Our
emulator shows what a simple noise model does, and not what the authors' devices did. Finally, six cities have just 120 tours. Neither the paper
nor this replication shows a quantum advantage, and the paper claims none. A companion report takes the method to larger
instances, other objectives, finite shots and gate noise.

= Conclusion

#found(swap-fits, reliable-near-d)[The paper's construction is sound, and the success rates of its ansatz are consistent with ours. They come close to perfection because
thirty layers hold all the $D$ angles that this takes at five cities, and most of them at six.] With the paper's objective and random starts, the depth for that grew as a factorial over the sizes that we
could train, so we do not expect those rates to carry over to larger instances at a fixed depth. The Gibbs objective avoids this, but only with exact gradients. The device runs await their data. The authors' distance matrices, a few lines on the optimiser, and the rival's circuit would settle most of
what remains open, and the repository has the draft of a letter that asks for them.

#heading(numbering: none)[Code and data]

#let version(package) = facts.software.at(package)
The repository `vqtsp`, which holds this article, is under the MIT licence. One command regenerates every figure and table from seeds, and
another recomputes them from the committed data. Each result in this text is read from those tables, and each finding is checked against them
when the article is typeset. Captions name the notebook that made each figure. The supplement lists our instances and gives a verdict on every statement of the paper. The repository can also repeat
the replication on the authors' data, or run the experiment on a device. We used PyTorch #version("torch"), Qiskit #version("qiskit"),
Numba #version("numba"), NumPy #version("numpy"), SciPy #version("scipy"), pandas #version("pandas"), Matplotlib #version("matplotlib"),
seaborn #version("seaborn"), Snakemake #version("snakemake") and Typst #version("typst").

#references
