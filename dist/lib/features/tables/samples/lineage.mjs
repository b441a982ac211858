import { looseName } from "../model/columns.mjs";
import { labelAt } from "../model/table.mjs";

// src/features/tables/samples/lineage.ts
const RANKS = [
	"kingdom",
	"phylum",
	"class",
	"order",
	"family",
	"genus",
	"species",
	"strain"
];
const LETTERS = "kpcofgst";
const PREFIX = /^(?:([a-z]|sk)|D_(\d))__/i;
const ROOT = /^(?:bacteria|archaea|eukaryota|fungi|viruses)(?:\(\d+\))?$/i;
/** The ranks of `k__Bacteria|p__Firmicutes`, of `d__Bacteria; p__; \u2026` or of `Bacteria(100);Firmicutes(98);`. */
function lineageOf(text) {
	const first = /^[^|;]*/.exec(text)?.[0].trim() ?? "";
	if (!PREFIX.test(first) && !ROOT.test(first)) return void 0;
	const between = text.includes("|") ? "|" : ";";
	let path = "";
	return text.replace(/[;\s]+$/, "").split(between).map((written, place) => {
		const piece = written.trim().replace(/\(\d+\)$/, "");
		const [prefix = "", letter, number] = PREFIX.exec(piece) ?? [];
		const known = letter === void 0 ? RANKS[Number(number ?? place)] : RANKS[LETTERS.indexOf(letter.toLowerCase())];
		path += place === 0 ? piece : between + piece;
		return {
			rank: /^(?:d|sk)$/i.test(letter ?? "") ? "domain" : known ?? "",
			name: /^_*$/.test(piece.slice(prefix.length)) ? "" : piece,
			path
		};
	});
}
/** Whether most of the first texts are lineages, and some have several ranks. */
function areLineages(count, textAt) {
	const texts = Array.from({ length: Math.min(count, 50) }, (_, at) => textAt(at)).filter((text) => text !== void 0);
	const found = texts.map(lineageOf).filter((lineage) => lineage !== void 0);
	return found.length * 2 > texts.length && found.some(({ length }) => length > 1);
}
const holdsLineages = (column, rows) => !column.values && areLineages(rows, (row) => labelAt(column, row));
const ranksIn = (lineages) => {
	const found = new Set(lineages.flatMap((lineage) => lineage?.map(({ rank }) => rank) ?? []));
	return ["domain", ...RANKS].filter((rank) => found.has(rank));
};
/** The rank that a user means. Tools call the top one a kingdom or a domain as they please. */
function findRank(typed, ranks) {
	const wanted = looseName(typed);
	const other = {
		kingdom: "domain",
		domain: "kingdom",
		sgb: "strain"
	}[wanted];
	return ranks.find((rank) => rank === wanted) ?? ranks.find((rank) => rank === other);
}
const isRankName = (name) => ["domain", ...RANKS].includes(looseName(name));
/** Each lineage by its last name, or whole where two would be called the same. */
function shortNames(paths) {
	const last = paths.map((path) => lineageOf(path)?.findLast(({ name }) => name)?.name ?? path);
	const times = /* @__PURE__ */ new Map();
	for (const name of last) times.set(name, (times.get(name) ?? 0) + 1);
	return last.map((name, at) => times.get(name) === 1 ? name : paths[at] ?? name);
}

export { areLineages, findRank, holdsLineages, isRankName, lineageOf, ranksIn, shortNames };
