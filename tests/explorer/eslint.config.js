// Paths are from the repository's root, where `.ci/explorer` runs the linter.
import js from "@eslint/js";
import globals from "globals";

const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "write"];

export default [
  js.configs.recommended,
  { rules: { "eqeqeq": "error", "no-shadow": "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["di-core/src/graph/**/*.js"],
    // The parts share one scope, and name what they take and give in comments.
    languageOptions: { sourceType: "script", globals: globals.browser },
    rules: {
      "no-eval": "error",
      "no-new-func": "error",
      "no-restricted-properties": ["error", ...markupSinks.map((property) => ({ property }))],
    },
  },
  {
    files: ["tests/explorer/*.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
