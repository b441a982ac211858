import { assetsAt } from "../../assets/load.mjs";

// src/features/transcripts/assets.ts
const asset = assetsAt({
	"transcript.css": "src/features/transcripts/page.css",
	"transcript.js": "src/features/transcripts/page.js",
	"transcript-theme.css": "src/features/transcripts/theme.css",
	"transcript-message.css": "src/features/transcripts/message.css",
	"transcript-archive.css": "src/features/transcripts/archive.css",
	"transcript-colour.js": "src/features/transcripts/colour.js",
	highlight: "node_modules/@highlightjs/cdn-assets/highlight.min.js"
});
const assetText = (...names) => names.map((name) => new TextDecoder().decode(asset(name)).replaceAll("\r", "")).join("\n");

export { assetText };
