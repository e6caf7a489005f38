// Forms that keep what was typed. A draft is a plain object that outlives its page. Each entry remembers the units that
// it was typed in, so that it stays the same quantity however often the units are switched.
import { fill, h } from "../../lib/dom.js";
import { convert } from "../../lib/format.js";
import { field, form } from "../../lib/forms.js";
import { session } from "../../lib/session.js";

export function keep(draft, values) {
  for (const [name, value] of Object.entries(values)) draft[name] = { value, units: session.units };
  return draft;
}

export const draftOf = (values) => keep({}, values);

function inUsersUnits({ value, units }, dimension) {
  if (!dimension || units === session.units) return value;
  const one = (each) => (typeof each === "number" ? Number(convert(each, dimension, units).toPrecision(7)) : each);
  return Array.isArray(value) ? value.map(one) : one(value);
}

/** A field that reads from and writes to the draft. In its form it is named `prefix + spec.name`. */
export function kept(draft, spec, prefix = "") {
  const key = spec.key ?? spec.name;
  const value = draft[key] ? inUsersUnits(draft[key], spec.dimension) : spec.value;
  const made = field({ ...spec, name: prefix + spec.name, value });
  const { read } = made;
  made.input.addEventListener("input", () => {
    keep(draft, { [key]: read() });
    spec.onChange?.();
  });
  return made;
}

export const keptAll = (draft, specs, prefix) => specs.filter(Boolean).map((spec) => kept(draft, spec, prefix));

/** A form whose fields depend on its answers. `fieldsOf(rebuild)` lists them; `rebuild(name)` also moves the focus. */
export function changingForm(fieldsOf, options) {
  const place = h("div");
  function rebuild(focus) {
    const focused = [...place.querySelectorAll("select")].indexOf(document.activeElement);
    place.form = form({ ...options, fields: fieldsOf(rebuild).flat(Infinity) });
    fill(place, place.form);
    (place.form.controls[focus]?.input ?? place.querySelectorAll("select")[focused])?.focus();
    options.onRebuild?.();
  }
  rebuild();
  return place;
}
