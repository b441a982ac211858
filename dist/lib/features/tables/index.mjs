import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
// src/features/tables/index.ts
const loadTableReport = () => importFile("./describing/report.mjs");
const loadTableReader = () => importFile("./files/read.mjs").then((n) => n.read_exports);

export { loadTableReader, loadTableReport };
