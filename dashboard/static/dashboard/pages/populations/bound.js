// A lower bound, of a property or of whole curves with the design curve under it.
import { all } from "../../lib/api.js";
import { COLOURS, GREY, chart, inPercent } from "../../lib/charts.js";
import { columns, facts, h, linkButton, panel } from "../../lib/dom.js";
import { missing, number, plain, quantity, signed, withUnit } from "../../lib/format.js";
import { note } from "../../lib/notices.js";
import { table } from "../../lib/tables.js";
import { FORMULAS, constantList, curveExports } from "../analysis/curves.js";
import { isSynthetic, tableDownloads } from "../analysis/jobs.js";
import { diagnosticsPanel } from "./diagnostics.js";
import { histogram } from "./summary.js";

export const METHODS = {
  auto: "Automatic",
  normal: "Normal, ignoring batches",
  anova: "ANOVA (CMH-17)",
  anova_unweighted: "ANOVA, unweighted",
  anova_lower: "ANOVA, the lower of both",
  lognormal: "Lognormal, ignoring batches",
  weibull: "Weibull, ignoring batches",
  nonparametric: "Nonparametric, ignoring batches",
};

const methodFacts = ({ result, batch_by }) => [
  ["Method", METHODS[result.method]],
  ["Batches", result.batches && `${result.batches}, by ${batch_by}`],
];

function propertyBound(job, path, variables) {
  const { result } = job;
  const value = (amount) => variables.value(result.property, amount);
  const numbers = facts([
    [
      "Lower bound",
      result.bound == null ? missing("these data support none; see the warnings") : h("strong", value(result.bound)),
    ],
    ["Mean", value(result.mean)],
    ["Standard deviation", value(result.sd)],
    ["Values", plain(result.n, 9)],
    ["Factor", result.factor != null && number(result.factor)],
    ["Order statistic", result.rank],
    ...methodFacts(job),
  ]);
  return columns(
    panel(
      [variables.label(result.property), tableDownloads(path)],
      numbers,
      result.bound != null && h("p", result.statement),
    ),
    result.histogram && panel("Distribution", histogram(job, variables, result.bound)),
  );
}

// The close-up starts at this share of the yield strain.
const KNEE = 0.9;

function curveChart(job, from = 0) {
  const { strain, mean, bound, design_curve: design } = job.result;
  const x = inPercent(strain.map((value) => (value < from ? null : value)));
  const traces = [
    { x, y: mean, name: "Mean of the tests", line: { color: GREY, width: 1.5 } },
    { x, y: bound, name: "Lower bound", line: { color: COLOURS[1], width: 1.5 } },
    design?.published_name && {
      x,
      y: design.published,
      name: design.published_name,
      line: { color: COLOURS[7], width: 1.5, dash: "dash" },
    },
    design && { x, y: design.stress, name: "Design curve", line: { color: COLOURS[0], width: 2.5 } },
  ];
  const shown = traces
    .filter(Boolean)
    .map((trace) => ({ ...trace, y: trace.y.map((stress, i) => (x[i] == null ? null : stress)) }));
  const axes = { x: "Strain (%)", y: withUnit("Stress", "stress") };
  return chart({
    traces: shown,
    ...axes,
    label: "The lower bound and the design curve",
    height: 500,
    synthetic: isSynthetic(job),
    layout: { hovermode: "x" },
  });
}

function designTable({ table: rows, published_name }) {
  const oneDecimal = (value) => value.toLocaleString("en-US", { minimumFractionDigits: 1, maximumFractionDigits: 1 });
  const stress = (label, key) => ({ label, key, dimension: "stress", format: oneDecimal });
  const compared = [
    stress("Published", "published"),
    { ...stress("Gain", "gain"), format: signed },
    { label: "Gain", key: "gain_percent", unit: "%", format: signed },
  ];
  const strain = { label: "Strain", unit: "%", value: (row) => (100 * row.strain).toFixed(3) };
  return table(
    [strain, stress("Design", "displayed_stress"), stress("Bound", "bound"), ...(published_name ? compared : [])],
    rows,
  );
}

async function designPanel(design) {
  const model = (await all("curve-models/")).find((each) => each.model === design.model);
  return panel(
    ["Design curve", linkButton(`/calculators/beam?design_curve=${design.id}`, "Use in a beam")],
    h("p", h("code", FORMULAS[design.model])),
    constantList(design.constants, model),
    facts([
      ["Specified fpu", quantity(design.specified_tensile_strength, "stress")],
      [
        "Specified fpy",
        [
          quantity(design.specified_yield_strength, "stress"),
          design.pinned_to_bound && ", which the bound does not allow",
        ],
      ],
      ["From yield on", `At most ${design.largest_gap_percent.toFixed(2)} % under the lesser of the bound and fpu`],
      [
        "Before yield",
        design.excess_below_yield_percent > 0 &&
          `Up to ${design.excess_below_yield_percent.toFixed(2)} % over the bound`,
      ],
      ["Compared with", design.published_name ?? missing("no published curve suits this steel")],
    ]),
    h("h3", "Export the curve"),
    curveExports({ design_curve: design.id }),
  );
}

async function curveBound(job, path) {
  const { design_curve: design, why_no_design_curve: why, statement, end, yield_strain } = job.result;
  const about = panel(
    ["The bound", tableDownloads(path)],
    h("p", statement),
    facts([...methodFacts(job), ["End", end.detail]]),
  );
  return [
    why &&
      !job.warnings.some(({ detail }) => detail.includes(why.detail)) &&
      note("warn", h("strong", "There is no design curve. "), why.detail),
    columns(panel("Stress and strain", curveChart(job)), h("div.stack", design && (await designPanel(design)), about)),
    design &&
      columns(
        panel("Close-up from the knee on", curveChart(job, KNEE * yield_strain)),
        panel(["Design table", tableDownloads(path, { table: "design" })], designTable(design)),
      ),
  ];
}

export const boundPage = async (job, path, variables) => [
  await (job.result.property ? propertyBound : curveBound)(job, path, variables),
  diagnosticsPanel(job.result),
];
