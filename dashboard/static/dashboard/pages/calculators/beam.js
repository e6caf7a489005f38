// The beam calculator's inputs.
import { all, post } from "../../lib/api.js";
import { button, h } from "../../lib/dom.js";
import { words } from "../../lib/format.js";
import { session } from "../../lib/session.js";
import { draftOf, kept, keptAll } from "../analysis/drafts.js";
import { METHODS, beamAnswer } from "./beam_answer.js";
import { STRAND_270, choiceIn, curveDraft, curveFields, forgetAddress } from "./picker.js";
import { group, sheet } from "./sheet.js";

const CONCRETE = { name: "concrete_strength", label: "Concrete f′c", dimension: "stress", required: true };
const LAYER = [
  { name: "width", label: "Width", dimension: "length", required: true },
  { name: "height", label: "Height", dimension: "length", required: true },
  CONCRETE,
  { name: "bottom_width", label: "Bottom width", dimension: "length", placeholder: "The same" },
];
const STEEL = [
  { name: "area", label: "Area", dimension: "area", required: true },
  { name: "depth", label: "Depth from top", dimension: "length", required: true },
  { name: "effective_prestress", label: "Effective prestress", dimension: "stress", placeholder: "None" },
];

// A tee with twelve half-inch strands, in round numbers of either system.
const EXAMPLES = {
  si: {
    tee: { width: 1200, height: 800, flange_thickness: 100, web_width: 300 },
    concrete: 40,
    topping: [50, 28],
    steel: [1184, 700, 1100],
  },
  us: {
    tee: { width: 48, height: 32, flange_thickness: 4, web_width: 12 },
    concrete: 6,
    topping: [2, 4],
    steel: [1.836, 28, 160],
  },
};

function example() {
  const {
    tee,
    concrete: concrete_strength,
    topping,
    steel: [area, depth, effective_prestress],
  } = EXAMPLES[session.units];
  const layer = (width, height) => draftOf({ width, height, concrete_strength });
  return {
    general: draftOf({ shape: "tee", concrete_strength }),
    dimensions: draftOf(tee),
    layers: [layer(tee.width, tee.flange_thickness), layer(tee.web_width, tee.height - tee.flange_thickness)],
    topping: draftOf({ width: tee.width, height: topping[0], concrete_strength: topping[1] }),
    steel: [{ ...draftOf({ area, depth, effective_prestress }), curve: curveDraft(STRAND_270) }],
    other: curveDraft(null),
  };
}

let draft;

/** Numbered groups of fields, one for each of `rows`, with buttons to add and remove. */
function repeated(rows, { noun, prefix, first, fresh, fieldsOf, rebuild }) {
  const change = (edit, index) => () => {
    edit();
    rebuild(`${prefix}.${index}.${first}`);
  };
  const remove = (index) =>
    rows.length > 1 &&
    button(
      "Remove",
      change(() => rows.splice(index, 1), 0),
      "quiet",
    );
  return [
    rows.map((row, index) => [
      group(`${words(noun)} ${index + 1}`, remove(index)),
      fieldsOf(row, `${prefix}.${index}.`),
    ]),
    button(
      `Add a ${noun}`,
      change(() => rows.push(fresh()), rows.length),
    ),
  ];
}

function sectionFields(shapes, rebuild) {
  const shape = shapes.find((each) => each.shape === draft.general.shape.value);
  const options = [...shapes.map((each) => [each.shape, each.title]), ["layers", "Layers, from the top down"]];
  const dimension = (size) => ({
    ...size,
    label: words(size.name),
    type: "number",
    placeholder: size.required ? null : "Optional",
  });
  const layers = { noun: "concrete layer", prefix: "section.layers", first: "width", fresh: () => ({}), rebuild };
  return [
    group("Section"),
    kept(draft.general, { name: "shape", options, required: true, wide: true, onChange: rebuild }),
    shape
      ? [
          keptAll(draft.dimensions, shape.dimensions.map(dimension), "section.dimensions."),
          kept(draft.general, CONCRETE, "section."),
        ]
      : repeated(draft.layers, { ...layers, fieldsOf: (row, prefix) => keptAll(row, LAYER, prefix) }),
    kept(draft.general, {
      name: "topped",
      label: "With a topping",
      type: "checkbox",
      wide: true,
      onChange: () => rebuild("topped"),
    }),
    draft.general.topped?.value && [
      h("small", "Steel depths then run from the top of the topping: add its height to them."),
      keptAll(
        draft.topping,
        LAYER.slice(0, 3).map((spec) => ({ ...spec, label: `Topping ${spec === CONCRETE ? "f′c" : spec.name}` })),
        "section.topping.",
      ),
    ],
  ];
}

async function answerTo({ shape, topped, section, curve, ...rest }) {
  const question = { ...rest, section: shape === "layers" ? section : { ...section, shape } };
  const [strength, comparison] = await Promise.all([
    post("calc/flexure/", { ...question, side_by_side: true }),
    curve && post("calc/flexure-comparison/", { ...question, curve }),
  ]);
  return beamAnswer(strength, comparison, question.steel);
}

export async function beam(curves, query) {
  const shapes = await all("section-shapes/");
  draft ??= example();
  if (choiceIn(query)) draft.other = curveDraft(choiceIn(query));
  const fieldsOf = (rebuild) => {
    const steelFields = (row, prefix) => [
      keptAll(row, STEEL, prefix),
      curveFields(curves, row.curve, { name: `${prefix}curve`, rebuild }),
    ];
    const fresh = () => ({ curve: structuredClone(draft.steel.at(-1).curve) });
    const help = "It takes the place of the curve in every prestressed layer.";
    const chooseOther = () => {
      forgetAddress();
      rebuild();
    };
    return [
      sectionFields(shapes, rebuild),
      repeated(draft.steel, {
        noun: "steel layer",
        prefix: "steel",
        first: "area",
        fresh,
        fieldsOf: steelFields,
        rebuild,
      }),
      group("Analysis"),
      kept(draft.general, { name: "method", options: Object.entries(METHODS), required: true, wide: true }),
      curveFields(curves, draft.other, {
        name: "curve",
        label: "Compare with another curve",
        blank: "None",
        help,
        rebuild: chooseOther,
      }),
    ];
  };
  const reset = () => {
    draft = null;
    forgetAddress();
  };
  return sheet({ fieldsOf, answerTo, reset });
}
