// The shell: finds the module for the address, and draws it once someone is signed in.
//
// A page module's default export is `async ({path, query}) => nodes`. `path` is the parts of the address after the
// section: ["12"] for /wires/12. It is called again whenever the address or the units change.
import { ApiError, get } from "./lib/api.js";
import { fill, h, link } from "./lib/dom.js";
import { problem, toast } from "./lib/notices.js";
import { currentQuery, pageSignal, refresh, startRouter } from "./lib/router.js";
import { session } from "./lib/session.js";

const main = document.getElementById("page");
const sections = document.getElementById("sections");

function unitSwitch() {
  const choose = async (system) => {
    session.units = system;
    await refresh();
    document.querySelector(".switch [aria-pressed=true]")?.focus();
  };
  const choice = (system) =>
    h(
      "button",
      { "aria-pressed": String(session.units === system), onclick: () => choose(system) },
      system.toUpperCase(),
    );
  return h("div.switch", { role: "group", "aria-label": "Units" }, choice("si"), choice("us"));
}

function drawMasthead(section) {
  sections.hidden = !session.user;
  for (const anchor of sections.children) {
    anchor.ariaCurrent = anchor.pathname === `/${section}` ? "page" : null;
  }
  fill(document.getElementById("session"), session.user && [unitSwitch(), link("/account", session.user.username)]);
}

async function draw(moved) {
  const signal = pageSignal();
  const [section = "", ...path] = location.pathname.split("/").filter(Boolean);
  main.ariaBusy = "true";
  let content;
  try {
    if (session.token && !session.user) session.user = await get("me/");
    drawMasthead(section);
    const page = await import(`./pages/${session.user ? section || "overview" : "sign_in"}.js`);
    content = await page.default({ path, query: currentQuery() });
  } catch (error) {
    if (signal.aborted) return;
    if (!(error instanceof ApiError)) console.error(error);
    content =
      error.status === 404
        ? [h("h1", "Not found"), h("p", "There is no such record, or it is not shared with your organization.")]
        : [h("h1", "This page could not be shown"), problem(error)];
  }
  if (signal.aborted) return;
  fill(main, content);
  main.ariaBusy = "false";
  document.title = `${main.querySelector("h1")?.textContent ?? ""} · Tendonbase`;
  if (moved) {
    scrollTo(0, 0);
    (main.querySelector("[autofocus]") ?? main).focus({ preventScroll: true });
  }
}

addEventListener("unhandledrejection", (event) => {
  // Leaving a page cancels its requests, which is no fault.
  if (event.reason?.name === "AbortError") return event.preventDefault();
  if (event.reason instanceof ApiError) event.preventDefault();
  toast(problem(event.reason));
});
// Another tab signed in or out.
addEventListener("storage", (event) => event.key === "tendonbase.token" && location.reload());
startRouter(draw);
