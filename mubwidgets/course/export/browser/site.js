// The script of an exported lesson. It brings the stored pictures to life as they come into view.

import { element } from "./site-element.js";
import { Player } from "./site-player.js";
import { ask } from "./site-questions.js";

/** @import { Recording } from "./site-types" */

/**
 * A page that is opened from the disk cannot fetch a file, but it can run one as a script.
 * @param {string} src @returns {Promise<Recording>}
 */
async function load(src) {
  const script = /** @type {HTMLScriptElement & {recording: string}} */ (element("script", { src }));
  await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
  script.remove();
  const bytes = Uint8Array.from(atob(script.recording), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

/** @param {HTMLElement} place */
async function enliven(place) {
  const note = element("p", { className: "note" }, "This is a still picture. Its controls need Python: run the lesson in Jupyter.");
  place.append(note);
  if (!place.dataset.frames) return;
  note.textContent = "Loading the controls…";
  try {
    new Player(place, await load(place.dataset.frames));
  } catch {
    note.textContent = "This is a still picture, since its recording could not be loaded.";
  }
}

const HOW =
  "This page runs no Python. Its pictures were recorded, so a slider may take longer steps than in Jupyter. " +
  "Where the text asks you to fill in a cell and run it, use the form below that cell.";
document.querySelector("nav")?.after(element("p", { className: "note" }, HOW));

const nearby = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      nearby.unobserve(target);
      enliven(/** @type {HTMLElement} */ (target));
    }
  },
  { rootMargin: "700px" },
);
for (const place of document.querySelectorAll(".outputs > .widget")) nearby.observe(place);
for (const outputs of document.querySelectorAll("[data-questions]")) ask(/** @type {HTMLElement} */ (outputs));
