// Real addresses without page loads.
let draw;
let leaving = new AbortController();
let drawn;

const address = () => location.pathname + location.search;

/** Aborted when the page on show is left or drawn again. */
export const pageSignal = () => leaving.signal;

export const currentQuery = () => new URLSearchParams(location.search);

function show(moved) {
  leaving.abort();
  leaving = new AbortController();
  drawn = address();
  for (const dialog of document.querySelectorAll("dialog")) dialog.remove();
  return draw(moved);
}

/** Draw the page again from fresh data. */
export const refresh = () => show(false);

/** The same, for news from a worker: an open form must not vanish under the user's hands. */
export function refreshWhenIdle() {
  const open = document.querySelector("dialog");
  if (open) open.addEventListener("close", refresh, { signal: pageSignal() });
  else refresh();
}

export function navigate(url) {
  history.pushState(null, "", url);
  return show(true);
}

/** `path?a=1&b=2&b=3` from `{a: 1, b: [2, 3]}` or URLSearchParams. Empty values are left out. */
export function withQuery(path, values = {}) {
  const entries = values instanceof URLSearchParams ? [...values] : Object.entries(values);
  const pairs = entries.flatMap(([name, value]) => [value].flat().map((one) => [name, one]));
  const query = String(new URLSearchParams(pairs.filter(([, value]) => value != null && value !== "")));
  return query ? `${path}${path.includes("?") ? "&" : "?"}${query}` : path;
}

/** Change some of the address's parameters without drawing the page again. Null removes one. */
export function setQuery(changes) {
  const query = currentQuery();
  for (const name of Object.keys(changes)) query.delete(name);
  history.replaceState(null, "", withQuery(withQuery(location.pathname, query), changes));
  drawn = address();
}

export function startRouter(drawPage) {
  draw = drawPage;
  addEventListener("popstate", () => address() !== drawn && show(true));
  document.addEventListener("click", (event) => {
    const anchor = event.target.closest("a[href^='/']:not([target], [download])");
    if (!anchor || event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(anchor.href);
  });
  show(false);
}
