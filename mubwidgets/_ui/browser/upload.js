// Keeps an upload small. A plain Jupyter server drops a message of over 10 MB, and the widget then waits for ever.

/** @import { Manager } from "./types" */

const LARGEST_FILE = 5_000_000; // as in reading/source.py

export default {
  /** @param {{model: {get(name: string): string, widget_manager: Manager}}} context */
  async render({ model }) {
    const upload = await model.widget_manager.get_model(model.get("subject"));
    const owner = {};

    // This runs before the files are sent. One byte too many is enough for the kernel to refuse a file.
    function cut() {
      for (const file of upload.get("value")) {
        if (file.content.byteLength > LARGEST_FILE) file.content = file.content.slice(0, LARGEST_FILE + 1);
      }
    }
    upload.on("change:value", cut, owner);
    return () => upload.off(null, null, owner);
  },
};
