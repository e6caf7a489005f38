// The form that describes a wire, and the control that picks one.
import { all, post } from "../../lib/api.js";
import { button } from "../../lib/dom.js";
import { field, formDialog } from "../../lib/forms.js";
import { optionsOf } from "../../lib/records.js";
import { session } from "../../lib/session.js";

export const KINDS = ["strand", "wire", "bar"];
const BUILT_IN = { "astm-a416": "ASTM A416", "astm-a881": "ASTM A881" };

export const specificationName = (key) => BUILT_IN[key] ?? key;

export async function specificationField(organization, blank) {
  const own = (await all("specifications/")).filter((each) => each.organization === organization);
  const options = [...Object.entries(BUILT_IN), ...own.map(({ name }) => [name, name])];
  return { name: "specification", options, blank, cleared: "" };
}

/** A select with a button that makes a new entry. `make(add)` calls `add(id, label)` once it has one. */
function fieldWithNew(spec, label, make) {
  const control = field(spec);
  const add = (id, text) => {
    control.choose(id, text);
    control.input.dispatchEvent(new Event("input", { bubbles: true }));
  };
  control.input.after(button(label, () => make(add), "inline"));
  return control;
}

export const MANUFACTURER_FIELDS = [
  { name: "name", required: true, wide: true },
  { name: "notes", type: "textarea" },
];

export function newManufacturer(then, organization = session.user.organization) {
  const onSubmit = async (values) => then(await post("manufacturers/", { ...values, organization }));
  formDialog("New manufacturer", { fields: MANUFACTURER_FIELDS, onSubmit });
}

/** What the wire's own page shows, in order. */
export const DESCRIPTION = [
  { name: "grade", dimension: "stress", help: "Specified tensile strength." },
  { name: "nominal_diameter", dimension: "length" },
  { name: "nominal_area", dimension: "area" },
  { name: "relaxation_class", options: ["low_relaxation", "stress_relieved"], cleared: "" },
  { name: "lay_length", dimension: "length" },
  { name: "lay_direction", options: ["left", "right"], cleared: "" },
  { name: "indentation_type", placeholder: "smooth, chevron, spiral…" },
  { name: "indentation_depth", dimension: "length" },
  { name: "indentation_length", dimension: "length" },
  { name: "indentation_pitch", dimension: "length" },
];

export async function wireFields({ organization = session.user.organization, manufacturer } = {}) {
  const [options, specification] = await Promise.all([
    optionsOf("manufacturers/", "name", { organization }),
    specificationField(organization),
  ]);
  const make = (add) => newManufacturer((made) => add(made.id, made.name), organization);
  return [
    { name: "label", required: true },
    { name: "kind", options: KINDS, required: true },
    fieldWithNew({ name: "manufacturer", options, value: manufacturer }, "New manufacturer", make),
    specification,
    ...DESCRIPTION,
    { name: "synthetic", type: "checkbox", label: "Synthetic (simulated data)" },
    { name: "notes", type: "textarea" },
  ];
}

export async function newWire(then, values) {
  const onSubmit = async (filled) => then(await post("wires/", filled));
  formDialog("New wire", { fields: await wireFields(), values, onSubmit });
}

export const wireName = (wire) => [wire.label, wire.manufacturer_name].filter(Boolean).join(" · ");

/** The wires that the user may add records to. */
export const ownWires = () =>
  optionsOf("wires/", wireName, session.user.site_admin ? {} : { organization: session.user.organization });

/** Picks one of `options`, or makes a wire on the spot and adds it to them. `suggest()` may give its first values. */
export function wirePicker(options, spec = {}, suggest = () => ({})) {
  const make = (add) =>
    newWire((wire) => {
      options.push([wire.id, wireName(wire)]);
      add(wire.id, wireName(wire));
    }, suggest());
  return fieldWithNew({ name: "wire", options, blank: "Choose…", ...spec }, "New wire", make);
}
