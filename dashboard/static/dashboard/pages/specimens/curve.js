// A curve with its modulus window, its fits and their residuals, and how its file was read.
import { all, isPending, patch, post } from "../../lib/api.js";
import { COLOURS, GREY, INK, chart, inPercent } from "../../lib/charts.js";
import { button, columns, disclosure, empty, facts, h, panel } from "../../lib/dom.js";
import { count, number, percent, plain, quantity, unit, withUnit, words } from "../../lib/format.js";
import { formDialog } from "../../lib/forms.js";
import { badge, later, marks } from "../../lib/notices.js";
import { downloadButton, editButton, historyTable } from "../../lib/records.js";
import { refresh } from "../../lib/router.js";
import { canEdit, owns } from "../../lib/session.js";
import { table } from "../../lib/tables.js";
import { constantList } from "../analysis/curves.js";
import { columnsTable, readingFields } from "../upload/curve_options.js";

const METHODS = { mattock: "Mattock", three_point: "three points", least_squares: "least squares" };
const MODULUS_FIELDS = [
  {
    name: "modulus_method",
    options: [
      ["auto", "Straightest window"],
      ["fixed_window", "Fixed window"],
      ["secant", "Secant"],
    ],
    required: true,
  },
  { name: "modulus_window_from", label: "Fixed window from", unit: "% of maximum load", percent: true },
  { name: "modulus_window_to", label: "Fixed window to", unit: "% of maximum load", percent: true },
];

const fitName = (fit) => `${fit.model === "pci" ? "PCI form" : words(fit.model)}, ${METHODS[fit.method] ?? fit.method}`;

function testTraces(curve, { strain, stress }) {
  const measured = strain.filter((value) => value <= (curve.inferred_from ?? Infinity)).length;
  const part = (name, from, to, line) => ({
    name,
    x: inPercent(strain.slice(from, to)),
    y: stress.slice(from, to),
    line: { color: GREY, ...line },
  });
  return [
    part("Test", 0, measured, { width: 5 }),
    measured < strain.length && part("Inferred, not measured", measured - 1, strain.length, { width: 3, dash: "dot" }),
  ];
}

const windowTrace = (span) =>
  span && {
    name: "Modulus window",
    mode: "markers",
    marker: { color: INK, size: 8 },
    cliponaxis: false,
    x: inPercent([span.strain_from, span.strain_to]),
    y: [span.stress_from, span.stress_to],
  };

/** A fit's line and its residuals. A thinned curve has few points where it is straight, so the line has its own. */
async function fitTraces(fit, index, { strain, stress }, inferredFrom) {
  const end = Math.min(fit.strain_to, inferredFrom ?? Infinity);
  const dense = Array.from({ length: 401 }, (_, step) => strain.at(-1) * (step / 400) ** 1.5);
  const judged = strain
    .map((_, i) => i)
    .filter((i) => strain[i] >= fit.strain_from && strain[i] <= end && stress[i] > 0);
  const answer = await post("calc/stress/", {
    curve: { fit: fit.id },
    strain: [...dense, ...judged.map((i) => strain[i])],
  });
  const residual = (i, k) =>
    answer.stress[dense.length + k] == null ? null : 100 * (answer.stress[dense.length + k] / stress[i] - 1);
  const style = { name: fitName(fit), line: { color: COLOURS[index % COLOURS.length], width: 1.4 } };
  return {
    line: { ...style, x: inPercent(dense), y: answer.stress.slice(0, dense.length) },
    residuals: { ...style, x: inPercent(judged.map((i) => strain[i])), y: judged.map(residual) },
  };
}

function fitsTable(fits) {
  const outcome = (fit) => (fit.constants ? constantList(fit.constants) : [badge(fit.status), " ", fit.error]);
  return table(
    [
      { label: "Fit", value: (fit) => [fitName(fit), marks(fit)] },
      { label: "Largest error", key: "max_error_percent", unit: "%", digits: 2 },
      { label: "RMS error", key: "rms_error", dimension: "stress", digits: 2 },
      {
        label: "Strains judged",
        unit: "%",
        value: (fit) => fit.strain_to && `${number(100 * fit.strain_from, 2)}–${number(100 * fit.strain_to, 3)}`,
      },
      {
        label: `Constants (stresses in ${unit("stress")})`,
        value: (fit) => [outcome(fit), fit.warnings.map((warning) => h("small", warning.detail))],
      },
    ],
    fits,
    { none: "No model was fitted to this curve." },
  );
}

async function fitsOf(curve, points) {
  const fits = (await all("fits/", { curve: curve.id })).reverse();
  const usable = fits.filter((fit) => fit.constants && !isPending(fit));
  return {
    fits,
    drawn: await Promise.all(usable.map((fit, index) => fitTraces(fit, index, points, curve.inferred_from))),
  };
}

export function curvePanels(curve, points) {
  const loading = fitsOf(curve, points);
  const common = { x: { title: "Strain (%)", rangemode: "tozero" }, synthetic: curve.synthetic };
  const whole = ({ drawn }) =>
    chart({
      ...common,
      label: "Stress against strain",
      y: { title: withUnit("Stress", "stress"), rangemode: "tozero" },
      traces: [...testTraces(curve, points), ...drawn.map((fit) => fit.line), windowTrace(curve.modulus_window)],
    });
  const residuals = ({ drawn }) =>
    drawn.length
      ? chart({
          ...common,
          label: "Residuals of the fits",
          height: 300,
          y: { title: "Fit − test (%)", zeroline: true },
          traces: drawn.map((fit) => fit.residuals),
        })
      : empty("There is no fit to compare with.");
  return {
    curve: panel(
      ["Curve", downloadButton("PNG", `curves/${curve.id}/plot/`, { format: "png" })],
      later(loading.then(whole)),
    ),
    residuals: panel("Residuals", later(loading.then(residuals))),
    fits: panel("Fits", later(loading.then(({ fits }) => fitsTable(fits)))),
  };
}

function rereadButton(path, curve) {
  const onSubmit = (values) => patch(path, { read_options: values }).then(refresh);
  const open = () =>
    formDialog("Read the file again", {
      fields: readingFields(curve.columns.map((column) => column.heading)),
      values: curve.read_options,
      sentAs: "read_options",
      onSubmit,
    });
  return curve.columns.length > 0 && button("Correct columns", open);
}

export function readingPanel(curve, specimen) {
  const path = `curves/${curve.id}/`;
  const span = curve.modulus_window;
  const spanText = span && [
    `${plain(Math.round(span.stress_from))} to ${plain(Math.round(span.stress_to))} ${unit("stress")}, ${count(span.points, "point")}`,
    span.r_squared != null && `, R² ${span.r_squared.toFixed(5)}`,
  ];
  const details = facts([
    ["File", `${curve.file.name}, ${count(curve.point_count, "point")}`],
    ["Strain from", words(curve.strain_source)],
    ["Modulus window", spanText],
    ["Toe correction", percent(curve.toe_shift, 2)],
    ["Strain inferred beyond", percent(curve.inferred_from)],
    ["Maximum load", quantity(curve.max_load, "force")],
    ["Method version", curve.method_version],
  ]);
  const buttons = [
    downloadButton("Original file", `${path}file/`),
    canEdit(specimen) && [
      rereadButton(path, curve),
      editButton(path, { ...curve, organization: specimen.organization }, MODULUS_FIELDS, "Modulus window"),
    ],
  ];
  return panel(
    ["How the curve was read", buttons],
    columns(details, curve.columns.length > 0 && columnsTable(curve.columns)),
    owns(specimen) && disclosure("History of the curve", historyTable(path, MODULUS_FIELDS)),
  );
}
