// Tables from lists of columns.
//
// A column is {label, key or value(row), dimension or unit, numeric, nowrap, digits, format(number)}. A key may be dotted.
// A dimension or unit goes in the heading and implies numeric. A value may be a number, text or nodes.
import { cursorOf, get } from "./api.js";
import { actions, button, empty, fill, h } from "./dom.js";
import { missing, number, withUnit } from "./format.js";
import { valueAt } from "./forms.js";
import { problem, working } from "./notices.js";
import { currentQuery, setQuery } from "./router.js";

const kind = (column) =>
  column.numeric || column.dimension || column.unit ? ".number" : column.nowrap ? ".nowrap" : "";

function cell(column, row, index) {
  const value = column.value ? column.value(row, index) : valueAt(row, column.key);
  if (typeof value === "number") return column.format ? column.format(value) : number(value, column.digits);
  return value == null || value === "" ? missing() : [value];
}

export function table(columns, rows, { none = "None.", rowClass } = {}) {
  if (!rows.length) return empty(none);
  const shown = columns.filter(Boolean);
  const head = shown.map((column) =>
    h(`th${kind(column)}`, { scope: "col" }, withUnit(column.label, column.dimension ?? column.unit)),
  );
  const line = (row, index) =>
    h(
      "tr",
      { class: rowClass?.(row) },
      shown.map((column) => h(`td${kind(column)}`, cell(column, row, index))),
    );
  return h("div.scroll", h("table", h("thead", h("tr", head)), h("tbody", rows.map(line))));
}

/**
 * A list route, a page at a time. `.load(query)` shows it again with other filters.
 * With a filter `bar`, the page survives a reload, and a refused filter is marked in the bar.
 */
export function pagedTable(path, columns, { bar, query = bar?.read(), pageSize = 50, ...options } = {}) {
  const element = h("div.stack", working("Loading…"));
  let latest = 0;

  async function show(cursor) {
    const turn = ++latest;
    element.ariaBusy = "true";
    let content;
    let refused = [];
    try {
      const page = await get(path, { ...query, page_size: pageSize, cursor });
      const step = (label, pageLink) => pageLink && button(label, () => turnTo(cursorOf(pageLink)));
      content = [
        table(columns, page.results, options),
        actions(step("← Previous", page.previous), step("Next →", page.next)),
      ];
    } catch (error) {
      if (!error.errors) throw error;
      if (bar && error.status === 400) refused = error.errors;
      content = refused.length ? empty("Correct the filters to see the list.") : problem(error);
    }
    if (turn !== latest) return;
    bar?.showErrors(refused);
    fill(element, content);
    element.ariaBusy = "false";
  }

  async function turnTo(cursor) {
    if (bar) setQuery({ cursor });
    await show(cursor);
    element.querySelector("a, button")?.focus();
  }

  element.load = (filters) => {
    query = filters;
    return show();
  };
  show(bar ? currentQuery().get("cursor") : null);
  return element;
}
