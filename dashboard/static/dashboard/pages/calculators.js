import { noSuchPage } from "../lib/api.js";
import { heading, tabs } from "../lib/dom.js";
import { beam } from "./calculators/beam.js";
import { curve } from "./calculators/curve.js";
import { catalogue } from "./calculators/picker.js";
import { strand } from "./calculators/strand.js";

const CALCULATORS = {
  beam: ["Beam", beam, "Nominal moment, with no φ factor. For bonded, fully developed tendons only."],
  strand: ["Strand", strand, "A strand’s force and stress, from its core and helical wires."],
  curve: ["Curve", curve, "A stress-strain curve’s values, constants and files for other programs."],
};

export default async function calculators({ path: [name = "beam"], query }) {
  if (!Object.hasOwn(CALCULATORS, name)) throw noSuchPage();
  const [, page, about] = CALCULATORS[name];
  const links = Object.entries(CALCULATORS).map(([key, [label]]) => [`/calculators/${key}`, label]);
  return [heading("Calculators", { about }), tabs(links, `/calculators/${name}`), await page(await catalogue(), query)];
}
