// A form for each call of check, predict and reveal, in place of what that call printed.

import { element } from "./site-element.js";
import { feedback, formOf, outcome } from "./site-verdicts.js";

/** @import { Question, Rule } from "./site-types" */

/** How each guess on this page turned out, kept until it is asked for. @type {Map<string, string>} */
const outcomes = new Map();

/** @param {HTMLElement} outputs The outputs of a cell. */
export function ask(outputs) {
  for (const printed of outputs.querySelectorAll("pre.output")) {
    printed.textContent = (printed.textContent ?? "").replace(/^(Exercise|Prediction) .*\n?(Hint: .*\n?)*/gm, "");
    if (!printed.textContent.trim()) printed.remove();
  }
  outputs.append(...JSON.parse(outputs.dataset.questions ?? "[]").map(formFor));
}

/** @param {Question} question */
function formFor({ verb, number, names, rule }) {
  const title = `${verb === "check" ? "Exercise" : "Prediction"} ${number}`;
  if (!rule) return element("p", { className: "note" }, `${title}: only Python can check this answer. Run the lesson in Jupyter.`);
  const field = fieldFor(rule);
  let tries = 0;
  const replies = {
    check() {
      const verdict = feedback(rule, field.value, tries);
      if (verdict.startsWith("✗")) tries += 1;
      return verdict;
    },
    predict() {
      try {
        outcomes.set(number, outcome(rule, field.value));
        return `You say ${field.value}. Now try it.`;
      } catch (error) {
        return `Not noted: ${/** @type {Error} */ (error).message}.`;
      }
    },
    reveal: () => outcomes.get(number) ?? "Make your guess above, try it, and then come back.",
  };
  const reply = element("output", {});
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    reply.value = replies[verb]();
  };
  const label = element("label", {}, element("b", {}, title), ...(verb === "reveal" ? [] : [element("code", {}, names), field]));
  const button = element("button", {}, { check: "Check", predict: "Note my guess", reveal: "How did it turn out?" }[verb]);
  return element("form", { onsubmit }, label, button, reply);
}

/** @param {Rule} rule */
function fieldFor({ choices, shape }) {
  if (choices.length) {
    return element("select", { required: true }, new Option("choose", ""), ...choices.map((choice) => new Option(choice, choice)));
  }
  const placeholder = !shape ? "a word" : formOf(shape) + (shape.length ? ", with commas" : "");
  return element("input", { type: "text", required: true, placeholder, autocapitalize: "off", spellcheck: false, size: 26 });
}
