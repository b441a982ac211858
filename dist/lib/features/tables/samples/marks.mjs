import { looseName } from "../model/columns.mjs";
import { isIdName } from "../model/ids.mjs";
import { hasPValues } from "../model/result-columns.mjs";
import { rowNames } from "../model/table.mjs";
import { holdsLineages, isRankName } from "./lineage.mjs";

// src/features/tables/samples/marks.ts
/** Ends the first name of a table that steno wrote with samples in columns, when nothing else would say so. */
const CORNER = "\\sample";
/** Ends the name of a column of numbers that describe the features, when the name would pass for a sample's. */
const ABOUT = "\\feature";
const isToolsId = (name) => name.startsWith("#") && /^#(?:otuid|featureid|cladename)$/.test(looseName(name));
/** The place of one of a tool's own columns, which a spreadsheet may have moved to the other end. */
function placeOf(names, name) {
	return names.findIndex((each, at) => (at < 50 || at >= names.length - 50) && name.test(looseName(each)));
}
const hasAll = (names, wanted) => wanted.every((name) => placeOf(names, new RegExp(`^${name}$`)) >= 0);
const MOTHUR = [
	"label",
	"group",
	"num(?:otus|asvs|phylotypes)"
];
/** Why a header says that its samples are in columns: a tool's name, or nothing for steno's own mark. */
function markOfHeader(names) {
	const [first = ""] = names;
	if (names.some(isToolsId)) return names.some((name) => /clade/i.test(name)) ? "MetaPhlAn" : "BIOM";
	if (/^#(?:pathway|genefamily)$/.test(looseName(first))) return "HUMAnN";
	if (looseName(first) === "cladename") return "MetaPhlAn";
	if (hasAll(names, [
		"geneid",
		"chr",
		"start",
		"end",
		"strand",
		"length"
	])) return "featureCounts";
	return first.toLowerCase().endsWith(CORNER) ? "" : void 0;
}
/** A test or a summary has a row a feature too, and its columns are no samples. */
const isResult = (names) => hasPValues(names) || names[0] === "feature" && names.includes("n");
/** The format by which a file has its samples in columns. */
function markOf(sheet) {
	const { names, tool, rows } = sheet;
	if (names.length < 2 || tool === void 0 && isResult(names)) return void 0;
	return tool ?? markOfHeader(names) ?? (holdsLineages(sheet.cells(0), rows) ? "lineages" : void 0);
}
const isMothur = (names) => hasAll(names, MOTHUR);
const DESCRIBES = /^(?:chr(?:om(?:osome)?)?|seqnames?|start|end|stop|strand|width|(?:gene|transcript|effective|exon)?length|gc(?:content)?|entrez(?:gene)?(?:id)?|(?:ncbi|clade)?tax(?:onomy)?id|confidence|coverage|estimatednumberofreadsfromtheclade|description|(?:gene)?symbol|genename|biotype|taxonomy|taxon|(?:consensus)?lineage|total|sum)$/;
/** A name that no sample would have. */
const describesFeatures = (name) => DESCRIBES.test(looseName(name)) || name.endsWith(ABOUT) || isRankName(name) || isIdName(name) && !/^(?:sample|subject|patient)/i.test(name);
const FEATURE_HEADER = /^#?(?:ensembl)?(?:gene|otu|asv|zotu|feature|transcript|probe|probeset|protein)s?(?:id|name|symbol)?$/;
const FEATURE_ID = /^(?:ENS[A-Z]*[GTP]\d{6}|(?:z?otu|asv|gene)[_ .-]?\d+$|[\da-f]{32}$|[ACGT]{50}|AT[1-5CM]G\d{5}|FBgn\d|[NX][MR]_\d)/i;
/** What suggests that a table's rows are features: the name of its ids, or one of them. */
function featureHint(table) {
	if (table.id === void 0 || table.rows === 0) return void 0;
	if (FEATURE_HEADER.test(looseName(table.id))) return table.id;
	const ids = rowNames({
		...table,
		rows: Math.min(table.rows, 20)
	});
	return ids.every((id) => FEATURE_ID.test(id)) ? ids[0] : void 0;
}
/** Whether a second table is about features and not about samples. */
const isTaxonomy = (table) => featureHint(table) !== void 0 || table.columns.filter(({ name }) => isRankName(name)).length > 1 || table.columns.some((column) => /^(?:taxon|taxonomy|lineage|phylum|genus)$/.test(looseName(column.name)) && !/^#?sample/i.test(table.id ?? ""));

export { ABOUT, CORNER, MOTHUR, describesFeatures, featureHint, isMothur, isResult, isTaxonomy, markOf, markOfHeader, placeOf };
