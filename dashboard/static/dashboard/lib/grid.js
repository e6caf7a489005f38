// A table of inputs, a row a record, with rows to add and remove.
import { actions, button, fill, h } from "./dom.js";
import { field, labelOf } from "./forms.js";
import { problem } from "./notices.js";

/**
 * A control, like a `field`, whose value is a list of rows. What was not edited is passed on untouched, digits and all.
 * `fields` are as in a form. `help(index, name)` gives a note under a cell.
 */
export function grid({ name, noun, fields, help }, rows) {
  const failure = h("div.stack");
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

  /** A cell has no room for a sentence, so it is marked, and named under the table. */
  function showErrors(errors) {
    for (const { input } of lines.flatMap((line) => line.controls)) input.ariaInvalid = null;
    const labelled = errors.map(({ attr, detail }) => {
      const [row, column] = attr.split(".");
      const cell = lines[row]?.controls.find(({ spec }) => spec.name === column);
      if (cell) cell.input.ariaInvalid = "true";
      const label = [lines[row] && `Row ${Number(row) + 1}`, cell && labelOf(cell.spec)].filter(Boolean).join(", ");
      return { label, detail };
    });
    fill(failure, labelled.length > 0 && problem(labelled));
  }

  (rows.length ? rows : [{}]).forEach((row, index) => add(row, index));
  const head = fields.map((spec) => h("th", labelOf(spec)));
  const element = h(
    "div.stack.wide",
    h("div.scroll", h("table.grid", h("thead", h("tr", head, h("td"))), body)),
    failure,
    actions(button(`Add a ${noun}`, () => add().focus())),
  );
  return { spec: { name }, element, read: () => lines.map(readLine), showErrors };
}
