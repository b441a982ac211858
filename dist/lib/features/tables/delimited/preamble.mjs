import { isRowName } from "../model/ids.mjs";
import { looksNumeric } from "../model/number.mjs";

// src/features/tables/delimited/preamble.ts
const BANNERS = [
	[/^# Constructed from biom file/i, "BIOM"],
	[/^# Program:featureCounts/i, "featureCounts"],
	[/^#mpa_v/i, "MetaPhlAn"]
];
/** Names that look like comments. */
const HASHED_ID = /^#(?:(?:otu|feature)[ _]?id|clade_name| ?pathway| ?gene family)$/i;
function gct(lines) {
	const at = lines.findIndex(({ cells, filled }) => filled === 1 && /^#1\.[23]$/.test(cells.find(Boolean) ?? ""));
	const sizes = at < 0 ? "" : lines[at + 1]?.cells.join(" ").trim() ?? "";
	if (!/^\d+(?:\s+\d+){1,3}$/.test(sizes)) return void 0;
	const [features = 0, samples = 0, aboutFeatures = 1, aboutSamples = 0] = sizes.split(/\s+/).map(Number);
	return {
		tool: "GCT",
		header: lines.slice(at + 2).find(({ filled }) => filled > samples) ?? lines[at + 2],
		shape: {
			features,
			samples,
			aboutFeatures,
			aboutSamples
		}
	};
}
/** `htseq-count` ends with its counters, and writes a header only when asked, whose first cell is empty. */
function htseq({ bytes }, lines) {
	const tail = bytes.toString("latin1", Math.max(0, bytes.length - 2e5));
	if (!/^\W*(?:__no_feature|(?:__)?alignment_not_unique)\b/m.test(tail)) return void 0;
	const counts = ({ cells }) => looksNumeric(cells.findLast(Boolean) ?? "");
	const width = (line) => line?.cells.findLastIndex(Boolean);
	const first = lines.find((line) => !line.comment && width(line) === width(lines.findLast(counts)));
	const id = first?.cells[0] ?? "";
	const bare = first !== void 0 && id !== "" && !isRowName(id) && counts(first);
	return {
		tool: "HTSeq",
		header: bare ? first : void 0,
		bare
	};
}
function preambleOf(cursor, all) {
	const lines = all.filter(({ filled }) => filled > 0);
	const top = lines.slice(0, 20);
	const known = gct(top) ?? htseq(cursor, lines);
	if (known) return known;
	const header = top.find(({ cells, filled }) => filled > 1 && HASHED_ID.test(cells[0] ?? ""));
	const tool = BANNERS.find(([banner]) => top.some(({ cells }) => banner.test(cells.join(" "))))?.[1];
	if (tool) return {
		tool,
		header
	};
	const id = header?.cells[0] ?? "";
	return header && {
		tool: /clade/i.test(id) ? "MetaPhlAn" : /id$/i.test(id) ? "BIOM" : "HUMAnN",
		header
	};
}

export { HASHED_ID, preambleOf };
