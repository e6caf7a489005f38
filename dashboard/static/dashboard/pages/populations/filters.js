// The filters of a population: as fields, in words, and as an address.
import { plain, stamped, unit, words } from "../../lib/format.js";
import { optionsOf } from "../../lib/records.js";
import { withQuery } from "../../lib/router.js";
import { FRACTURE, PROPERTIES, TESTED_BY } from "../specimens/fields.js";
import { KINDS, wireName } from "../wires/fields.js";

export const SWITCHES = [
  { name: "include_synthetic", label: "Include synthetic", type: "checkbox" },
  { name: "include_excluded", label: "Include excluded", type: "checkbox" },
  { name: "include_invalid", label: "Include invalid tests", type: "checkbox" },
];

const DIMENSIONS = {
  grade: "stress",
  nominal_diameter: "length",
  area: "area",
  ...Object.fromEntries(PROPERTIES.map(({ name, dimension }) => [name, dimension])),
};

export async function filterFields() {
  const [wires, manufacturers] = await Promise.all([
    optionsOf("wires/", wireName),
    optionsOf("manufacturers/", "name"),
  ]);
  return [
    wires.length > 0 && {
      name: "wire",
      label: "Wires (all, if none is ticked)",
      type: "multiple",
      options: wires,
      wide: true,
    },
    { name: "kind", options: KINDS },
    { name: "manufacturer", options: manufacturers },
    { name: "grade", dimension: "stress" },
    { name: "nominal_diameter", label: "Diameter", dimension: "length" },
    { name: "heat" },
    { name: "laboratory" },
    { name: "tested_by", options: TESTED_BY },
    FRACTURE,
    { name: "test_date_min", label: "Tested from", type: "date" },
    { name: "test_date_max", label: "Tested to", type: "date" },
    { name: "tensile_strength_min", label: "Strength from", dimension: "stress" },
    { name: "tensile_strength_max", label: "Strength to", dimension: "stress" },
    { name: "area_basis", options: ["nominal", "measured", "cert"] },
    { name: "search", type: "search" },
  ].filter(Boolean);
}

/** "Kind: strand; Grade: 1,860 MPa". `fields` lend the names of wires and manufacturers. */
export function inWords(filters, fields) {
  const phrase = ([name, given]) => {
    if (name.startsWith("include_")) return given && words(name);
    const dimension = DIMENSIONS[name.replace(/_(min|max)$/, "")];
    const options = fields.find((spec) => spec.name === name)?.options ?? [];
    const one = (value) =>
      dimension
        ? `${plain(value, 5)} ${unit(dimension)}`
        : (options.find((each) => Array.isArray(each) && each[0] === value)?.[1] ?? value);
    const values = [given].flat();
    return `${words(name)}: ${values.slice(0, 12).map(one).join(", ")}${values.length > 12 ? ` and ${values.length - 12} more` : ""}`;
  };
  return Object.entries(filters).map(phrase).filter(Boolean).join("; ") || "No filter";
}

/** The page that shows these filters, or null if its fields cannot hold them all. */
export function addressOf(filters, fields) {
  const specs = [...fields, ...SWITCHES, { name: "saved" }];
  const entries = Object.entries(filters).map(([name, value]) => [
    specs.find((spec) => spec.name === name),
    [value].flat(),
  ]);
  if (!entries.every(([spec, values]) => spec && (values.length === 1 || spec.type === "multiple"))) return null;
  const pairs = entries.map(([{ name, dimension }, values]) => [
    name,
    values.map((value) => stamped(value, dimension)),
  ]);
  return withQuery("/populations", Object.fromEntries(pairs));
}
