// A calculator's inputs beside its answer. An answer is never left standing beside inputs that it does not belong to.
import { button, empty, fill, h, panel } from "../../lib/dom.js";
import { working } from "../../lib/notices.js";
import { refresh } from "../../lib/router.js";
import { changingForm } from "../analysis/drafts.js";

/** `answerTo(values)` gives the nodes to show. `reset()` forgets what was typed. */
export function sheet({ fieldsOf, answerTo, reset }) {
  const answer = h("div.stack", { role: "region", "aria-label": "Answer" });
  let latest = 0;

  function withdraw() {
    latest++;
    answer.ariaBusy = "false";
    fill(answer, panel("Answer", empty("Press Calculate, or Enter, for the answer to these inputs.")));
  }

  async function calculate(values) {
    const turn = ++latest;
    answer.ariaBusy = "true";
    fill(answer, panel("Answer", working("Calculating…")));
    try {
      const content = await answerTo(values);
      if (turn === latest) fill(answer, content);
    } catch (error) {
      if (turn === latest) fill(answer, panel("Answer", empty("There is none until the inputs are corrected.")));
      throw error;
    } finally {
      if (turn === latest) answer.ariaBusy = "false";
    }
  }

  async function onSubmit(values) {
    await calculate(values);
    if (answer.getBoundingClientRect().top < 0 || answer.offsetTop > inputs.offsetTop) answer.scrollIntoView();
  }

  const startAgain = button("Back to the example", () => (reset(), refresh()));
  const inputs = changingForm(fieldsOf, { submit: "Calculate", buttons: startAgain, onSubmit, onRebuild: withdraw });
  inputs.addEventListener("input", withdraw);
  if (inputs.form.checkValidity()) {
    calculate(inputs.form.read()).catch((error) => {
      if (!error.errors) throw error;
      inputs.form.showErrors(error.errors);
    });
  }
  return h("div.columns.aside", h("section.panel", inputs), answer);
}

/** A title across the form, with buttons. */
export const group = (title, ...buttons) => h("div.heading", h("h2", title), h("div.actions", buttons));
