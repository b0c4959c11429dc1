const js = require("@eslint/js");
const { defineConfig } = require("eslint/config");
const globals = require("globals");
const typescript = require("typescript-eslint");

const NODE_HOSTS = ["cli", "node", "generate"];
const BROWSER_HOSTS = ["excel", "playground"];
const HOSTS = [...NODE_HOSTS, ...BROWSER_HOSTS];

// Imports run one way: hosts → pane → jobs and workbook → examples → sheet → core.
// Only Node's hosts may use Node's own modules.
function layer(folder, above, mayUseNode = false) {
  const patterns = [{ regex: `^\\.\\./(\\.\\./)*(${above.join("|")})(/|$)`, message: "Nothing imports upward." }];
  if (!mayUseNode) patterns.push({ regex: "^node:", message: "This layer also runs in a browser." });
  return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

module.exports = defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.strict],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-invalid-void-type": "off",
    },
  },
  layer("core", ["sheet", "jobs", "examples", "workbook", "pane", ...HOSTS]),
  layer("sheet", ["jobs", "examples", "workbook", "pane", ...HOSTS]),
  layer("jobs", ["examples", "workbook", "pane", ...HOSTS]),
  layer("examples", ["workbook", "pane", ...HOSTS]),
  layer("workbook", ["jobs", "pane", ...HOSTS]),
  layer("pane", HOSTS),
  layer("excel", ["playground", ...NODE_HOSTS]),
  layer("playground", NODE_HOSTS),
  layer("node", ["cli", "generate", "pane", ...BROWSER_HOSTS], true),
  layer("cli", ["generate", "pane", ...BROWSER_HOSTS], true),
  layer("generate", ["pane", ...BROWSER_HOSTS], true),
  {
    files: ["src/core/**", "src/sheet/**"],
    rules: {
      "no-restricted-globals": ["error", "Office", "CustomFunctions", "window", "document", "process"],
      "no-restricted-properties": [
        "error",
        { object: "Date", property: "now" },
        { object: "Math", property: "random" },
      ],
    },
  },
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: globals.node } },
  { files: ["test/**"], languageOptions: { globals: globals.jest } },
);
