// Chen's study: regressions across wires, and the curves that they predict.
import { all, post } from "../../lib/api.js";
import { disclosure, fill, h, link, panel } from "../../lib/dom.js";
import { missing, number, plain } from "../../lib/format.js";
import { form } from "../../lib/forms.js";
import { note, warnings } from "../../lib/notices.js";
import { table } from "../../lib/tables.js";
import { constantList } from "../analysis/curves.js";
import { keptAll } from "../analysis/drafts.js";
import { isSynthetic, tableDownloads } from "../analysis/jobs.js";
import { equation, lineChart } from "./regression.js";

const NEW_WIRE = [
  { name: "tensile_strength", dimension: "stress", required: true },
  { name: "yield_strength", label: "Stress at 1 %", dimension: "stress", help: "For the power formula." },
  { name: "stress_at_1_5_percent", label: "Stress at 1.5 %", dimension: "stress", help: "For the PCI form." },
  { name: "modulus", dimension: "stress", placeholder: "The study’s mean" },
];
const draft = {};

function prediction(path, curveColumns) {
  const answer = h("div.stack", { "aria-live": "polite" });
  async function onSubmit(values) {
    fill(answer);
    const found = await post(`${path}predict/`, values);
    fill(answer, warnings(found.warnings), table(curveColumns, [found]));
  }
  const inputs = form({ fields: keptAll(draft, NEW_WIRE), submit: "Predict", onSubmit });
  inputs.addEventListener("input", () => fill(answer));
  return panel("Predict a new wire’s curve", inputs, answer);
}

function wiresPanel(wires, path) {
  const error = (curve) => curve.max_error_percent ?? curve.key_point_error_percent;
  const outcome = (curve) => [
    error(curve) == null ? missing() : [number(error(curve), 2), curve.max_error_percent == null && "*"],
    [curve.reason, ...curve.warnings.map(({ detail }) => detail)].filter(Boolean).map((text) => h("small", text)),
  ];
  const column = (label, key) => ({ label: `${label}: error (%)`, value: (wire) => outcome(wire[key]) });
  const shown = [
    { label: "Wire", value: (wire) => link(`/wires/${wire.wire}`, wire.label) },
    { label: "Specimens", key: "specimens", numeric: true, format: plain },
    { label: "Tensile strength", key: "values.tensile_strength", dimension: "stress" },
    column("Power, fitted", "power_fitted"),
    column("Power, regressed", "power_regressed"),
    column("PCI, fitted", "pci_fitted"),
    column("PCI, regressed", "pci_regressed"),
  ];
  const legend = h(
    "small",
    "The largest error against the wire’s mean curve, or (*) against its key values where it has no curve.",
  );
  return panel(["Wires", tableDownloads(path, { table: "wires" })], table(shown, wires), legend);
}

export async function studyPage(job, path, variables) {
  const { regressions, design_curves, wires } = job.result;
  const models = await all("curve-models/");
  const curveCell = (curve) =>
    curve &&
    h(
      "div.source",
      curve.constants
        ? constantList(
            curve.constants,
            models.find(({ model }) => model === curve.model),
          )
        : missing(curve.reason),
      curve.warnings.map(({ detail }) => h("small", detail)),
    );
  const curveColumns = [
    { label: "Power formula", value: (row) => curveCell(row.power) },
    { label: "PCI form", value: (row) => curveCell(row.pci) },
  ];
  const lines = [
    {
      label: "Chen’s equation",
      value: (row) => [row.equation, row.name.startsWith("fitted") && h("small", "with the fitted R")],
    },
    { label: "y", value: (row) => variables.titled(row.y) },
    { label: "x", value: (row) => variables.titled(row.x) },
    { label: "Line", value: (row) => (row.line ? h("span.constant", equation(row.line)) : missing(row.reason)) },
    { label: "R²", key: "line.r_squared", numeric: true, format: (value) => value.toFixed(3) },
    { label: "Wires", key: "line.n", numeric: true, format: plain },
  ];
  const plots = regressions.filter((row) => row.line).map((row) => lineChart(row.line, variables, isSynthetic(job)));
  return [
    panel(
      ["Regressions", tableDownloads(path, { table: "regressions" })],
      table(lines, regressions),
      disclosure("Plots", h("div.columns", plots)),
    ),
    panel(
      ["Curves by grade", tableDownloads(path, { table: "design_curves" })],
      note("neutral", "These are the curves of an average wire. They are not lower bounds."),
      table([{ label: "Grade", key: "grade", dimension: "stress" }, ...curveColumns], design_curves),
    ),
    wires && wiresPanel(wires, path),
    prediction(path, curveColumns),
  ];
}
