// A stress-strain curve's constants, and its files for other programs.
import { download } from "../../lib/api.js";
import { actions, button, h } from "../../lib/dom.js";
import { plain, unit } from "../../lib/format.js";

const FORMATS = {
  csv: "CSV",
  xlsx: "Excel",
  opensees_tcl: "OpenSees Tcl",
  opensees_python: "OpenSees Python",
  abaqus: "Abaqus",
};

export const FORMULAS = {
  power: "f = ε [A + B / (1 + (Cε)^D)^(1/D)] ≤ fpu",
  pci: "f = Eε to the limit strain, then f* − a / (ε − b) ≤ fpu × any cap ratio",
};

export const curveExports = (curve) =>
  actions(
    Object.entries(FORMATS).map(([format, label]) =>
      button(label, () => download("calc/export/", { format }, { curve })),
    ),
  );

export const constantName = (name) => name.replace("_star", "*").replaceAll("_", " ");

/** With a `model`, an entry of curve-models/, the stresses among them get their unit. */
export function constantList(constants, model) {
  const isStress = (name) => model?.constants.some((each) => each.name === name && each.dimension);
  const one = ([name, value]) => [
    h(
      "span.constant",
      h("span.muted", `${constantName(name)} `),
      plain(value),
      isStress(name) && `\u00a0${unit("stress")}`,
    ),
    " ",
  ];
  return h(
    "p",
    Object.entries(constants)
      .filter(([, value]) => typeof value === "number")
      .map(one),
  );
}
