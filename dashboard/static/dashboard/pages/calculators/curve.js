// One curve: its stress at given strains, its strain at given stresses, its constants and its exports.
import { get, post } from "../../lib/api.js";
import { COLOURS, chart, inPercent } from "../../lib/charts.js";
import { facts, h, link, panel } from "../../lib/dom.js";
import { withUnit } from "../../lib/format.js";
import { warnings } from "../../lib/notices.js";
import { table } from "../../lib/tables.js";
import { FORMULAS, constantList, curveExports } from "../analysis/curves.js";
import { draftOf, keptAll } from "../analysis/drafts.js";
import { STRAND_270, choiceIn, curveDraft, curveFields, forgetAddress } from "./picker.js";
import { sheet } from "./sheet.js";

const QUESTIONS = [
  {
    name: "strain",
    label: "Stress at these strains",
    unit: "%",
    percent: true,
    type: "numbers",
    wide: true,
    help: "Separate numbers with spaces.",
  },
  { name: "stress", label: "Strain at these stresses", dimension: "stress", type: "numbers", wide: true },
];
const COLUMNS = [
  { label: "Strain", unit: "%", value: (row) => 100 * row.strain },
  { label: "Stress", key: "stress", dimension: "stress" },
  {
    label: "Tangent modulus",
    key: "tangent",
    dimension: "stress",
    format: (value) => Math.round(value).toLocaleString("en-US"),
  },
];
// How far a curve with no ultimate strain is drawn.
const USUAL_END = 0.05;

let draft;

/** The record that has the curve's `model` and `constants`. */
async function definition(curves, curve) {
  if (curve.published) return curves.published.find(({ key }) => key === curve.published);
  if (curve.design_curve) return (await get(`lower-bounds/${curve.design_curve}/`)).result.design_curve;
  if (curve.fit) return get(`fits/${curve.fit}/`);
  return curve;
}

async function answerTo(curves, { curve, strain, stress }) {
  const asked = await Promise.all([
    strain && post("calc/stress/", { curve, strain }),
    stress && post("calc/strain/", { curve, stress }),
  ]);
  const readings = asked.filter(Boolean);
  const end = (readings[0] ?? (await post("calc/stress/", { curve, strain: [0] }))).ultimate_strain ?? USUAL_END;
  const [drawn, defined] = await Promise.all([
    post("calc/stress/", { curve, strain: Array.from({ length: 301 }, (_, i) => end * (i / 300)) }),
    definition(curves, curve),
  ]);
  const rows = readings.flatMap((found) =>
    found.strain.map((value, i) => ({ strain: value, stress: found.stress[i], tangent: found.tangent[i] })),
  );
  const doubts = [
    ...new Map([drawn, ...readings].flatMap((found) => found.warnings).map((doubt) => [doubt.detail, doubt])).values(),
  ];
  const traces = [
    { x: inPercent(drawn.strain), y: drawn.stress, name: drawn.name },
    {
      mode: "markers",
      x: rows.map((row) => 100 * row.strain),
      y: rows.map((row) => row.stress),
      name: "Asked",
      marker: { color: COLOURS[1], size: 7 },
    },
  ];
  const synthetic = doubts.some(({ code }) => code === "synthetic_source");
  const about = facts([
    ["Formula", FORMULAS[defined.model]],
    [
      "Constants",
      defined.constants &&
        constantList(
          defined.constants,
          curves.models.find(({ model }) => model === defined.model),
        ),
    ],
    [
      "Source",
      curve.design_curve
        ? link(`/populations/bounds/${curve.design_curve}`, `Lower bound ${curve.design_curve}`)
        : defined.source,
    ],
    ["Errata", defined.errata?.join("\n")],
  ]);
  const picture = chart({
    traces,
    x: "Strain (%)",
    y: withUnit("Stress", "stress"),
    label: "The curve",
    synthetic,
    layout: { showlegend: false },
  });
  return [
    panel(drawn.name, warnings(doubts), picture, rows.length > 0 && table(COLUMNS, rows)),
    panel("Definition", about, h("h3", "Export the curve"), curveExports(curve)),
  ];
}

export function curve(curves, query) {
  draft ??= { curve: curveDraft(STRAND_270), ...draftOf({ strain: [0.007, 0.01, 0.015, 0.02, 0.03] }) };
  if (choiceIn(query)) draft.curve = curveDraft(choiceIn(query));
  const fieldsOf = (rebuild) => {
    const choose = () => {
      forgetAddress();
      rebuild();
    };
    return [curveFields(curves, draft.curve, { name: "curve", rebuild: choose }), keptAll(draft, QUESTIONS)];
  };
  const reset = () => {
    draft = null;
    forgetAddress();
  };
  return sheet({ fieldsOf, answerTo: (values) => answerTo(curves, values), reset });
}
