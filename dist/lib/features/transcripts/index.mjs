import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
// src/features/transcripts/index.ts
const loadExcerpts = () => importFile("./excerpts.mjs");
const loadExcerptText = () => importFile("./excerpt-text.mjs");
const loadLinks = () => importFile("./links.mjs");

export { loadExcerptText, loadExcerpts, loadLinks };
