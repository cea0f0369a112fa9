// The answer, the list of claims, and one claim.

import { chart, COLOURS, quantity } from "./charts.js";
import { address, content, nameOf, required, rowsOf } from "./data.js";
import {
  element,
  facts,
  heading,
  joined,
  link,
  menu,
  paragraph,
  table,
  trail,
} from "./elements.js";
import { circuitName, headlineTable } from "./sweep.js";

/** @typedef {import("./data.js").Row} Row */
/** @typedef {import("./data.js").Claim} Claim */
/** @typedef {import("./elements.js").Part} Part */

/** @type {(claims: Claim[], title: (claim: Claim) => string) => HTMLElement} */
function claimsTable(claims, title) {
  const rows = claims.map((each) => [
    link(address("claim", { id: each.id }), title(each)),
    element("span", { className: "formula" }, each.paper),
    each.verdict,
  ]);
  return table(["claim", "the paper", "verdict"], rows);
}

/** @type {() => Part[]} */
export function answerView() {
  const main = content.claims.filter((each) => each.main);
  const otherwise = "This run has another configuration than the one that the article is " +
    "written for. It shows what was run, without comment.";
  return [
    heading(1, content.abstract ? "Does the paper hold?" : "What this run found"),
    paragraph(content.abstract || otherwise),
    heading(2, "Success at the best depth"),
    paragraph("Follow a number to its instances, and from there to each run."),
    headlineTable(),
    main.length > 0 && heading(2, "The main claims"),
    main.length > 0 && claimsTable(main, (each) => each.main),
    main.length > 0 && paragraph(link(address("claims"), "Search all the claims")),
  ];
}

/** @type {(query: Row) => Part[]} */
export function claimsView({ verdict = "", search = "" }) {
  const verdicts = [...new Set(content.claims.map((each) => each.verdict))];
  const options = [["", "any"], ...verdicts.map((each) => [each, each])];
  const [status, results] = [element("p", { role: "status" }), element("div", {})];
  const query = { verdict, search };
  const filter = () => {
    const words = query.search.toLowerCase().split(/[\s%]+/);
    const shown = content.claims.filter((each) => {
      const text = [each.section, each.claim, each.main, each.paper, each.ours].join(" ")
        .toLowerCase();
      return ["", each.verdict].includes(verdict) && words.every((word) => text.includes(word));
    });
    status.textContent = `${shown.length} of ${content.claims.length} rows.`;
    results.replaceChildren(claimsTable(shown, (each) => each.claim));
  };
  const box = /** @type {HTMLInputElement} */ (element("input", { type: "search", value: search }));
  box.oninput = () => {
    query.search = box.value;
    history.replaceState(history.state, "", address("claims", query)); // so that Back skips the letters
    filter();
  };
  filter();
  return [
    heading(1, "Every claim of the paper"),
    element(
      "form",
      { onsubmit: () => false },
      menu("Verdict", "verdict", options, "claims", query),
      element("label", {}, "Search", box),
    ),
    status,
    results,
  ];
}

/** @type {(claim: Claim) => Part} */
function distribution(claim) {
  const rows = rowsOf("claim_distributions", { claim: claim.claim });
  const isBound = claim.paper.startsWith(">");
  const paper = { x: { datum: Number(claim.paper.replace(">", "")), type: "quantitative" } };
  const text = `the paper: ${claim.paper}`;
  return rows.length > 0 && chart({
    name: claim.id,
    caption: `Our replications, each on ten new instances, with the setting “${claim.setting}”. ` +
      `The dashed line is the paper's ${isBound ? "bound" : "value"}.`,
    rows,
    mark: (row) => ({
      from: +row.value - 0.5,
      to: +row.value + 0.5,
      share: +row["replications, %"],
    }),
    spec: {
      layer: [{
        mark: { type: "bar", color: COLOURS[5] },
        encoding: {
          x: quantity("from", "Percent, or points", { bin: "binned" }),
          x2: { field: "to" },
          y: quantity("share", "Replications (%)"),
        },
      }, {
        data: { values: [{}] },
        encoding: paper,
        layer: [
          { mark: { type: "rule", strokeWidth: 2, strokeDash: [5, 3] } },
          { mark: { type: "text", text, y: -8, align: "right", fontSize: 13 } },
        ],
      }],
    },
  });
}

/** @type {(query: Row) => Part[]} */
export function claimView({ id }) {
  const claim = required(content.claims.find((each) => each.id === id));
  const points = claim.points.map((point) => link(address("point", point), circuitName(point)));
  const notebook = `../notebooks/executed/${claim.notebook}.ipynb`;
  const hasCurves = rowsOf("table_2", { device: claim.device }).length > 0;
  const under = claim.setting ? ", with that setting" : "";
  const curves = `Our curves for ${nameOf("device", claim.device)}`;
  return [
    trail(link(address("claims"), "Claims"), claim.section.replace(/^\d/, "Section $&")),
    heading(1, claim.claim),
    facts({
      "The paper, in brief": claim.brief,
      "It states": claim.paper,
      "Verdict": element("strong", {}, claim.verdict),
      "Why": claim.note,
      "Setting": claim.setting,
      [`Our 95% range${under}`]: claim.low && `${claim.low} to ${claim.high}`,
      [(claim.paper.startsWith(">") ? "Share that show it" : "Tail probability") + under]:
        claim.tail_probability,
      [points.length ? "Our ten instances, with our default" : "Ours"]: claim.ours,
      "The runs behind that": points.length > 0 && joined(points, "; "),
      "Curves": hasCurves && link(address("nmr", { device: claim.device }), curves),
    }),
    distribution(claim),
    heading(2, "The rule"),
    paragraph(claim.rule),
    facts({
      "Files": joined(["claims.csv", ...claim.files].map((file) => link(file, file)), ", "),
      "Notebook": link(notebook, claim.notebook),
    }),
  ];
}
