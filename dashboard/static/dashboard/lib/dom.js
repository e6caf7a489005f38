// Building pages. Strings always become text nodes, so nothing a user typed is ever parsed as HTML.
const present = (children) =>
  children.flat(Infinity).filter((child) => child != null && child !== false && child !== "");

function build(create, selector, children) {
  const [tag, ...classes] = selector.split(".");
  const element = create(tag);
  if (classes.length) element.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

/** `h("p.muted", {title, onclick}, ...children)`. Attributes are optional; null and false children are skipped. */
export const h = (selector, ...children) => build((tag) => document.createElement(tag), selector, children);

export const svg = (selector, ...children) =>
  build((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag), selector, children);

export const fill = (element, ...children) => element.replaceChildren(...present(children));

export const link = (href, ...children) => h("a", { href }, children);

export const linkButton = (href, label, kind = "plain") => h(`a.button.${kind}`, { href }, label);

/** Disabled while its action runs; a failure shows as a toast. `kind` is plain, primary, danger or quiet. */
export function button(label, action, kind = "plain") {
  const onclick = async () => {
    if (element.ariaDisabled === "true") return;
    element.ariaDisabled = "true";
    try {
      await action();
    } finally {
      element.ariaDisabled = null;
    }
  };
  const element = h(`button.${kind}`, { type: "button", onclick }, label);
  return element;
}

export const actions = (...children) => h("div.actions", children);

/** A page's title, with badges beside it, a line under it, and buttons on the right. */
export const heading = (title, { badges, about, buttons } = {}) =>
  h("div.heading", h("div", h("div.title", h("h1", title), badges), about && h("p.muted", about)), actions(buttons));

/** A titled box. Its title may be `[title, ...buttons]`. */
export function panel(title, ...children) {
  const [text, ...buttons] = [title].flat();
  return h("section.panel", h("header", h("h2", text), actions(buttons)), children);
}

/** Side by side where there is room. */
export const columns = (...children) => h("div.columns", children);

/** Names and values, from `[[name, value], …]`. A row with no value is left out. */
export const facts = (rows) =>
  h(
    "dl.facts",
    rows.filter((row) => row && present([row[1]]).length).map(([name, value]) => [h("dt", name), h("dd", [value])]),
  );

export const empty = (...children) => h("p.empty", children);

export const disclosure = (summary, ...children) => h("details", h("summary", summary), children);

/** Links between the parts of a section, from `[[href, label], …]`. */
export const tabs = (entries, current = location.pathname) =>
  h(
    "nav.tabs",
    entries.map(([href, label]) => h("a", { href, "aria-current": href === current && "page" }, label)),
  );

/** A modal dialog, already open. Close it with `.close()`. */
export function dialog(title, ...children) {
  const close = h("button.quiet", { type: "button", onclick: () => element.close() }, "Close");
  const element = h(
    "dialog",
    { "aria-label": title, onclose: () => element.remove() },
    h("header", h("h2", title), close),
    children,
  );
  document.body.append(element);
  element.showModal();
  element.querySelector("input, select, textarea")?.focus();
  return element;
}
