const { mkdirSync, writeFileSync } = require("node:fs");
const path = require("node:path");
const CopyPlugin = require("copy-webpack-plugin");
const MetadataPlugin = require("custom-functions-metadata-plugin");
const HtmlPlugin = require("html-webpack-plugin");
const MinimizerPlugin = require("minimizer-webpack-plugin");
const { Compilation, IgnorePlugin, sources } = require("webpack");

const STUBS = path.resolve(__dirname, "dist/stubs/functions.ts");

// Office's generator reads source, so each function's stub is written out first. It needs `npm run build:node`.
function writeStubs(compiler) {
  compiler.hooks.initialize.tap("writeStubs", () => {
    mkdirSync(path.dirname(STUBS), { recursive: true });
    writeFileSync(STUBS, require("./dist/node/generate/excelStubs").excelStubs());
  });
}

// Without this flag, which the generator never writes, an error in a note beside the terms would fail the whole call.
function allowErrorCells(compiler) {
  compiler.hooks.thisCompilation.tap("allowErrorCells", (compilation) => {
    const stage = Compilation.PROCESS_ASSETS_STAGE_ADDITIONS;
    compilation.hooks.processAssets.tap({ name: "allowErrorCells", stage }, (assets) => {
      if (!assets["functions.json"]) return;
      const metadata = { allowErrorForDataTypeAny: true, ...JSON.parse(assets["functions.json"].source()) };
      compilation.updateAsset("functions.json", new sources.RawSource(JSON.stringify(metadata, null, 2)));
    });
  });
}

function bundle(name, entry, plugins) {
  return {
    name,
    mode: "production",
    entry,
    output: {
      path: path.resolve(__dirname, "dist", name),
      // A cached script must never meet a newer worker.
      chunkFilename: "[name].[contenthash:8].js",
      publicPath: "",
    },
    optimization: {
      // A thread starts from one file. Only what is imported on demand has another.
      splitChunks: false,
      // Webpack's own minifier miscompiles some negations, which could change a number.
      minimizer: [
        new MinimizerPlugin({ minify: MinimizerPlugin.esbuildMinify, minimizerOptions: { target: "es2022" } }),
      ],
    },
    resolve: { extensions: [".ts", ".js"] },
    module: { rules: [{ test: /\.ts$/, loader: path.resolve(__dirname, "src/generate/typeScriptLoader.mjs") }] },
    plugins: [
      ...plugins,
      // HiGHS's script asks for Node's own modules, but only when it runs in Node.
      new IgnorePlugin({ resourceRegExp: /^node:/, contextRegExp: /[\\/]highs[\\/]/ }),
      new CopyPlugin({ patterns: [{ from: "node_modules/highs/LICENSE", to: "highs.LICENSE.txt" }] }),
    ],
    // A test holds the functions to their size.
    performance: false,
    stats: "errors-warnings",
  };
}

const addIn = bundle("add-in", { functions: [STUBS, "./src/excel/main.ts"] }, [
  writeStubs,
  new MetadataPlugin({ input: STUBS, output: "functions.json" }),
  allowErrorCells,
  new HtmlPlugin({ template: "./src/excel/index.html", scriptLoading: "blocking", hash: true }),
  new CopyPlugin({ patterns: ["manifest.xml", { from: "src/excel/assets", to: "assets" }] }),
]);

addIn.resolve.alias = {
  [path.resolve(__dirname, "src/sheet/engines")]: path.resolve(__dirname, "src/excel/engines.ts"),
};

const playground = bundle("playground", { sheet: "./src/playground/main.ts" }, [
  // Hyphenation dictionaries, which nothing loads without the language detector.
  new IgnorePlugin({ resourceRegExp: /^\.\/(?!doc-)[a-z]{2,3}-[\w-]+\.js$/, contextRegExp: /engine-render/ }),
  new HtmlPlugin({ template: "./src/playground/index.html", hash: true }),
  new CopyPlugin({
    patterns: [
      "src/playground/page.css",
      { from: require.resolve("@univerjs/preset-sheets-core/lib/index.css"), to: "univer.css" },
      { from: require.resolve("@univerjs/preset-sheets-data-validation/lib/index.css"), to: "univer-lists.css" },
      { from: "node_modules/@univerjs/presets/LICENSE", to: "univer.LICENSE.txt" },
    ],
  }),
]);

playground.resolve.alias = { "franc-min": path.resolve(__dirname, "src/playground/noLanguage.ts") };

module.exports = [addIn, playground];
