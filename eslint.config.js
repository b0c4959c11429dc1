const js = require("@eslint/js");
const { defineConfig } = require("eslint/config");
const globals = require("globals");
const typescript = require("typescript-eslint");

const HOSTS = ["excel", "cli", "node"];

// Imports run one way: hosts → jobs → sheet → core. Only the Node and shell hosts may use Node's own modules.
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
  layer("core", ["sheet", "jobs", ...HOSTS]),
  layer("sheet", ["jobs", ...HOSTS]),
  layer("jobs", HOSTS),
  layer("excel", ["cli", "node"]),
  layer("node", ["excel", "cli"], true),
  layer("cli", ["excel"], true),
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
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  { files: ["test/**"], languageOptions: { globals: globals.jest } },
);
