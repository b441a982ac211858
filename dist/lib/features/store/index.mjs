import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
// src/features/store/index.ts
const loadRemote = () => importFile("./open.mjs").then((n) => n.open_exports);
const loadAbsentOutputs = () => importFile("./absent-outputs.mjs");

export { loadAbsentOutputs, loadRemote };
