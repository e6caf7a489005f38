// A file of mill certs. A table is stored at once; a PDF becomes a draft to confirm.
import { upload } from "../../lib/api.js";
import { actions, h, link, linkButton } from "../../lib/dom.js";
import { count } from "../../lib/format.js";
import { grid } from "../../lib/grid.js";
import { badge, note, warnings } from "../../lib/notices.js";
import { table } from "../../lib/tables.js";
import { PACK_NAMES, PACK_VALUES, certColumns, packColumns } from "../certs/columns.js";
import { AUTOMATIC, TEXT_FIELDS, columnsTable } from "./curve_options.js";

const OUTCOMES = { created: "new", updated: "gains packs", unchanged: "already stored" };
const SHOWN_CERTS = 5;
const SHOWN_PACKS = 20;
const MEANINGS = [
  ["ignore", "Ignore it"],
  ["number", "Cert number"],
  ["date", "Date"],
  ["manufacturer", "Manufacturer"],
  ["wire", "Product"],
  ...[...PACK_NAMES, ...PACK_VALUES].map(({ name, label }) => [name, label]),
];

const certsOf = (result) =>
  Object.entries(OUTCOMES).flatMap(([key, outcome]) => result[key].map((cert) => ({ ...cert, outcome })));

function certPreview(cert) {
  const verdict = { label: "Verdict", value: (pack) => badge(pack.conformance.verdict) };
  return [
    actions(
      h("h3", `Cert ${cert.number}`),
      badge(cert.conformance.verdict),
      h("span.muted", `${cert.wire_label}, ${count(cert.packs.length, "pack")}, ${cert.outcome}`),
    ),
    table([...packColumns(cert.packs), verdict], cert.packs.slice(0, SHOWN_PACKS)),
    warnings(cert.conformance.reasons.map((detail) => ({ detail }))),
  ];
}

function previewOf(result) {
  const certs = certsOf(result);
  if (result.draft && !certs.length) {
    const packs = result.draft.certs.flatMap((cert) => cert.packs).length;
    return [
      note(
        "neutral",
        `${count(packs, "pack")} could be read. After the upload you check the values beside the PDF’s text.`,
      ),
      warnings(result.draft.warnings),
    ];
  }
  const read = result.columns.map((column) => ({ ...column, role: column.field }));
  return [
    certs.slice(0, SHOWN_CERTS).map(certPreview),
    certs.length > SHOWN_CERTS &&
      h(
        "p.muted",
        `And ${count(certs.length - SHOWN_CERTS, "more cert")}, of which ${certs.slice(SHOWN_CERTS).filter((cert) => cert.conformance.verdict !== "pass").length} do not pass.`,
      ),
    warnings(result.warnings),
    read.length > 0 && h("details", h("summary", "How the headings were read"), columnsTable(read)),
  ];
}

export default function certFile(file, target) {
  const cells = [
    { name: "heading", label: "Heading in the file", suggestions: [] },
    { name: "meaning", label: "Read it as", options: MEANINGS, blank: AUTOMATIC },
    { name: "unit", label: "Its unit", placeholder: AUTOMATIC },
  ];
  const headings = grid({ noun: "heading", fields: cells }, []);
  const byHeading = (key) =>
    Object.fromEntries(
      headings
        .read()
        .filter((row) => row.heading && row[key])
        .map((row) => [row.heading, row[key]]),
    );
  const fields = (values) => ({
    file,
    wire: target.read().wire,
    columns: byHeading("meaning"),
    column_units: byHeading("unit"),
    ...values,
  });
  return {
    fields: [
      { name: "number", label: "Cert number", placeholder: "From the file" },
      { name: "date", label: "Date, if it gives none", type: "date" },
      {
        name: "unit_system",
        label: "Columns without a unit",
        blank: AUTOMATIC,
        options: [
          ["si", "SI"],
          ["us", "Inch-pound"],
        ],
      },
      { name: "synthetic", label: "Data", blank: "Measured", options: [[true, "Synthetic"]] },
    ],
    corrections: [headings.element, ...TEXT_FIELDS],
    async preview(values) {
      const result = await upload("mill-certs/import/", { ...fields(values), dry_run: true });
      const doubtful = certsOf(result).some((cert) => cert.conformance.verdict === "incomplete");
      return { content: previewOf(result), doubtful, headings: result.columns.map((column) => column.heading) };
    },
    async send(values, onProgress) {
      const result = await upload("mill-certs/import/", fields(values), onProgress);
      const certs = certsOf(result);
      if (result.draft && !certs.length) {
        return [
          note("warn", "Kept as a draft. It counts for nothing until you confirm it."),
          actions(linkButton(`/certs/drafts/${result.draft.id}`, "Check and confirm", "primary")),
        ];
      }
      for (const cert of certs) target.offer(cert.wire, cert.wire_label);
      const stored = result.created.length + result.updated.length;
      return [
        note(
          "good",
          stored ? `Stored ${count(stored, "cert")}.` : "These certs were stored before, so nothing was added.",
        ),
        table(certColumns(), certs.slice(0, 100)),
        certs.length > 100 && link("/certs", "See them all"),
        warnings(result.warnings),
      ];
    },
  };
}
