// A beam's strength: the numbers, the drawing, the methods side by side, and two curves compared.
import { columns, facts, h, panel } from "../../lib/dom.js";
import { missing, number, percent, quantity, signed } from "../../lib/format.js";
import { note, warnings } from "../../lib/notices.js";
import { table } from "../../lib/tables.js";
import { drawing } from "./drawing.js";

export const METHODS = {
  strain_compatibility: "Strain compatibility",
  one_cycle: "One cycle",
  aci_318: "ACI 318-83",
  mattock: "Mattock",
  harajli_naaman: "Harajli and Naaman",
  loov: "Loov",
};

const STEEL = [
  { label: "Layer", value: (_, index) => String(index + 1) },
  { label: "Curve", value: (layer) => h("div.source", layer.curve_name) },
  { label: "Depth", key: "depth", dimension: "length" },
  { label: "Strain", unit: "%", digits: 3, value: (layer) => 100 * layer.strain },
  { label: "Stress", key: "stress", dimension: "stress" },
  { label: "Force", key: "force", dimension: "force" },
];

/** The columns of a table of strengths. Warnings that stand above it are not repeated. */
function strengthColumns(shown, ...more) {
  const told = new Set(shown.warnings.map(({ detail }) => detail));
  const deepest = ({ steel }) => steel.reduce((a, b) => (b.depth > a.depth ? b : a), steel[0]);
  const remarks = (row) =>
    [row.reason, ...row.warnings.map(({ detail }) => detail)].filter((text) => text && !told.has(text));
  return [
    { label: "Moment", key: "nominal_moment", dimension: "moment" },
    ...more,
    { label: "Neutral axis", key: "neutral_axis_depth", dimension: "length" },
    { label: "Deepest steel", dimension: "stress", value: (row) => deepest(row)?.stress },
    {
      label: "Remarks",
      value: (row) =>
        remarks(row).length
          ? h(
              "div.source",
              remarks(row).map((text) => h("small", text)),
            )
          : null,
    },
  ];
}

function comparisonPanel({ gain_percent, baseline, alternative }, strength, asked) {
  const names = (row) =>
    [...new Set(row.steel.filter((_, i) => asked[i].effective_prestress > 0).map((layer) => layer.curve_name))].join(
      "; ",
    );
  const curve = {
    label: "Prestressed steel",
    value: (row) => h("div.source", row === baseline ? "As entered" : "The other curve", h("small", names(row))),
  };
  const gain =
    gain_percent == null ? missing("this method does not apply") : h("strong", `${signed(gain_percent)}\u00a0%`);
  return panel(
    "Two curves compared",
    h("p", "Change in moment with the other curve: ", gain),
    table([curve, ...strengthColumns(strength).slice(0, -1)], [baseline, alternative]),
    alternative.reason && note("warn", alternative.reason),
    alternative.warnings.length > 0 && [h("h3", "Warnings with the other curve"), warnings(alternative.warnings)],
  );
}

export function beamAnswer(strength, comparison, asked) {
  const numbers = facts([
    ["Nominal moment Mn", strength.applicable && h("strong", quantity(strength.nominal_moment, "moment"))],
    ["Method", METHODS[strength.method]],
    ["Neutral axis depth c", quantity(strength.neutral_axis_depth, "length")],
    ["Block depth a", quantity(strength.block_depth, "length")],
    ["β₁", strength.beta1 != null && number(strength.beta1, 3)],
    ["Concrete force", quantity(strength.concrete_force, "force")],
    ["Net tensile strain", percent(strength.net_tensile_strain)],
    ["Concrete area", quantity(strength.section.area, "area")],
  ]);
  const difference = { label: "Difference", key: "difference_percent", unit: "%", format: signed };
  const methods = [
    { label: "Method", value: (row) => h("span.constant", METHODS[row.method]) },
    ...strengthColumns(strength, difference),
  ];
  return [
    panel(
      "Flexural strength",
      !strength.applicable && note("warn", h("strong", "This method does not apply. "), strength.reason),
      warnings(strength.warnings),
      columns(h("div.stack", numbers, h("small", strength.basis)), drawing(strength, asked)),
      strength.applicable && table(STEEL, strength.steel),
    ),
    comparison && comparisonPanel(comparison, strength, asked),
    panel(
      "The methods side by side",
      table(methods, strength.methods, {
        rowClass: (row) => (row.method === strength.method ? "chosen" : !row.applicable && "dim"),
      }),
    ),
  ];
}
