// Forms from lists of fields.
//
// A field is {name, label, type, dimension or unit, options, blank, required, help, value, placeholder, suggestions, digits, wide}.
// Types: text (the default), number, numbers, select, multiple, checkbox, textarea, date, password, email, file.
// `percent` shows a ratio in percent; `cleared` is what an emptied field sends, if not null.
// A dimension or unit implies number, and options imply select. Options are [value, label] pairs or plain names.
// A dotted name, "reported.modulus" or "layers.0.width", nests in the values and finds the API's errors.
import { ApiError } from "./api.js";
import { actions, dialog, fill, h } from "./dom.js";
import { stamped, unstamped, withUnit, words } from "./format.js";
import { problem } from "./notices.js";
import { currentQuery, setQuery } from "./router.js";

let lastId = 0;

const typeOf = (spec) => spec.type ?? (spec.options ? "select" : spec.dimension || spec.unit ? "number" : "text");

/** A number if it is one. Other text goes to the API as typed, which reads "41300 lbf" and refuses the rest. */
const numeric = (text) => (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i.test(text) ? Number(text) : text || null);

export const valueAt = (values, name) => name.split(".").reduce((inner, key) => inner?.[key], values);

function putAt(values, name, value) {
  const keys = name.split(".");
  const inner = keys
    .slice(0, -1)
    .reduce((outer, key, i) => (outer[key] ??= /^\d+$/.test(keys[i + 1]) ? [] : {}), values);
  inner[keys.at(-1)] = value;
}

function control(spec, value) {
  const type = typeOf(spec);
  if (type === "select" || type === "multiple") {
    const pairs = spec.options.map((option) => (Array.isArray(option) ? option : [option, words(option)]));
    const chosen = [value ?? []].flat().map(String);
    if (type === "multiple") {
      const boxes = pairs.map(([key]) => h("input", { type: "checkbox", checked: chosen.includes(String(key)) }));
      const input = h(
        "div.choices",
        { role: "group", "aria-label": spec.label },
        pairs.map(([, label], i) => h("label", boxes[i], label)),
      );
      return [input, () => pairs.filter((_, i) => boxes[i].checked).map(([key]) => key)];
    }
    // A value from the address or the record is shown even if it is not on offer, since it is in force.
    if (chosen[0] && !pairs.some(([key]) => String(key) === chosen[0])) pairs.push([value, chosen[0]]);
    if (!spec.required || spec.blank) pairs.unshift([null, spec.blank ?? "—"]);
    const options = pairs.map(([key, label]) =>
      h("option", { value: String(key ?? ""), selected: chosen.includes(String(key)) }, label),
    );
    const input = h("select", options);
    const choose = (key, label, selected = true) => {
      pairs.push([key, label]);
      input.add(new Option(label, key, false, selected));
    };
    return [input, () => pairs[input.selectedIndex]?.[0] ?? null, choose];
  }
  const scaled = (one, by) => (spec.percent && typeof one === "number" ? Number((one * by).toPrecision(12)) : one);
  const shown = (one) => (typeof one === "number" ? Number(scaled(one, 100).toPrecision(spec.digits ?? 8)) : one);
  const input =
    type === "textarea" ? h("textarea", { rows: 3 }) : h("input", { type: type.startsWith("number") ? "text" : type });
  if (type === "checkbox") input.checked = value === true || value === "true";
  else if (type !== "file") input.value = [value ?? []].flat().map(shown).join("; ");
  const readers = {
    checkbox: () => input.checked,
    file: () => input.files[0] ?? null,
    password: () => input.value,
    date: () => input.value || null,
    number: () => scaled(numeric(input.value.trim()), 0.01),
    numbers: () =>
      input.value
        .split(/;|,\s|\s+(?=[-+.\d])/)
        .map((part) => scaled(numeric(part.trim()), 0.01))
        .filter((one) => one != null),
  };
  return [input, readers[type] ?? (() => input.value.trim())];
}

export const labelOf = (spec) => withUnit(spec.label ?? words(spec.name), spec.dimension ?? spec.unit);

/** What a control says of its errors. Their `attr` is empty, or the place of an entry in its list. */
function errorText(spec, errors) {
  const told = ({ attr, detail }) =>
    spec.type === "numbers" && attr ? `Entry ${Number(attr) + 1}: ${detail}` : detail;
  // The API got a ratio, and quotes it as one.
  const inRatios = spec.percent && errors.some(({ detail }) => /\d/.test(detail));
  return (
    [...new Set(errors.map(told))].join(" ") + (inRatios ? " (This field takes percent: a ratio of 0.01 is 1 %.)" : "")
  );
}

/** Hand each control the errors about it, with what is left of their `attr`. Gives those that no control took. */
export function placeErrors(controls, errors, prefix = "") {
  const start = (control) => `${prefix}${control.spec.name}.`;
  const about = (control, { attr }) => `${attr}.`.startsWith(start(control));
  for (const control of controls) {
    const own = errors.filter((error) => about(control, error));
    control.showErrors(own.map((error) => ({ ...error, attr: error.attr.slice(start(control).length) })));
  }
  return errors.filter((error) => !controls.some((control) => about(control, error)));
}

export const focusError = (within) => within.querySelector("[aria-invalid]")?.focus();

/** One labelled control: {spec, element, input, read(), changed(), showErrors(errors)}. A select has choose(value, label). */
export function field(spec, value = spec.value) {
  const id = `field-${++lastId}`;
  const [input, read, choose] = control(spec, value);
  const attributes = {
    id,
    name: spec.name,
    placeholder: spec.placeholder,
    autocomplete: spec.autocomplete ?? "off",
    "aria-describedby": `${id}-notes`,
  };
  for (const [name, text] of Object.entries(attributes)) if (text) input.setAttribute(name, text);
  input.required = Boolean(spec.required);
  const label = h("label", { for: id }, labelOf(spec));
  const offered =
    spec.suggestions &&
    h(
      "datalist",
      { id: `${id}-offered` },
      spec.suggestions.map((text) => h("option", { value: text })),
    );
  if (offered) input.setAttribute("list", offered.id);
  const error = h("small.error");
  const notes = h("div", { id: `${id}-notes` }, error, spec.help && h("small", spec.help));
  const element = h(`div.field.is-${typeOf(spec)}${spec.wide ? ".wide" : ""}`, label, input, offered, notes);
  const first = JSON.stringify(read());
  const showErrors = (errors) => {
    error.textContent = errorText(spec, errors);
    input.ariaInvalid = errors.length ? "true" : null;
  };
  return { spec, element, input, read, choose, showErrors, changed: () => JSON.stringify(read()) !== first };
}

/**
 * `fields` holds specs, results of `field` and `grid`, nodes (shown across the form) and falsy entries (skipped).
 * `onSubmit(values)` gets what is filled in; with `changesOnly`, what was changed, with blanks that clear.
 * The API's errors appear under their fields; `sentAs` is the request field that holds the values, if they are nested.
 * The element has `.read()`, `.showErrors(errors)` and `.controls` (by name).
 */
export function form({ fields, values = {}, submit = "Save", onSubmit, buttons, changesOnly = false, sentAs }) {
  const parts = fields
    .flat()
    .filter(Boolean)
    .map((part) => {
      if (part instanceof Node) return { element: h("div.wide", part) };
      return part.element ? part : field(part, valueAt(values, part.name) ?? part.value);
    });
  const controls = parts.filter((part) => part.spec);
  const failure = h("div.wide");

  function read() {
    const result = {};
    for (const { spec, read: readOne, changed } of controls) {
      const value = readOne();
      if (changesOnly ? changed() : value != null && value !== "" && value.length !== 0) {
        putAt(result, spec.name, value ?? spec.cleared ?? null);
      }
    }
    return result;
  }

  function showErrors(errors) {
    const unnested = (attr) => (attr?.startsWith(`${sentAs}.`) ? attr.slice(sentAs.length + 1) : attr);
    const others = placeErrors(
      controls,
      errors.map((error) => ({ ...error, attr: unnested(error.attr) })),
    );
    fill(failure, others.length > 0 && problem(others));
  }

  async function onsubmit(event) {
    event.preventDefault();
    if (send.ariaDisabled === "true") return;
    send.ariaDisabled = "true";
    showErrors([]);
    try {
      await onSubmit(read());
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      showErrors(error.errors);
      focusError(element);
    } finally {
      send.ariaDisabled = null;
    }
  }

  const send = h("button.primary", { type: "submit", hidden: !submit }, submit);
  const element = h(
    "form.fields",
    { onsubmit },
    parts.map((part) => part.element),
    failure,
    h("div.wide", actions(send, buttons)),
  );
  return Object.assign(element, {
    read,
    showErrors,
    controls: Object.fromEntries(controls.map((one) => [one.spec.name, one])),
  });
}

/** A form in a dialog, which closes once `onSubmit` has succeeded. */
export function formDialog(title, options) {
  const onSubmit = async (values) => {
    await options.onSubmit(values);
    box.close();
  };
  const box = dialog(title, form({ ...options, onSubmit }));
  return box;
}

/**
 * Filters that live in the address. `onChange(values)` is called on each change; `.read()` gives them at any time.
 * Dimensioned values are kept with their unit, so a link means the same in SI and US.
 */
export function filterBar(fields, onChange, { sentAs } = {}) {
  const query = currentQuery();
  const controls = fields.filter(Boolean).map((spec) => {
    const given = query.getAll(spec.name).map((text) => unstamped(text, spec.dimension));
    const many = spec.type === "multiple" || spec.type === "numbers";
    return field({ blank: "Any", ...spec }, given.length ? (many ? given : given[0]) : spec.value);
  });
  const apply = () => {
    const kept = ({ spec, read }) => [spec.name, [read()].flat().map((value) => stamped(value, spec.dimension))];
    setQuery({ ...Object.fromEntries(controls.map(kept)), cursor: null });
    return onChange(bar.read());
  };
  const bar = form({ fields: controls, submit: null, onSubmit: apply, sentAs });
  bar.classList.add("filters");
  bar.role = "search";
  let typing;
  bar.addEventListener("input", (event) => {
    clearTimeout(typing);
    const pause = ["text", "search"].includes(event.target.type) ? 350 : 0;
    typing = setTimeout(() => bar.isConnected && apply(), pause);
  });
  return bar;
}
