// A specimen's properties, its columns in a list, and its form.
import { post } from "../../lib/api.js";
import { h, link } from "../../lib/dom.js";
import { number } from "../../lib/format.js";
import { formDialog } from "../../lib/forms.js";
import { badge, marks } from "../../lib/notices.js";
import { optionsOf } from "../../lib/records.js";
import { navigate } from "../../lib/router.js";
import { ownWires, wirePicker } from "../wires/fields.js";

// Those without a dimension are strains, and are shown in percent. `strain` is where a stress is read.
export const PROPERTIES = [
  { name: "modulus", label: "Modulus", dimension: "stress" },
  { name: "yield_strength", label: "Yield strength", dimension: "stress" },
  { name: "stress_at_1_percent", label: "Stress at 1 %", dimension: "stress", strain: 0.01 },
  { name: "stress_at_1_5_percent", label: "Stress at 1.5 %", dimension: "stress", strain: 0.015 },
  { name: "stress_at_4_percent", label: "Stress at 4 %", dimension: "stress", strain: 0.04 },
  { name: "proof_stress_0_1", label: "0.1 % proof stress", dimension: "stress" },
  { name: "proof_stress_0_2", label: "0.2 % proof stress", dimension: "stress" },
  { name: "tensile_strength", label: "Tensile strength", dimension: "stress", needsFracture: true },
  { name: "strain_at_max_load", label: "Strain at maximum load", unit: "%", percent: true, needsFracture: true },
  { name: "elongation", label: "Elongation", unit: "%", percent: true, needsFracture: true },
];

export const propertyText = (property, value) =>
  value == null ? null : property.percent ? number(100 * value, 3) : number(value);

export const TESTED_BY = ["producer", "mill", "other"];
export const FRACTURE = {
  name: "fracture_location",
  label: "Fracture",
  options: [
    ["gauge", "Within the gauge length"],
    ["outside_gauge", "Outside the gauge length"],
    ["grip", "In the grip"],
    ["none", "None: the test was stopped"],
  ],
  cleared: "",
};

export function specimenColumns({ withWire = true } = {}) {
  const shown = PROPERTIES.filter(({ name }) =>
    ["modulus", "yield_strength", "tensile_strength", "elongation"].includes(name),
  );
  return [
    {
      label: "Specimen",
      nowrap: true,
      value: (specimen) => [
        link(`/specimens/${specimen.id}`, specimen.label),
        marks(specimen),
        specimen.trustworthy === false && badge("doubtful", "warn"),
      ],
    },
    withWire && {
      label: "Wire",
      value: (specimen) =>
        h("a.clipped", { href: `/wires/${specimen.wire}`, title: specimen.wire_label }, specimen.wire_label),
    },
    { label: "Heat", key: "heat", nowrap: true },
    { label: "Tested", value: (specimen) => specimen.test_date && h("time", specimen.test_date) },
    { label: "By", key: "tested_by" },
    ...shown.map((property) => ({
      ...property,
      value: (specimen) => propertyText(property, specimen.properties[property.name]),
    })),
    { label: "Curve", value: (specimen) => badge(specimen.curve_status) },
  ];
}

export const CIRCUMSTANCES = [
  { name: "heat" },
  { name: "test_date", type: "date" },
  { name: "tested_by", options: TESTED_BY, required: true },
  { name: "laboratory" },
  { name: "grip" },
  FRACTURE,
  { name: "area", dimension: "area", help: "Or give the mass and length." },
  { name: "mass", dimension: "mass" },
  { name: "length", label: "Length weighed", dimension: "length" },
  { name: "gauge_length", dimension: "length" },
];
export const REPORTED = PROPERTIES.map((property) => ({ ...property, name: `reported.${property.name}` }));
const NOTES = { name: "notes", type: "textarea" };
const reportedFields = () => [h("h3", "Results as the laboratory reported them"), ...REPORTED];

export async function specimenFields(specimen) {
  // A pack's specimen takes everything else from its cert.
  if (specimen.pack)
    return [...CIRCUMSTANCES.filter(({ name }) => ["grip", "fracture_location", "gauge_length"].includes(name)), NOTES];
  const [wires, certs] = await Promise.all([ownWires(), optionsOf("mill-certs/", "number", { wire: specimen.wire })]);
  return [
    { name: "label", required: true },
    { name: "wire", options: wires, required: true },
    { name: "mill_cert", options: certs },
    ...CIRCUMSTANCES,
    NOTES,
    ...reportedFields(),
  ];
}

export async function newSpecimen(wire) {
  const picker = wirePicker(await ownWires(), { required: true, value: wire });
  formDialog("New specimen", {
    fields: [{ name: "label", required: true }, picker, ...CIRCUMSTANCES, NOTES, ...reportedFields()],
    onSubmit: async (values) => navigate(`/specimens/${(await post("specimens/", values)).id}`),
  });
}
