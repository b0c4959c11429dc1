const path = require("node:path");
const CopyPlugin = require("copy-webpack-plugin");
const MetadataPlugin = require("custom-functions-metadata-plugin");
const HtmlPlugin = require("html-webpack-plugin");
const { Compilation, sources } = require("webpack");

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

module.exports = {
  mode: "production",
  entry: { functions: "./src/excel/main.ts" },
  output: {
    path: path.resolve(__dirname, "dist/add-in"),
    // A cached functions.js must never meet a newer worker.
    chunkFilename: "[name].[contenthash:8].js",
    publicPath: "",
    clean: true,
  },
  // One file a thread: a worker that loads has all it needs.
  optimization: { splitChunks: false },
  resolve: { extensions: [".ts", ".js"] },
  module: {
    rules: [
      {
        test: /\.ts$/,
        loader: "ts-loader",
        options: { transpileOnly: true, compilerOptions: { noEmit: false } },
      },
    ],
  },
  plugins: [
    new MetadataPlugin({ input: "./src/excel/functions.ts", output: "functions.json" }),
    allowErrorCells,
    new HtmlPlugin({ template: "./src/excel/index.html", scriptLoading: "blocking", hash: true }),
    new CopyPlugin({ patterns: ["manifest.xml", { from: "src/excel/assets", to: "assets" }] }),
  ],
  stats: "errors-warnings",
};
