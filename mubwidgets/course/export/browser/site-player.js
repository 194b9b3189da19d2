// A recorded widget. The controls and the picture are always set together, from one take.

import { Picture } from "../../../_ui/browser/picture.js";
import { element } from "./site-element.js";
import { Takes } from "./site-takes.js";

/** @import { Recording, State, Take } from "./site-types" */
/** @import { Ground } from "../../../_ui/browser/types" */

export class Player {
  /** @type {Ground[]} */ #grounds = [];
  /** @type {((state: State) => void)[]} */ #setters = [];

  /** @param {HTMLElement} place Holds the stored picture, which is replaced. @param {Recording} recording */
  constructor(place, recording) {
    this.recording = recording;
    this.takes = new Takes(recording);
    this.note = element("p", { className: "note", role: "status" });
    this.presets = element("select", { onchange: () => this.#go(this.takes.jump(this.presets.value)) });
    this.presets.append(new Option("choose a case", ""));
    for (const title of recording.presets) {
      this.presets.append(element("option", { value: title, disabled: !this.takes.jump(title) }, title));
    }

    const controls = recording.controls.map(({ kind, label }, index) =>
      element("label", { className: kind }, element("span", {}, label), ...this.#control(index)),
    );
    const sliders = controls.filter((control) => control.className === "slider");
    const choices = controls.filter((control) => !sliders.includes(control));
    if (recording.presets.length) choices.push(element("label", {}, element("span", {}, "jump to"), this.presets));
    const press = (/** @type {string} */ label) => this.#go(recording.takes[this.takes.now.next[label]]);
    this.buttons = recording.buttons.map((value) => element("button", { value, onclick: () => press(value) }));
    const host = element("div", {});
    this.picture = new Picture(host, recording.sheet, (handle, point) =>
      this.#go(this.takes.drag(handle, point), this.takes.now.handles[handle].moves),
    );
    Object.assign(place, { role: "group", ariaLabel: recording.title });
    place.replaceChildren(
      element("div", { className: "controls" }, ...choices, ...this.buttons),
      element("div", { className: "controls" }, ...sliders),
      host,
      this.note,
    );
    this.#go(this.takes.now);
  }

  /** Make a control's elements, and the function that sets them. @param {number} index */
  #control(index) {
    const { kind, label } = this.recording.controls[index];
    const choose = (/** @type {string | boolean} */ value) => this.#go(this.takes.choose(index, value), [index]);
    if (kind === "slider") return this.#slider(index);
    if (kind === "menu") {
      const menu = element("select", { onchange: () => choose(menu.value) });
      const recorded = new Set(this.takes.all.map((take) => take.states[index].at));
      const entry = (/** @type {string} */ value) =>
        element("option", { value, disabled: !recorded.has(value) }, recorded.has(value) ? value : `${value} (not recorded)`);
      this.#setters[index] = ({ text, options = [] }) => {
        if ([...menu.options].map((option) => option.value).join() !== options.join()) menu.replaceChildren(...options.map(entry));
        menu.value = text;
      };
      return [menu];
    }
    if (kind === "switch") {
      const box = element("input", { type: "checkbox", onchange: () => choose(box.checked) });
      this.#setters[index] = ({ at }) => (box.checked = Boolean(at));
      return [box];
    }
    return [element("input", { type: "text", disabled: true, ariaLabel: label, value: "needs Python" })];
  }

  /** @param {number} index */
  #slider(index) {
    const { fine, label } = this.recording.controls[index];
    // A key moves a fine slider by a hair, which is enough to tell the way to the next recorded place.
    const input = element("input", { type: "range", step: fine ? "0.001" : "1", ariaLabel: label });
    const readout = element("output", { ariaHidden: "true" });
    let held = false;
    input.onpointerdown = () => (held = true);
    input.onkeydown = input.onchange = () => void (held = false);
    input.oninput = () => this.#go(this.takes.slide(index, input.valueAsNumber, !held), [index]);
    this.#setters[index] = ({ at, text, range = [0, 1] }) => {
      Object.assign(input, { min: range[0], max: range[1], value: at, ariaValueText: text });
      readout.value = text;
    };
    return [input, readout];
  }

  /** Show a take. If the reader moved some controls, say which others had to follow. @param {Take | undefined} take @param {number[]} [moved] */
  #go(take, moved) {
    const before = this.takes.now;
    const now = (this.takes.now = take ?? before);
    now.states.forEach((state, index) => this.#setters[index]?.(state));
    for (const button of this.buttons) {
      button.disabled = !(button.value in now.next);
      button.textContent = button.value + (button.disabled ? " (from here it needs Python)" : "");
    }
    if (!now.presets.includes(this.presets.value)) this.presets.value = "";
    const followed = now.states.flatMap(({ at, text }, index) =>
      moved && !moved.includes(index) && at !== before.states[index].at ? [`${this.recording.controls[index].label}: ${text}`] : [],
    );
    const told = this.note.dataset.moved === `${moved}`; // the note stays for as long as that control is in use
    if (followed.length || !told) this.note.textContent = followed.length ? `The nearest recorded picture has ${followed.join(", ")}.` : "";
    this.note.dataset.moved = `${moved}`;
    if (now === before && this.picture.frame) return;
    this.#grounds[now.ground] ??= this.#unpack(this.recording.grounds[now.ground]);
    const frame = { ...this.#unpack(now.frame), handles: now.handles, position: [this.recording.takes.indexOf(now)] };
    this.picture.show(this.#grounds[now.ground], frame);
  }

  /** @param {number[]} steps */
  #unpack(steps) {
    let number = 0;
    return JSON.parse(steps.map((step) => this.recording.pieces[(number += step)]).join(""));
  }
}
