// A file of tensile tests, or a zip of them.
import { all, get, poll, post, upload } from "../../lib/api.js";
import { chart, inPercent } from "../../lib/charts.js";
import { button, columns, disclosure, h, link } from "../../lib/dom.js";
import { count, plain, withUnit } from "../../lib/format.js";
import { field, formDialog } from "../../lib/forms.js";
import { badge, later, note, toast, warnings } from "../../lib/notices.js";
import { table } from "../../lib/tables.js";
import { FRACTURE, PROPERTIES } from "../specimens/fields.js";
import { columnsTable, readingFields, readingOptions } from "./curve_options.js";
import { importProgress } from "./zip.js";

const FROM_FILE = "From the file";
const GEOMETRY = [
  { name: "area", dimension: "area", placeholder: "File’s, or nominal" },
  { name: "gauge_length", dimension: "length", placeholder: FROM_FILE },
];
const NEW_SPECIMEN = [
  { name: "label", label: "Specimen label", placeholder: FROM_FILE },
  { name: "heat", placeholder: FROM_FILE },
  { name: "test_date", type: "date" },
  { name: "laboratory" },
  FRACTURE,
  { name: "synthetic", label: "Data", blank: "Measured", options: [[true, "Synthetic"]] },
];

const propertyColumns = () =>
  PROPERTIES.filter(({ name }) => ["modulus", "yield_strength", "tensile_strength"].includes(name)).map((each) => ({
    ...each,
    key: `properties.${each.name}`,
  }));

function rawRows({ name, rows }) {
  const width = Math.max(0, ...rows.map((row) => row.length));
  const cells = Array.from({ length: width }, (_, index) => ({
    label: `Column ${index + 1}`,
    value: (row) => row[index] || " ",
  }));
  return [
    name && h("h3", name),
    h("div.raw", table([{ label: "Row", value: (_, index) => String(index + 1) }, ...cells], rows)),
  ];
}

/** Each warning once, naming the specimens if it is not about all of them. */
function gathered(curves) {
  const details = new Set(curves.flatMap((curve) => curve.warnings.map((warning) => warning.detail)));
  return [...details].map((detail) => {
    const about = curves.filter((curve) => curve.warnings.some((warning) => warning.detail === detail));
    return {
      detail: about.length === curves.length ? detail : `${about.map((curve) => curve.label).join(", ")}: ${detail}`,
    };
  });
}

function previewOf({ curves, sheets, zip, name, ready }) {
  const drawn = curves.filter((curve) => curve.strain);
  const summary = [
    {
      label: "Specimen",
      value: (curve) => [curve.label ?? "—", " ", curve.trustworthy === false && badge("doubtful", "warn")],
    },
    { label: "Points", key: "point_count", numeric: true, format: plain },
    { label: "Area", key: "area", dimension: "area" },
    ...propertyColumns(),
  ];
  const picture =
    drawn.length > 0 &&
    chart({
      label: "Preview of the curves",
      height: 300,
      x: "Strain (%)",
      y: withUnit("Stress", "stress"),
      traces: drawn.map((curve) => ({ name: curve.label, x: inPercent(curve.strain), y: curve.stress })),
    });
  const raw = sheets.length > 0 && disclosure("The first rows, as written", sheets.map(rawRows));
  if (raw) raw.open = !ready && !curves.length;
  return [
    zip &&
      note(
        "neutral",
        `The zip holds ${count(zip.file_count, "file")}. This is the first, ${name}; your answers apply to all.`,
      ),
    curves.length > 0 && columns(h("div.stack", table(summary, curves), columnsTable(curves[0].columns)), picture),
    warnings(gathered(curves)),
    raw,
  ];
}

async function outcomeOf(stored) {
  const curves = [];
  for (const { id, specimen } of stored) {
    curves.push({ ...(await poll(`curves/${id}/`)), label: (await get(`specimens/${specimen}/`)).label });
  }
  const shown = [
    { label: "Specimen", value: (curve) => link(`/specimens/${curve.specimen}`, curve.label) },
    {
      label: "Curve",
      value: (curve) => [
        curve.trustworthy === false ? badge("doubtful", "warn") : badge(curve.status),
        " ",
        curve.error,
      ],
    },
    ...propertyColumns(),
  ];
  return [table(shown, curves), warnings(gathered(curves))];
}

export default async function curveFile(file, target, card) {
  const mappings = await all("mappings/");
  const mapping = field({
    name: "mapping",
    label: "Saved mapping",
    blank: "None",
    options: mappings.map(({ id, name }) => [id, name]),
  });
  const fields = (values) => ({ file, ...target.read(), ...values });

  async function save({ name }) {
    const base = mappings.find(({ id }) => id === mapping.read())?.options;
    const made = await post("mappings/", { name, options: readingOptions(card.values(), base) });
    mappings.push(made);
    mapping.choose(made.id, made.name);
    toast(`Saved the mapping “${made.name}”.`);
  }

  const naming = [
    {
      name: "name",
      required: true,
      wide: true,
      help: "Such as the testing machine’s name. Choose it for later files.",
    },
  ];
  return {
    fields: [mapping, ...GEOMETRY, ...(target.read().specimen ? [] : NEW_SPECIMEN)],
    corrections: readingFields([]),
    buttons: button("Save as a mapping", () => formDialog("Save as a mapping", { fields: naming, onSubmit: save })),
    async preview(values) {
      const found = await upload("curves/preview/", fields(values));
      const noWire = target.read().wire
        ? []
        : [{ attr: "wire", detail: "Choose the wire that was tested, above, or make a new one." }];
      const textRow = found.sheets[0]?.rows.findLast((row) => row.filter((cell) => /^\p{L}/u.test(cell)).length > 1);
      const headings = found.curves[0]?.columns.map((column) => column.heading) ?? textRow;
      const doubtful = found.curves.some((curve) => !curve.trustworthy);
      return { content: previewOf(found), doubtful, problems: [...noWire, ...found.problems], headings };
    },
    async send(values, onProgress) {
      const { curves, curve_import: job, repeated } = await upload("curves/", fields(values), onProgress);
      if (job)
        return [
          importProgress(`curve-imports/${job.id}/`),
          link(`/upload/zips/${job.id}`, "This progress has a page of its own."),
        ];
      const message = repeated
        ? "This file was stored before, so nothing was added."
        : `Stored ${count(curves.length, "curve")}.`;
      return [note("good", message), later(outcomeOf(curves), "Reducing and fitting…")];
    },
  };
}
