import { StenoError, baseName, stem } from "../../../start.mjs";
import { findColumn } from "../model/columns.mjs";
import { isDistinct, isWhole } from "../model/ids.mjs";
import { checkShape } from "../model/limits.mjs";
import { parseNumber } from "../model/number.mjs";
import { distinctNames } from "../model/sheet.mjs";
import { exactColumn, isMissing, isMissingText, newTable, pickCells, rowNames, rowsWhere, textColumn } from "../model/table.mjs";
import { holdsLineages, shortNames } from "./lineage.mjs";
import { ABOUT, CORNER, describesFeatures, markOfHeader, placeOf } from "./marks.mjs";

// src/features/tables/samples/turn.ts
/** Reads that HTSeq and STAR gave to no gene, and a row of labels that MetaPhlAn 2 leaves in a merged table. */
const NO_FEATURE = /^(?:(?:__)?(?:no_feature|too_low_aQual|not_aligned|alignment_not_unique)|__ambiguous|N_(?:unmapped|multimapping|noFeature|ambiguous)|#SampleID)$/;
/** A copy that does not hold on to the file's bytes. */
function detached(column, rows) {
	const { name, text, values, bad, na } = pickCells(column, rows);
	const cells = Array.from(rows, (_, row) => text(row));
	return {
		...textColumn(name, cells),
		values,
		bad,
		na
	};
}
/** The rows that are features, without a tool's counters or HUMAnN's split of each total by species. */
function featureRows({ rows, tool, names }, ids) {
	const texts = Array.from({ length: rows }, (_, row) => ids.text(row).trim());
	const totals = new Set(markOfHeader(names) === "HUMAnN" ? texts : []);
	const isOther = (text) => NO_FEATURE.test(text) || tool === "HTSeq" && text === "ambiguous" || totals.size > 0 && (/^(?:READS_)?UN(?:MAPPED|INTEGRATED|GROUPED)\b/.test(text) || totals.has(/^(.*)\|/.exec(text)?.[1] ?? "\0"));
	return rowsWhere(rows, (row) => !isOther(texts[row] ?? ""));
}
function idPlace({ names, column, rows, tool }, { id, samples }) {
	if (id === "none") return -1;
	const named = id === void 0 ? void 0 : findColumn(names.map((name) => textColumn(name, [])), id);
	if (named) return names.indexOf(named.name);
	if (tool !== void 0 || markOfHeader(names) !== void 0) return Math.max(0, placeOf(names, /^(?:#(?:otu|feature)id|#?cladename|geneid)$/));
	const first = column(0);
	return !first.values || !samples?.has(first.name) && isWhole(first) && isDistinct(first, rows) ? 0 : -1;
}
function sampleColumn(name, cells) {
	const values = Float64Array.from(cells, (cell) => parseNumber(cell));
	const numeric = cells.some((cell) => !isMissingText(cell)) && cells.every((cell, at) => isMissingText(cell) || !Number.isNaN(values[at]) && !/^0\d/.test(cell));
	return {
		...textColumn(name, cells),
		values: numeric ? values : void 0,
		describes: true
	};
}
/** A file of one sample does not name it, or calls every sample the same. */
function sampleNames({ names, name, reading }, places) {
	const own = places.map((place) => names[place] ?? "");
	const unnamed = reading.headerLine === 0 || /^(?:relative_abundance|Metaphlan\d?_Analysis)$/i.test(own[0] ?? "");
	return own.length === 1 && unnamed ? [stem(baseName(name))] : own;
}
/** Makes a table of one sample a row from a sheet of one sample a column. Undefined when no column is a sample. */
function turn(sheet, how) {
	const { name, names, reading, declared } = sheet;
	const id = idPlace(sheet, how);
	const ids = id < 0 ? void 0 : sheet.cells(id);
	const kept = how.allRows || !ids ? rowsWhere(sheet.rows, () => true) : featureRows(sheet, ids);
	const isDescribing = (place) => {
		const column = names[place] ?? "";
		if (place === id || how.describing?.has(column)) return true;
		if (declared) return place < declared.describing;
		return !how.samples?.has(column) && describesFeatures(column);
	};
	const candidates = [...names.keys()].filter((place) => !isDescribing(place));
	const room = candidates.length;
	checkShape(name, room, kept.length + 1);
	const matrix = new Float64Array(room * kept.length);
	const plain = sheet.fill?.(candidates, kept, matrix) ?? [];
	const slots = new Map(candidates.map((place, slot) => [place, slot]));
	const flaws = { bad: /* @__PURE__ */ new Map() };
	const about = [];
	const places = [];
	let before = 0;
	for (const place of names.keys()) {
		const slot = slots.get(place) ?? -1;
		const isKnown = how.samples?.has(names[place] ?? "");
		if (plain[slot] && (isKnown || kept.some((_, feature) => !Number.isNaN(matrix[feature * room + slot])))) {
			const sample = places.push(place) - 1;
			for (let at = 0; sample < slot && at < matrix.length; at += room) matrix[at + sample] = matrix[at + slot] ?? 0;
			continue;
		}
		const column = place === id && ids ? ids : sheet.column(place);
		if (isDescribing(place) || !(column.values || isKnown)) {
			about[place === id ? "unshift" : "push"](detached(column, kept));
			if (places.length === 0 || place === id) before++;
			continue;
		}
		const sample = places.push(place) - 1;
		const { values } = column;
		for (let feature = 0; feature < kept.length; feature++) {
			const row = kept[feature] ?? 0;
			const value = values ? values[row] ?? 0 : parseNumber(column.text(row).trim());
			matrix[feature * room + sample] = value;
			if (Number.isNaN(value) && !isMissing(column, row)) flaws.bad.set(feature, (flaws.bad.get(feature) ?? /* @__PURE__ */ new Map()).set(sample, column.text(row)));
		}
		flaws.ambiguous ??= column.ambiguous;
		flaws.clash ??= column.clash;
	}
	if (declared && !how.allRows && !how.describing?.size && (declared.features !== sheet.rows || declared.samples !== places.length)) throw new StenoError("Damaged file", `${name} says that it has ${declared.features} features and ${declared.samples} samples, and has ${sheet.rows} and ${places.length}.`, "If it was cut short, get it again. If it was edited, correct the sizes under its first line.");
	if (places.length === 0) return void 0;
	if (kept.length === 0) throw new StenoError("Empty table", `${name} has no features.`, "Check the step that made it.");
	if (kept.length < sheet.rows) reading.notes.push(`skipped ${sheet.rows - kept.length} rows that count no feature of their own. .all-rows keeps them.`);
	if (!ids) about.unshift(textColumn("feature", Array.from(kept, (row) => String(row + 1))));
	if (reading.headerLine === 0) about[0] = {
		...about[0],
		name: "feature"
	};
	const described = newTable(name, kept.length, about, about[0]?.name);
	const written = rowNames(described);
	const own = holdsLineages(about[0], kept.length) ? shortNames(written) : written;
	const extra = sheet.aboutSamples ?? [];
	const all = distinctNames([
		...own,
		"sample",
		...extra.map(([key]) => key || "about")
	], own, reading.notes, "feature");
	const features = own.map((_, feature) => {
		const values = matrix.subarray(feature * room, feature * room + places.length);
		return featureColumn(all[feature] ?? "", values, flaws, feature);
	});
	const samples = sampleNames(sheet, places);
	const sample = textColumn(all[own.length] ?? "", samples);
	const metadata = extra.map((cells, at) => sampleColumn(all[own.length + 1 + at] ?? "", places.map((place) => cells[place] ?? "")));
	return {
		...samplesTable(name, samples, [
			sample,
			...metadata,
			...features
		]),
		turned: {
			about: described,
			rowOf: new Map(features.map((each, row) => [each.name, row])),
			before: Math.max(1, before)
		}
	};
}
function featureColumn(name, values, { bad, ambiguous, clash }, feature) {
	const column = exactColumn(name, values);
	if (ambiguous ?? clash) Object.assign(column, {
		ambiguous,
		clash
	});
	const cells = bad.get(feature);
	if (!cells) return column;
	return {
		...column,
		bad: [...cells.keys()],
		copy: void 0,
		text: (row) => cells.get(row) ?? column.text(row)
	};
}
const samplesTable = (name, samples, columns) => ({
	...newTable(name, samples.length, columns, columns[0]?.name),
	place: (row) => `sample ${samples[row]}`
});
/** Columns that a layout of samples in columns has no place for, apart from what the file itself said of its samples. */
const addedToSamples = (table) => table.columns.filter(({ name, describes }) => name !== table.id && !describes && !table.turned?.rowOf.has(name));
/** The table with its samples in columns again, and with what described its features. */
function turnBack(table) {
	const { turned } = table;
	if (!turned) return table;
	const features = table.columns.filter(({ name }) => turned.rowOf.has(name));
	const rows = features.map(({ name }) => turned.rowOf.get(name) ?? -1);
	const about = turned.about.columns.map((column) => pickCells(column, rows));
	const flawed = [...features.keys()].filter((feature) => features[feature]?.bad?.length);
	const samples = rowNames(table).map((name, sample) => {
		let values;
		return {
			name,
			text: (feature) => features[feature]?.text(sample) ?? "",
			copy: (feature, sink) => features[feature]?.copy?.(sample, sink) ?? false,
			bad: flawed.filter((feature) => features[feature]?.bad?.includes(sample)),
			get values() {
				values ??= Float64Array.from(features, (feature) => feature.values?.[sample] ?? NaN);
				return values;
			}
		};
	});
	return newTable(table.name, features.length, about.toSpliced(turned.before, 0, ...samples), turned.about.id);
}
/** The same, with a header from which the next command reads it as this one did. */
function turnBackMarked(table) {
	const written = turnBack(table);
	const about = new Set(table.turned?.about.columns.map(({ name }) => name));
	const hasMark = markOfHeader(written.columns.map(({ name }) => name)) !== void 0;
	const suffix = ({ name, text }) => {
		if (name === written.id) return hasMark ? "" : CORNER;
		if (!about.has(name) || describesFeatures(name)) return "";
		return rowsWhere(written.rows, (row) => !Number.isNaN(parseNumber(text(row)))).length > 0 ? ABOUT : "";
	};
	const columns = written.columns.map((column) => suffix(column) ? {
		...column,
		name: column.name + suffix(column)
	} : column);
	return {
		...written,
		columns,
		id: columns[0]?.name
	};
}

export { addedToSamples, turn, turnBack, turnBackMarked };
