// .mjs, because "type": "module" in package.json would break the scripts of JupyterLab in .venv-course.
import js from "@eslint/js";
import globals from "globals";

export default [js.configs.recommended, { languageOptions: { globals: globals.browser } }];
