// A table of inputs, a row a record, with rows to add and remove.
import { actions, button, h } from "./dom.js";
import { withUnit, words } from "./format.js";
import { field } from "./forms.js";

/**
 * `fields` are as in a form. `.read()` gives the rows; what was not edited is passed on untouched, digits and all.
 * `.mark(errors, "packs")` flags the cells that the API's errors name. `help(index, name)` gives a note under a cell.
 */
export function grid(fields, rows, { noun = "row", help } = {}) {
  const body = h("tbody");
  let lines = [];

  function add(row = {}, index = null) {
    const controls = fields.map((spec) =>
      field({ digits: 6, ...spec, help: index != null && help?.(index, spec.name) }, row[spec.name] ?? spec.value),
    );
    const drop = () => {
      lines = lines.filter((other) => other !== line);
      element.remove();
    };
    const line = { row, controls };
    const element = h(
      "tr",
      controls.map((control) => h("td", control.element)),
      h("td", button("Remove", drop, "quiet")),
    );
    lines.push(line);
    body.append(element);
    return controls[0].input;
  }

  const readLine = ({ row, controls }) => {
    const edited = controls.filter((control) => control.changed() || !(control.spec.name in row));
    const entries = Object.entries({
      ...row,
      ...Object.fromEntries(edited.map((control) => [control.spec.name, control.read()])),
    });
    return Object.fromEntries(entries.filter(([, value]) => value != null && value !== ""));
  };

  function mark(errors, prefix) {
    lines.forEach(({ controls }, index) => {
      for (const { spec, input } of controls) {
        input.ariaInvalid = errors.some((error) => error.attr === `${prefix}.${index}.${spec.name}`) ? "true" : null;
      }
    });
  }

  (rows.length ? rows : [{}]).forEach((row, index) => add(row, index));
  const head = fields.map((spec) => h("th", withUnit(spec.label ?? words(spec.name), spec.dimension ?? spec.unit)));
  const element = h(
    "div.stack",
    h("div.scroll", h("table.grid", h("thead", h("tr", head, h("td"))), body)),
    actions(button(`Add a ${noun}`, () => add().focus())),
  );
  return Object.assign(element, { read: () => lines.map(readLine), mark });
}
