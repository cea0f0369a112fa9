// The NMR curves of one device. Whatever is emulated says so.

import { category, chart, quantity } from "./charts.js";
import { distinct, nameOf, required, rowsOf } from "./data.js";
import { element, heading, menu, table } from "./elements.js";

/** @typedef {import("./data.js").Row} Row */
/** @typedef {import("./elements.js").Part} Part */

const QUANTITIES = { loss: "Loss", target_probability: "Target probability" };

/** @type {(device: string) => boolean} */
const isEmulated = (device) => rowsOf("table_2", { device, data: "device" }).length === 0;

/** @type {(device: string) => string} */
const deviceLabel = (device) =>
  `${nameOf("device", device)} (${isEmulated(device) ? "emulated" : "measured"})`;

/** @type {(device: string, of: string, title: string) => HTMLElement} */
function curves(device, of, title) {
  const bands = rowsOf("nmr_bands", { device });
  const points = bands.length ? bands : rowsOf("nmr_trajectories", { device });
  const free = { scale: { zero: false } };
  return chart({
    name: `${device}_${of}${isEmulated(device) ? "_emulated" : ""}`,
    caption: bands.length
      ? `Emulated: medians over ${bands[0].seeds} seeds, in bands that hold 95% of them.`
      : `One recording for each processing, of ${deviceLabel(device)}.`,
    rows: points.filter((row) => row.stage !== "final"),
    mark: (row) => ({
      series: nameOf("processing", row.processing) + (row.data === "device" ? "" : ", emulated"),
      band: row.processing,
      iteration: +row.iteration,
      value: +(row[`${of}_median`] ?? row[of]),
      low: +(row[`${of}_low`] ?? row[of]),
      high: +(row[`${of}_high`] ?? row[of]),
    }),
    spec: {
      title: `${title}: ${deviceLabel(device)}`,
      encoding: { x: quantity("iteration", "Iteration") },
      layer: [{
        mark: { type: "area", opacity: 0.14 },
        encoding: {
          y: quantity("low", title, free),
          y2: { field: "high" },
          fill: category("band", { legend: null }),
        },
      }, {
        mark: { type: "line", tooltip: true },
        encoding: {
          y: quantity("value", title, free),
          color: category("series"),
          strokeDash: category("series"),
        },
      }],
    },
  });
}

/** @type {(query: Row) => Part[]} */
export function nmrView(query) {
  const devices = distinct(rowsOf("table_2"), "device");
  const device = required(devices.find((each) => each === (query.device ?? devices[0])));
  const finals = rowsOf("table_2", { device });
  const options = devices.map((each) => [each, deviceLabel(each)]);
  return [
    heading(1, `NMR curves of ${deviceLabel(device)}`),
    element(
      "p",
      { className: "notice" },
      isEmulated(device) && element("strong", {}, "Emulated: no device was used. "),
      isEmulated(device) && "Agreement with the paper is no evidence for it. ",
      finals[0].start === "warm" && "The runs start near the known optimum. ",
      "The paper's losses belong to another instance.",
    ),
    element("form", {}, menu("Device", "device", options, "nmr", { device })),
    ...Object.entries(QUANTITIES).map(([of, title]) => curves(device, of, title)),
    heading(2, "The final measurement"),
    table(
      ["processing", "data", "loss", "target probability", "95% of seeds", "the paper's"],
      finals.map((row) => [
        nameOf("processing", row.processing),
        row.data,
        row.loss,
        row.P,
        row["P range"],
        row["paper P"],
      ]),
    ),
  ];
}
