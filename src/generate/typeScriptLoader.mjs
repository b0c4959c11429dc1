// Webpack's loader of TypeScript. It only strips the types, in a small share of the time that tsc would take.
import { transform } from "esbuild";

export default async function stripTypes(source) {
  const { code } = await transform(source, {
    loader: "ts",
    target: "es2022",
    tsconfigRaw: { compilerOptions: { strict: true, useDefineForClassFields: false } },
    sourcefile: this.resourcePath,
  });
  return code;
}
