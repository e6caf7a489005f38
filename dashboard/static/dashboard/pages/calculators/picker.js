// Choosing a stress-strain curve: a published one, a design curve, a stored fit, or any model with its constants.
import { all, get } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { setQuery } from "../../lib/router.js";
import { constantName } from "../analysis/curves.js";
import { draftOf, kept, keptAll } from "../analysis/drafts.js";

export const STRAND_270 = "published:devalapura-1992/270-strand-0.90";

const BY_NUMBER = { fit: "A fit, by its number", strand_fit: "A wire fitted from its strand, by number" };

export async function catalogue() {
  const [published, models, bounds] = await Promise.all([
    all("published-curves/"),
    all("curve-models/"),
    get("lower-bounds/", { status: "done", page_size: 100 }),
  ]);
  const boundName = (bound) =>
    `Design curve ${bound.id}${bound.name && `: ${bound.name}`}${bound.stale ? " (stale)" : ""}`;
  const hasCurve = (bound) => !bound.property && !bound.warnings.some(({ code }) => code === "no_design_curve");
  const options = [
    ...bounds.results.filter(hasCurve).map((bound) => [`design_curve:${bound.id}`, boundName(bound)]),
    ...published.map(({ key, title }) => [`published:${key}`, `${title} (${key.split("/")[0]})`]),
    ...models.map(({ model, title }) => [`model:${model}`, `Your constants: ${title}`]),
    ...Object.entries(BY_NUMBER),
  ];
  return { published, models, options };
}

/** The draft of a curve. `choice` is an option's key, and `constants` those of a model. */
export const curveDraft = (choice, constants = {}) => ({
  ...draftOf({ choice }),
  constants: { [choice]: draftOf(constants) },
});

/** The choice that an address asks for: ?design_curve=7, ?published=KEY. */
export function choiceIn(query) {
  const kind = ["design_curve", "published"].find((name) => query.has(name));
  return kind && `${kind}:${query.get(kind)}`;
}

/** Once the user chooses a curve, the address must not bring back its own. */
export const forgetAddress = () => setQuery({ design_curve: null, published: null });

function constantFields(model, draft, name) {
  const specs = model.constants.map((constant) => ({
    name: constant.name,
    label: constantName(constant.name),
    type: constant.is_list ? "numbers" : "number",
    wide: constant.is_list,
    dimension: constant.dimension,
    unit: constant.name.includes("strain") ? "ratio" : null,
  }));
  const needed = h(
    "small",
    `Give ${model.forms.map((form) => form.map(constantName).join(", ")).join("; or ")}. The others are optional.`,
  );
  return [needed, keptAll(draft, specs, `${name}.constants.`)];
}

/** The fields that put a curve at `name` in a form's values. With `blank` it may be left out. */
export function curveFields(curves, draft, { name, label = "Curve", blank, help, rebuild }) {
  const choice = draft.choice.value ?? "";
  const [, kind, key] = choice.match(/^([^:]*):?(.*)$/);
  const paths = { model: `${name}.model`, fit: `${name}.choice`, strand_fit: `${name}.choice` };
  const spec = {
    name: paths[kind] ?? name,
    key: "choice",
    label,
    options: curves.options,
    required: !blank,
    blank,
    help,
    wide: true,
    onChange: rebuild,
  };
  const select = kept(draft, spec);
  const sent = { published: { published: key }, design_curve: { design_curve: key }, model: key };
  select.read = () => structuredClone(sent[kind]) ?? null;
  if (kind === "model")
    return [
      select,
      constantFields(
        curves.models.find(({ model }) => model === key),
        (draft.constants[choice] ??= {}),
        name,
      ),
    ];
  return [
    select,
    kind in BY_NUMBER &&
      kept(draft, { name: kind, label: "Number of the fit", type: "number", required: true }, `${name}.`),
  ];
}
