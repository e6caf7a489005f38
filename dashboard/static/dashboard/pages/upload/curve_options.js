// What a user may say about a curve file in place of the reader's own finding.
import { words } from "../../lib/format.js";
import { table } from "../../lib/tables.js";

export const AUTOMATIC = "Automatic";

export const unitField = (name, units, label) => ({
  name,
  label,
  blank: AUTOMATIC,
  options: units.map((unit) => [unit, unit]),
});

/** Options that any table file may need. */
export const TEXT_FIELDS = [
  {
    name: "decimal_mark",
    blank: AUTOMATIC,
    options: [
      [".", "Point: 1.5"],
      [",", "Comma: 1,5"],
    ],
  },
  {
    name: "separator",
    blank: AUTOMATIC,
    options: [
      [",", "Comma"],
      [";", "Semicolon"],
      ["\t", "Tab"],
      ["|", "Bar"],
    ],
  },
  {
    name: "day_first",
    label: "01/02/2024 is in",
    blank: AUTOMATIC,
    options: [
      [true, "February"],
      [false, "January"],
    ],
  },
  { name: "encoding", placeholder: AUTOMATIC },
];

/** A heading or a number from 1. The headings that the file is known to have are offered. */
export const columnField = (name, headings = [], label = words(name)) => ({
  name,
  label,
  placeholder: AUTOMATIC,
  suggestions: headings,
});

export const readingFields = (headings) => [
  columnField("load_column", headings),
  unitField("load_unit", ["N", "kN", "lbf", "kip"]),
  columnField("stress_column", headings),
  unitField("stress_unit", ["MPa", "ksi", "psi"]),
  columnField("strain_column", headings),
  unitField("strain_unit", ["ratio", "%", "microstrain"]),
  columnField("extension_column", headings),
  unitField("extension_unit", ["mm", "m", "in"]),
  { name: "strain_source", label: "Strain is from the", blank: AUTOMATIC, options: ["extensometer", "crosshead"] },
  { name: "header_row", label: "Row of the headings", type: "number", placeholder: AUTOMATIC },
  { name: "sheet", placeholder: AUTOMATIC },
  ...TEXT_FIELDS,
];

const ALTERNATIVES = [
  ["load_column", "stress_column"],
  ["strain_column", "extension_column"],
];

/** The reading options among a form's values, over those of a saved mapping, as an upload combines them. */
export function readingOptions(values, saved = {}) {
  const displaced = ALTERNATIVES.filter((pair) => pair.some((name) => name in values)).flat();
  const valueOf = (name) => values[name] ?? (displaced.includes(name) ? null : saved[name]);
  return Object.fromEntries(
    readingFields()
      .map(({ name }) => [name, valueOf(name)])
      .filter(([, value]) => value != null),
  );
}

export const columnsTable = (columns) =>
  table(
    [
      { label: "Column", value: (column, index) => column.heading || `Column ${index + 1}` },
      { label: "Unit", key: "unit" },
      {
        label: "Read as",
        value: (column) => (column.used === false || !column.role ? "Not used" : words(column.role)),
      },
    ],
    columns,
    { rowClass: (column) => (column.used === false || !column.role) && "dim" },
  );
