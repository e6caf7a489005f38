// The quantities that can be bounded, summarised or regressed, from the API's vocabulary.
import { number, plain, withUnit } from "../../lib/format.js";

const STRAINS = ["strain_at_max_load", "elongation"];

export function variablesOf({ variables, facets }) {
  const byName = Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  const label = (name) => byName[name]?.label ?? name;
  const unit = (name) => byName[name]?.unit ?? (STRAINS.includes(name) ? "ratio" : null);
  return {
    options: variables.map((variable) => [variable.name, variable.label]),
    facets: facets.map((facet) => [facet.name, facet.label]),
    label,
    unit,
    titled: (name) => withUnit(label(name), unit(name)),
    value: (name, value) => (value == null ? null : [number(value), unit(name)].filter(Boolean).join("\u00a0")),
  };
}

/** A content or a confidence, with all its digits. */
export const level = (ratio) => `${plain(100 * ratio, 8)}\u00a0%`;
