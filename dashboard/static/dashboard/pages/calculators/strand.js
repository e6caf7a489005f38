// A strand from its wires.
import { post } from "../../lib/api.js";
import { COLOURS, chart, inPercent } from "../../lib/charts.js";
import { columns, facts, h, panel } from "../../lib/dom.js";
import { number, plain, quantity, withUnit } from "../../lib/format.js";
import { warnings } from "../../lib/notices.js";
import { session } from "../../lib/session.js";
import { table } from "../../lib/tables.js";
import { curveExports } from "../analysis/curves.js";
import { draftOf, keptAll } from "../analysis/drafts.js";
import { curveDraft, curveFields } from "./picker.js";
import { group, sheet } from "./sheet.js";

const WIRE = [
  { name: "radius", label: "Radius", dimension: "length", required: true },
  { name: "poisson", label: "Poisson’s ratio", type: "number", value: 0.3 },
];
const TUBE = { name: "inner_radius", label: "Inner radius", dimension: "length", placeholder: "Solid" };
const COUNT = { name: "count", label: "Number of wires", type: "number", value: 6 };
const LAY = [
  { name: "pitch", label: "Lay length", dimension: "length", required: true },
  { name: "twist_deg_per_m", label: "Twist", unit: "°/m", placeholder: "0", help: "Positive tightens the lay." },
];
const TABLE_STRAINS = [0.002, 0.005, 0.0075, 0.01, 0.015, 0.02, 0.03];
// The core's and the helical wires' radii and the lay length of a half-inch strand.
const EXAMPLES = { si: [2.18, 2.1, 180], us: [0.086, 0.083, 7] };

let draft;

function example(curves) {
  const [core, helical, pitch] = EXAMPLES[session.units];
  const { key } = curves.published.find(
    ({ kind, model, title }) => kind === "wire" && model === "power" && title.startsWith("Grade 270"),
  );
  const wire = (radius) => ({ ...draftOf({ radius }), curve: curveDraft(`published:${key}`) });
  return { core: wire(core), helical: wire(helical), lay: draftOf({ pitch }) };
}

function valuesTable(found) {
  const column = (label, key, more) => ({ label, value: (_, i) => found[key][i], ...more });
  const shown = [
    { label: "Strain", unit: "%", value: (strain) => plain(100 * strain, 3) },
    column("Force", "force", { dimension: "force" }),
    column("Strand", "stress", { dimension: "stress" }),
    column("Core", "core_stress", { dimension: "stress" }),
    column("Helical wires", "helical_stress", { dimension: "stress" }),
    column("Core’s share", "core_share_percent", { unit: "%", digits: 3 }),
  ];
  return table(shown, found.strain);
}

async function answerTo(question) {
  const whole = await post("calc/strand/", question);
  const end = whole.strain.at(-1);
  const tabled = await post("calc/strand/", {
    ...question,
    strain: [...TABLE_STRAINS.filter((strain) => strain < 0.99 * end), end],
  });
  const x = inPercent(whole.strain);
  const traces = [
    ["force", "Strand"],
    ["helical_force", "Helical wires"],
    ["core_force", "Core"],
  ].map(([key, name], i) => ({
    x,
    y: whole[key],
    name,
    line: { color: COLOURS[i], width: i ? 1.5 : 2.5 },
  }));
  const synthetic = whole.warnings.some(({ code }) => code === "synthetic_source");
  const geometry = facts([
    ["Diameter", quantity(whole.diameter, "length")],
    ["Metallic area", quantity(whole.metallic_area, "area")],
    ["Lay angle", `${number(whole.lay_angle_deg, 3)}°`],
  ]);
  return [
    panel(
      "The strand",
      warnings(whole.warnings),
      columns(geometry),
      chart({
        traces,
        x: "Strand strain (%)",
        y: withUnit("Force", "force"),
        label: "Force against strain",
        synthetic,
      }),
      valuesTable(tabled),
    ),
    whole.curve &&
      panel(
        "Export the strand’s curve",
        h("p.muted", "Use it with the metallic area. The files do not carry this page’s warnings."),
        warnings(whole.curve_warnings),
        curveExports(whole.curve),
      ),
  ];
}

export function strand(curves) {
  draft ??= example(curves);
  const fieldsOf = (rebuild) => {
    const wire = (name, title, own) => [
      group(title),
      keptAll(draft[name], [...WIRE, own], `${name}.`),
      curveFields(curves, draft[name].curve, { name: `${name}.curve`, rebuild }),
    ];
    return [
      wire("core", "Core wire", TUBE),
      wire("helical", "Helical wires", COUNT),
      group("Lay"),
      keptAll(draft.lay, LAY),
    ];
  };
  return sheet({ fieldsOf, answerTo, reset: () => (draft = null) });
}
