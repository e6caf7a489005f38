// What a cert and its packs hold, as fields of a form and columns of a table.
import { h, link } from "../../lib/dom.js";
import { plain, withUnit, words } from "../../lib/format.js";
import { badge, marks } from "../../lib/notices.js";

export const PACK_NAMES = [
  { name: "pack", label: "Pack" },
  { name: "heat", label: "Heat" },
];
export const PACK_VALUES = [
  { name: "area", label: "Area", dimension: "area", usual: true },
  { name: "diameter", label: "Diameter", dimension: "length" },
  { name: "modulus", label: "Modulus", dimension: "stress", usual: true },
  { name: "breaking_load", label: "Breaking load", dimension: "force", usual: true },
  { name: "load_at_1_percent", label: "Load at 1 %", dimension: "force", usual: true },
  { name: "tensile_strength", label: "Tensile strength", dimension: "stress" },
  { name: "yield_strength", label: "Stress at 1 %", dimension: "stress" },
  { name: "proof_stress_0_1", label: "0.1 % proof stress", dimension: "stress" },
  { name: "proof_stress_0_2", label: "0.2 % proof stress", dimension: "stress" },
  { name: "elongation_percent", label: "Elongation", unit: "%", usual: true },
  { name: "lay_length", label: "Lay length", dimension: "length" },
  { name: "relaxation_1000h_percent", label: "Relaxation at 1000 h", unit: "%" },
];
export const PRODUCT = [
  { name: "grade", dimension: "stress" },
  { name: "nominal_diameter", dimension: "length" },
  { name: "nominal_area", dimension: "area" },
  { name: "relaxation_class", options: ["low_relaxation", "stress_relieved"], cleared: "" },
];

/** "Breaking load (kN)", or "P (%)" for an element. */
export function propertyLabel(name) {
  const known = PACK_VALUES.find((each) => each.name === name);
  if (known) return withUnit(known.label, known.dimension ?? known.unit);
  return name.startsWith("chemistry.") ? withUnit(name.split(".")[1], "%") : words(name);
}

/** Five digits keep all that a mill prints. */
export const asPrinted = (value) => plain(value, 5);

export const packName = (pack, index) => pack.pack || `No. ${index + 1}`;

export const packColumns = (packs) => [
  ...PACK_NAMES.map(({ name, label }) => ({ label, key: name })),
  ...PACK_VALUES.filter(({ name }) => packs.some((pack) => pack[name] != null)).map((each) => ({
    ...each,
    key: each.name,
    format: asPrinted,
  })),
];

const heats = (cert) => {
  const names = [...new Set(cert.packs.map((pack) => pack.heat).filter(Boolean))];
  return names.length > 3 ? `${names.slice(0, 3).join(", ")} and ${names.length - 3} more` : names.join(", ");
};

export const certColumns = ({ brief = false } = {}) => [
  { label: "Cert", value: (cert) => [link(`/certs/${cert.id}`, cert.number), marks(cert)] },
  { label: "Verdict", value: (cert) => badge(cert.conformance.verdict) },
  { label: "Date", value: (cert) => cert.date && h("time", cert.date) },
  !brief && { label: "Wire", value: (cert) => link(`/wires/${cert.wire}`, cert.wire_label) },
  !brief && { label: "Manufacturer", key: "manufacturer_name" },
  { label: "Heats", value: heats },
  { label: "Packs", numeric: true, value: (cert) => cert.packs.length, format: plain },
];
