// The lecturer's buttons and keys: the next and the previous widget, the cover, and full screen.

/** @import { Manager } from "./types" */

export default {
  /** @param {{model: {get(name: string): string, widget_manager: Manager}, el: HTMLElement}} context */
  async render({ model, el }) {
    const menu = await model.widget_manager.get_model(model.get("subject"));
    const hall = () => /** @type {HTMLElement} */ (el.closest(".mub-widget"));

    function step(/** @type {number} */ by) {
      const count = menu.get("_options_labels").length;
      menu.set("index", (menu.get("index") + by + count) % count);
      menu.save_changes();
      buttons[by > 0 ? 1 : 0].focus({ preventScroll: true }); // the focus may be in the widget that goes
    }

    function cover() {
      const covered = hall().classList.toggle("mub-covered");
      buttons[2].textContent = covered ? "Reveal" : "Predict first";
    }

    const fillScreen = () => (document.fullscreenElement ? document.exitFullscreen() : hall().requestFullscreen());

    // A presenter's remote control sends Page Up, Page Down, and B or a full stop.
    const actions = [
      { label: "Previous", keys: ["P", "PageUp"], act: () => step(-1) },
      { label: "Next", keys: ["N", "PageDown"], act: () => step(1) },
      { label: "Predict first", keys: ["C", "B", "."], act: cover },
      { label: "Full screen", keys: ["F"], act: fillScreen },
    ];
    const buttons = actions.map(({ label, keys, act }) => {
      const button = el.appendChild(document.createElement("button"));
      Object.assign(button, { textContent: label, className: "jupyter-button", onclick: act });
      button.title = `Key: ${keys.join(" or ")}`;
      button.dataset.key = keys[0];
      return button;
    });
    el.classList.add("mub-keys");

    function press(/** @type {KeyboardEvent} */ event) {
      const target = /** @type {HTMLElement} */ (event.target);
      const ours = target === document.body ? hall()?.matches(".mub-lecture") : hall()?.contains(target);
      const typing = target.isContentEditable || target.matches("textarea, input:not([type=checkbox])");
      if (!ours || typing || event.ctrlKey || event.metaKey || event.altKey) return;
      const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
      const action = actions.find(({ keys }) => keys.includes(key));
      if (!action) return;
      event.preventDefault();
      event.stopPropagation();
      action.act();
    }
    window.addEventListener("keydown", press, true);
    return () => window.removeEventListener("keydown", press, true);
  },
};
