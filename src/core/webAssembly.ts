/** By binary. Null where the host lacks WebAssembly or a part of it that the binary uses, or forbids it. */
const modules = new Map<string, WebAssembly.Module | null>();

/** A new instance's exports, or undefined if the host cannot make one. Every caller has plain code with the same digits. */
export function instantiate<Exports>(base64: string, importsOf: () => WebAssembly.Imports): Exports | undefined {
  try {
    if (!modules.has(base64)) {
      modules.set(base64, null);
      modules.set(base64, new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))));
    }
    const module = modules.get(base64);
    return module ? (new WebAssembly.Instance(module, importsOf()).exports as Exports) : undefined;
  } catch {
    return undefined;
  }
}
