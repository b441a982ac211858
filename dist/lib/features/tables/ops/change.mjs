import { FIGURE, HEATMAP, NORMALIZATIONS, READING, StenoError, file, hasDataEnding, isFigureName, isForeignName, isTableName, notUnderstood, plural, printModifier, quote, slug, some } from "../../../start.mjs";
import { NeedsAgent } from "../../../core.mjs";
import { noteLostTypes, tableBytes, tableOutput } from "../files/write.mjs";
import { features, findColumn, idColumn, isMissing, labelAt, measurements, needColumn, needColumns, needCounts, needNumbers, newTable, numberColumn, pickCells, pickRows, rowNames, rowTotals, rowsByLabel, rowsWhere, sampleLabels, textColumn } from "../model/columns.mjs";
import {
	addedToSamples,
	asShared,
	columnFrom,
	counts,
	describesColumns,
	describesFeatures,
	featureHint,
	holdsLineages,
	isResult,
	joinColumns,
	listOf,
	loadTables,
	numberOption,
	oneSpelling,
	optionsOf,
	pathsOf,
	refuseUnused,
	rowsMeeting,
	saying,
	seedOption,
	sortCells,
	sumToLevel,
	turn,
	turnBack,
	turnBackMarked,
	unknownMethod,
	writtenName
} from "../study/study.mjs";
import { madeBy, resolveInputs } from "../study/behind.mjs";
import { recognise } from "../study/recognise.mjs";
import { checkLimit, checkShape } from "../model/limits.mjs";
import { parseNumber } from "../model/number.mjs";
import { sameUnit, sheetOf } from "../files/read.mjs";
import { ln } from "../model/result-columns.mjs";
import { extent, mean, present, quantile, sum, variance } from "../math/moments.mjs";
import { seeded } from "../math/random.mjs";
import { clusterRows, cutTree, leafOrder, metricOf } from "../study/distances.mjs";
import { valuesIn } from "../study/groups.mjs";

// src/features/tables/ops/columns.ts
function listed$1(options) {
	const list = options.value("col");
	if (list !== void 0) return list;
	throw notUnderstood("Missing value", "+select needs columns.", "Try: +select:age,weight");
}
const select = {
	flags: ["col"],
	suffix: (options) => listed$1(options) && "selected",
	eitherWay: () => true,
	apply(table, options) {
		const chosen = needColumns(table, listed$1(options));
		const id = idColumn(table);
		const columns = id && !chosen.includes(id) ? [id, ...chosen] : chosen;
		return {
			table: {
				...table,
				columns
			},
			said: `kept ${plural(columns.length, "column")}`
		};
	}
};
const drop = {
	flags: [],
	suffix: () => "selected",
	eitherWay: () => true,
	apply(table, options) {
		const gone = new Set(options.excluded.flatMap((list) => needColumns(table, list)));
		const columns = table.columns.filter((column) => !gone.has(column));
		if (columns.length === 0) throw new StenoError("Nothing left", "every column would be dropped.", "Drop fewer.");
		const id = columns.find(({ name }) => name === table.id)?.name;
		return {
			table: {
				...table,
				columns,
				id
			},
			said: `dropped ${some([...gone].map(({ name }) => name))}`
		};
	}
};
/** A table with samples in columns is held with one sample a row already, and need only be written so. */
function unturned(table, { about }, options) {
	const gone = about.columns.slice(1).map(({ name }) => name);
	if (gone.length > 0) options.note(`Left out what describes the features: ${some(gone)}.`);
	const id = table.columns.some(({ name }) => name === "id") ? table.id : "id";
	const columns = table.columns.map((column) => {
		const whole = writtenName(table, column);
		return {
			...column,
			name: column.name === table.id ? id ?? "" : whole.includes(column.name) ? whole : column.name
		};
	});
	return {
		...table,
		columns,
		id: table.id && id,
		turned: void 0
	};
}
const transpose = {
	flags: [],
	suffix: () => "transposed",
	apply(table, options) {
		if (table.turned) return {
			table: unturned(table, table.turned, options),
			said: "transposed"
		};
		const ofFeatures = featureHint(table) !== void 0 || table.columns.some((column) => column.name !== table.id && holdsLineages(column, table.rows));
		const isAbout = (column) => !!column.describes || ofFeatures && (!column.values || describesFeatures(column.name));
		const all = table.columns.filter(({ name }) => name !== table.id);
		const about = !isResult(table.columns.map(({ name }) => name)) && all.some((column) => !isAbout(column)) && ofFeatures ? all.filter(isAbout) : [];
		if (about.length > 0) options.note(`Left out what describes the features: ${some(about.map(({ name }) => name))}.`);
		const body = all.filter((column) => !about.includes(column));
		checkShape(table.name, body.length, table.rows + 1);
		const names = rowNames(table);
		const seen = /* @__PURE__ */ new Set();
		const twice = names.find((name) => seen.has(name) || !seen.add(name));
		if (twice !== void 0) throw new StenoError("Duplicate id", `${twice} would name two columns.`, `.id:none keeps every row. Put first, +group:${table.id} averages the repeats, and +dedupe:${table.id} discards all but the first.`);
		for (const column of body) if (column.values) needNumbers(table, column, { infinite: true });
		const numbers = body.filter(({ values }) => values).length * 2 >= body.length;
		const bad = numbers ? [...body.keys()].filter((index) => !body[index]?.values) : [];
		const columns = names.map((name, row) => ({
			name,
			bad,
			text: (index) => body[index]?.text(row) ?? "",
			values: numbers ? Float64Array.from(body, ({ values }) => values?.[row] ?? NaN) : void 0
		}));
		let id = "id";
		while (seen.has(id)) id += "_";
		const ids = textColumn(id, body.map(({ name }) => name));
		return {
			table: newTable(table.name, body.length, [ids, ...columns], id),
			said: "transposed"
		};
	}
};
const join = {
	flags: ["on", "inner"],
	suffix: () => "joined",
	eitherWay: () => true,
	apply(table, options, others) {
		const [other] = others.splice(Math.max(0, others.findIndex((each) => !describesColumns(table, each))), 1);
		if (!other) throw notUnderstood("Missing reference", "+join needs another table.", `Try: ch:@${table.name} @metadata.csv +join`);
		const { columns, matches } = joinColumns(table, other, options, options.value("on"));
		const joined = {
			...table,
			columns: [...table.columns, ...columns]
		};
		const matched = rowsWhere(table.rows, (row) => matches[row] !== -1);
		return {
			table: options.has("inner") ? pickRows(joined, matched) : joined,
			said: `joined ${other.name} to ${matched.length} of ${plural(table.rows, "row")}`
		};
	}
};
const level = {
	flags: ["level"],
	suffix: (options) => slug(options.value("level") ?? ""),
	apply(before, options, others) {
		const rank = options.value("level") ?? "";
		const [table, taxonomy] = sumToLevel(before, others, rank, options);
		if (taxonomy) others.splice(others.indexOf(taxonomy), 1);
		return {
			table,
			said: `summed by ${rank}`
		};
	}
};

// src/features/tables/ops/derive.ts
function definition(options) {
	const typed = options.value("derive") ?? "";
	const [, quoted, bare, expression] = /^\s*(?:`([^`]+)`\s*|([^`=<>!]+))=(?!=)(.*\S.*)$/s.exec(typed) ?? [];
	const name = (quoted ?? bare)?.trim().normalize("NFC");
	if (name && expression) return [name, expression];
	throw notUnderstood("Invalid value", `+derive:${typed} names no column to make.`, "Try: +derive:\"ratio = log2(a / b)\"");
}
/** A logarithm of zero or a division by it is no error in R either, but it is never left unsaid. */
function noteGaps(table, column, options) {
	const say = (what, isSo) => {
		const rows = rowsWhere(table.rows, isSo);
		if (rows.length > 0) options.note(`${column.name} is ${what} in ${plural(rows.length, "row")}, first on ${table.place(rows[0] ?? 0)}.`);
	};
	const { values } = column;
	if (values?.every(Number.isFinite)) return;
	say("NA", (row) => isMissing(column, row));
	if (values) say("infinite", (row) => Math.abs(values[row] ?? 0) === Number.POSITIVE_INFINITY);
}
const derive = {
	flags: ["derive"],
	suffix: (options) => definition(options) && "derived",
	eitherWay: () => true,
	apply(table, options) {
		const [name, expression] = definition(options);
		const column = columnFrom(table, name, expression, options.note);
		noteGaps(table, column, options);
		const place = table.columns.findIndex((each) => each.name === name);
		const columns = place < 0 ? [...table.columns, column] : table.columns.with(place, column);
		return {
			table: {
				...table,
				columns
			},
			said: `${place < 0 ? "derived" : "replaced"} ${name}`
		};
	}
};

// src/features/tables/ops/filter.ts
const LIMITS = [
	"min-count",
	"prevalence",
	"min-depth"
];
/** How many of these rows must hold a feature. */
function leastSamples(options, rows) {
	const typed = options.value("prevalence") ?? "0";
	const percent = typed.endsWith("%");
	const value = parseNumber(percent ? typed.slice(0, -1) : typed);
	const share = percent ? value / 100 : value;
	if (share >= 0 && (share < 1 || share === 1 && typed !== "1")) return Math.ceil(share * rows - 1e-9);
	if (!percent && value >= 1 && Number.isInteger(value)) return value;
	throw notUnderstood("Invalid value", `.prevalence:${typed}`, "Give a share (0.1 or 10%) or a number of samples (3).");
}
const without = (table, gone) => {
	const names = new Set(gone.map(({ name }) => name));
	return {
		...table,
		columns: table.columns.filter(({ name }) => !names.has(name))
	};
};
function dropEmpty(table, options) {
	const columns = options.has("col") ? features(table, options) : measurements(table, options).map((column) => needNumbers(table, column));
	options.note("+filter alone drops what is all zero or missing. .where:, .min-count: and .prevalence: keep less.");
	const holds = (row) => columns.length === 0 || columns.some(({ values }) => values[row]);
	const empty = columns.filter(({ values }) => !values.some(Boolean));
	return pickRows(without(table, empty), rowsWhere(table.rows, holds));
}
function dropRare(table, options) {
	const total = numberOption(options, "min-count", { least: 0 }) ?? Number.NEGATIVE_INFINITY;
	const samples = leastSamples(options, table.rows);
	const isRare = ({ values }) => values.reduce((sum, value) => sum + (value || 0), 0) < total || values.reduce((count, value) => count + (value > 0 ? 1 : 0), 0) < samples;
	const columns = counts(table, options);
	const rare = columns.filter(isRare);
	if (rare.length < columns.length) return without(table, rare);
	throw new StenoError("Nothing left", `no feature of ${table.name} passes the filter.`, "Lower .min-count: or .prevalence:");
}
function kept(before, after, options) {
	if (after.rows === 0) options.note("No row is left, so the output holds only the column names.");
	const dropped = before.columns.length - after.columns.length;
	const rows = `kept ${after.rows} of ${plural(before.rows, "row")}`;
	return {
		table: after,
		said: dropped > 0 ? `${rows}, dropped ${plural(dropped, "column")}` : rows
	};
}
const filter = {
	flags: [
		"where",
		...LIMITS,
		"col"
	],
	eitherWay: (options) => options.has("where") && !LIMITS.some(options.has),
	suffix(options) {
		if (options.has("where") && !LIMITS.some(options.has)) refuseUnused(options, ["col"], "does nothing for .where:");
		return "filtered";
	},
	apply(before, options) {
		if (!["where", ...LIMITS].some(options.has)) return kept(before, dropEmpty(before, options), options);
		let table = before;
		for (const condition of options.values("where")) table = pickRows(table, rowsMeeting(table, condition, options.note));
		const depth = numberOption(options, "min-depth", { least: 0 });
		if (depth !== void 0) {
			const totals = rowTotals(counts(table, options), table.rows);
			table = pickRows(table, rowsWhere(table.rows, (row) => (totals[row] ?? 0) >= depth));
		}
		if (options.has("min-count") || options.has("prevalence")) table = dropRare(table, options);
		return kept(before, table, options);
	}
};
const filterNulls = {
	flags: ["col"],
	suffix: () => "complete",
	eitherWay: () => true,
	apply(before, options) {
		const list = options.value("col");
		const isEmpty = (column) => {
			for (let row = 0; row < before.rows; row++) if (!isMissing(column, row)) return false;
			return before.rows > 0;
		};
		const empty = list === void 0 ? before.columns.filter(isEmpty) : [];
		if (empty.length === before.columns.length) throw new StenoError("Nothing left", `every cell of ${before.name} is missing.`, "Check the export that made it.");
		if (empty.length > 0) options.note(`Dropped the columns that hold nothing: ${some(empty.map(({ name }) => name))}.`);
		const table = without(before, empty);
		const columns = list === void 0 ? table.columns : needColumns(table, list);
		for (const column of columns) if (column.bad?.length) needNumbers(table, column);
		const rows = rowsWhere(table.rows, (row) => !columns.some((column) => isMissing(column, row)));
		return kept(before, pickRows(table, rows), options);
	}
};

// src/features/tables/ops/gaps.ts
/** A table in which each cell that `.na:` names reads `NA`, so that no later command has to be told. */
function withPlainGaps(table, options) {
	if (!options.has("na")) return table;
	const spellings = new Set(options.values("na").flatMap((value) => [value, ...listOf(value)]));
	const plain = (column) => {
		const { text, copy } = column;
		const isGap = (row) => spellings.has(text(row).trim());
		return {
			...column,
			alike: void 0,
			text: (row) => isGap(row) ? "NA" : text(row),
			copy: copy && ((row, sink) => !isGap(row) && copy(row, sink))
		};
	};
	const { turned } = table;
	return {
		...table,
		columns: table.columns.map(plain),
		turned: turned && {
			...turned,
			about: withPlainGaps(turned.about, options)
		}
	};
}

// src/features/tables/ops/layout.ts
/** Applies an operation to the rows and columns that the file has. What it joins on describes the features. */
function applyAsWritten(operation, table, options, others) {
	const written = others.map(turnBack);
	const sampleNames = [table, ...others].flatMap((each) => each.turned ? rowNames(each) : []);
	const unused = [...written];
	const changed = operation.apply(turnBack(table), options, unused);
	others.splice(0, others.length, ...others.filter((_, at) => unused.includes(written[at])));
	if (changed.reshaped) return changed;
	const nameOf = (name) => changed.renamed?.get(name) ?? name;
	const samples = new Set(sampleNames.map(nameOf));
	const sheet = sheetOf(changed.table, {
		format: "delimited",
		gzip: false,
		notes: []
	});
	const describing = new Set(sheet.names.filter((name) => !samples.has(name)));
	const again = changed.table.rows > 0 && turn(sheet, {
		id: changed.table.id,
		allRows: true,
		samples,
		describing
	});
	if (!again) return changed;
	const places = new Map(rowNames(table).map((name, row) => [nameOf(name), row]));
	const rows = rowNames(again).map((name) => places.get(name) ?? -1);
	const metadata = table.columns.filter(({ describes }) => describes).map((column) => pickCells(column, rows));
	return {
		...changed,
		table: {
			...again,
			columns: again.columns.toSpliced(1, 0, ...metadata)
		}
	};
}
/** Operations work on samples. One that names a column of the file itself, as `-S3` or `+sort:Length` does, works on that. */
function applyEitherWay(operation, table, options, others) {
	if (!table.turned || !operation.eitherWay?.(options) || addedToSamples(table).length > 0) return operation.apply(table, options, others);
	const unused = [...others];
	try {
		const changed = operation.apply(table, options, unused);
		others.splice(0, others.length, ...unused);
		return changed;
	} catch (error) {
		const isOtherWay = (each) => each instanceof StenoError && ["Column not found", "No ids in common"].includes(each.type);
		if (!isOtherWay(error)) throw error;
		try {
			return applyAsWritten(operation, table, options, others);
		} catch (second) {
			throw isOtherWay(second) ? error : second;
		}
	}
}
/** The table the way round that it came, where its columns still allow that. */
function asItCame(table, options) {
	if (!table.turned) return asShared(table);
	const added = addedToSamples(table).map(({ name }) => name);
	if (added.length > 0) {
		options.note(`Written with one sample a row, to make room for ${some(added)}.`);
		return table;
	}
	const metadata = table.columns.filter(({ describes }) => describes).map(({ name }) => name);
	if (metadata.length > 0) options.note(`Left out what describes the samples: ${some(metadata)}. +transpose keeps it.`);
	return turnBackMarked(table);
}

// src/features/tables/ops/normalize.ts
function affine(values, centre, scale) {
	for (let row = 0; row < values.length; row++) values[row] = ((values[row] ?? 0) - centre) / scale;
}
const zscore = (_, columns) => {
	const flat = [];
	for (const { name, values } of columns) {
		const numbers = present(values);
		const centre = mean(numbers);
		const spread = Math.sqrt(variance(numbers, centre));
		if (!(spread > 0)) flat.push(name);
		affine(values, centre, spread);
	}
	if (flat.length === 0) return;
	throw new StenoError("Constant column", `${some(flat)} never ${flat.length === 1 ? "varies" : "vary"}, so there is no z-score.`, `Put -${quote(flat[0] ?? "")} before +normalize. +filter drops every column that is all zero.`);
};
const minmax = (_, columns, options) => {
	const ranges = columns.map(({ values }) => extent(values));
	const flat = columns.filter((_, index) => ranges[index]?.[0] === ranges[index]?.[1]).map(({ name }) => name);
	if (flat.length > 0) options.note(`Constant, and so set to 0: ${some(flat)}.`);
	for (const [index, { values }] of columns.entries()) {
		const [low, high] = ranges[index];
		affine(values, low, high - low || 1);
	}
};
const share = (use, whole) => (table, columns, options) => {
	needCounts(table, columns, use);
	const totals = rowTotals(columns, table.rows);
	if (totals.includes(0)) options.note(`All zero, and so left at 0: ${some(rowNames(table).filter((_, row) => totals[row] === 0))}.`);
	for (const { values } of columns) for (let row = 0; row < table.rows; row++) values[row] = (values[row] ?? 0) / (totals[row] || 1) * whole;
};
function logs(table, columns, options) {
	const given = numberOption(options, "pseudo", { least: 0 });
	const pseudo = given ?? (columns.some(({ values }) => values.includes(0)) ? 1 : 0);
	if (given === void 0 && pseudo > 0) options.note("The table has zeros, so 1 was added first. .pseudo:N changes that.");
	for (const column of columns) {
		const row = column.values.findIndex((value) => value + pseudo <= 0 || given === void 0 && value < 0);
		if (row < 0) continue;
		const cell = `${table.name}, ${table.place(row)}: column ${column.name} holds ${column.text(row)}`;
		throw new StenoError("No logarithm", `${cell}.`, "Use untransformed values. .pseudo:N adds N to every cell first, which changes each logarithm.");
	}
	for (const { values } of columns) for (let row = 0; row < table.rows; row++) values[row] = ln((values[row] ?? 0) + pseudo);
	return columns.map(({ values }) => values);
}
const logarithm = (table, columns, options) => {
	const base = options.value("base") === "e" ? void 0 : numberOption(options, "base", { least: 1.001 });
	const natural = logs(table, columns, options);
	if (base !== void 0) for (const values of natural) affine(values, 0, ln(base));
};
const clr = (table, columns, options) => {
	needCounts(table, columns, "clr");
	const logged = logs(table, columns, options);
	const sample = new Float64Array(logged.length);
	for (let row = 0; row < table.rows; row++) {
		for (let index = 0; index < logged.length; index++) sample[index] = logged[index]?.[row] ?? 0;
		const centre = mean(sample);
		for (const values of logged) {
			const value = (values[row] ?? 0) - centre;
			values[row] = Math.abs(value) < 4 * Number.EPSILON * Math.abs(centre) ? 0 : value;
		}
	}
};
const METHODS = {
	zscore,
	minmax,
	tss: share("tss", 1),
	cpm: share("cpm", 1e6),
	log: logarithm,
	clr
};
function methodOf(options) {
	const typed = options.value("method") ?? "zscore";
	const method = NORMALIZATIONS.find((name) => name === typed);
	if (!method) throw unknownMethod(typed, NORMALIZATIONS);
	if (method !== "log") refuseUnused(options, method === "clr" ? ["base"] : ["base", "pseudo"], `does nothing for ${method}`);
	return method;
}
function rescale(table, method, options) {
	const columns = ([
		"tss",
		"cpm",
		"clr"
	].includes(method) ? counts : features)(table, options);
	METHODS[method](table, columns, options);
	const changed = new Map(columns.map(({ name, values }) => [name, numberColumn(name, values)]));
	return {
		table: {
			...table,
			columns: table.columns.map((column) => changed.get(column.name) ?? column)
		},
		said: `${method} of ${plural(columns.length, table.turned ? "feature" : "column")}`
	};
}
const normalize = {
	flags: [
		"method",
		"pseudo",
		"base",
		"col"
	],
	suffix: methodOf,
	apply: (table, options) => rescale(table, methodOf(options), options)
};
const log = {
	flags: [
		"base",
		"pseudo",
		"col"
	],
	suffix: () => "log",
	apply: (table, options) => rescale(table, "log", options)
};

// src/features/tables/model/keys.ts
/** The rows that agree in all these columns, in order of first appearance. A gap is a value like any other. */
function rowsByKey(columns, rows) {
	const keys = columns.map((column) => oneSpelling(column, rows));
	const members = /* @__PURE__ */ new Map();
	for (let row = 0; row < rows; row++) {
		const key = JSON.stringify(keys.map((column) => labelAt(column, row)));
		if (!members.get(key)?.push(row)) members.set(key, [row]);
	}
	return [...members.values()];
}

// src/features/tables/ops/pivot.ts
function reshaped(before, rows, columns, fix) {
	const seen = /* @__PURE__ */ new Set();
	const twice = columns.find(({ name }) => seen.size === seen.add(name).size);
	if (twice) throw new StenoError("Duplicate column", `two columns would be called ${twice.name}.`, fix);
	return newTable(before.name, rows, columns, columns.find(({ name }) => name === before.id)?.name);
}
function listed(options) {
	const list = options.value("col");
	if (list !== void 0) return list;
	throw notUnderstood("Missing value", "+longer needs columns.", "Try: +longer:week1..week4 .names:week .values:mass");
}
/** The cells of these columns, row after row. They must all be numbers in one unit, or all be text. */
function stacked(table, parts, name) {
	const part = (at) => parts[at % parts.length];
	const rowOf = (at) => Math.floor(at / parts.length);
	const column = {
		name,
		na: parts[0]?.na,
		text: (at) => part(at).text(rowOf(at)),
		copy: (at, sink) => part(at).copy?.(rowOf(at), sink) ?? false
	};
	const numeric = parts.filter(({ values }) => values).map((each) => needNumbers(table, each, { infinite: true }));
	const [first] = numeric;
	if (!first) return column;
	const text = parts.find((each) => !each.values && sampleLabels(each, table.rows).length > 0);
	const other = numeric.find(({ unit }) => !sameUnit(unit ?? "", first.unit ?? ""));
	const clash = text ?? other;
	if (clash) {
		const holds = ({ name, values, unit }) => `${name} holds ${values ? unit ?? "numbers" : "text"}`;
		throw new StenoError("Mixed columns", `${holds(first)} and ${holds(clash)}, so they cannot be one column.`, "Leave one out of +longer, or keep them all as text with .text:");
	}
	const values = new Float64Array(table.rows * parts.length);
	for (let at = 0; at < values.length; at++) values[at] = part(at).values?.[rowOf(at)] ?? NaN;
	return {
		...column,
		values,
		unit: first.unit
	};
}
const longer = {
	flags: [
		"col",
		"names",
		"values"
	],
	suffix: (options) => listed(options) && "longer",
	eitherWay: () => true,
	apply(table, options) {
		const parts = needColumns(table, listed(options));
		const gone = new Set(parts);
		const kept = table.columns.filter((column) => !gone.has(column));
		const count = table.rows * parts.length;
		checkShape(table.name, count, kept.length + 2);
		const rows = Int32Array.from({ length: count }, (_, at) => at / parts.length);
		const numbers = parts.map(({ name }) => /^0\d/.test(name) ? NaN : parseNumber(name));
		const names = {
			name: options.value("names") ?? "name",
			text: (at) => parts[at % parts.length]?.name ?? "",
			values: numbers.includes(NaN) ? void 0 : Float64Array.from(rows, (_, at) => numbers[at % parts.length] ?? 0)
		};
		const values = stacked(table, parts, options.value("values") ?? "value");
		return {
			table: {
				...reshaped(table, count, [
					...kept.map((column) => pickCells(column, rows)),
					names,
					values
				], "Name the new columns with .names: and .values:"),
				place: (at) => table.place(rows[at] ?? 0)
			},
			reshaped: true,
			said: `made ${plural(parts.length, "column")} into ${names.name} and ${values.name}`
		};
	}
};
const wider = {
	flags: ["names", "values"],
	suffix: () => "wider",
	eitherWay: () => true,
	apply(table, options) {
		const written = needColumns(table, options.value("names") ?? "name");
		const values = options.has("values") ? needColumns(table, options.value("values") ?? "") : [needColumn(table, "value")];
		if (values.some((column) => written.includes(column))) throw notUnderstood("Conflicting flags", ".names: and .values: name the same column.", "Name two columns.");
		const keys = table.columns.filter((column) => !written.includes(column) && !values.includes(column));
		const names = written.map((column) => oneSpelling(column, table.rows));
		const [records, fields] = [rowsByKey(keys, table.rows), rowsByKey(names, table.rows)];
		checkShape(table.name, records.length, keys.length + fields.length * values.length);
		const recordOf = new Int32Array(table.rows);
		for (const [record, rows] of records.entries()) for (const row of rows) recordOf[row] = record;
		const keyNames = keys.map(({ name }) => name);
		const spread = fields.map((rows) => {
			const [first = 0] = rows;
			const label = names.map((each) => labelAt(each, first) === void 0 ? "NA" : each.text(first).trim()).join("_");
			const sources = new Int32Array(records.length).fill(-1);
			for (const row of rows) {
				const earlier = sources[recordOf[row] ?? 0] ?? -1;
				if (earlier >= 0) {
					const by = quote([...keyNames, ...names.map(({ name }) => name)].join(","));
					throw new StenoError("Duplicate id", `${table.place(earlier)} and ${table.place(row)} of ${table.name} would fill the same cell of ${label}.`, `Add a column that tells them apart. Or put +group:${by} first, which replaces them by their mean.`);
				}
				sources[recordOf[row] ?? 0] = row;
			}
			return {
				label,
				sources
			};
		});
		const empty = records.length * fields.length - table.rows;
		if (empty > 0) {
			const apart = records.length === table.rows ? ` Every row differs in ${some(keyNames)}; -COLUMN first drops one.` : "";
			options.note(`No row gave a value for ${plural(empty * values.length, "cell")}, now NA.${apart}`);
		}
		const made = values.flatMap((column) => spread.map(({ label, sources }) => ({
			...pickCells(column, sources),
			name: values.length > 1 ? `${column.name}_${label}` : label
		})));
		const firsts = records.map(([first = 0]) => first);
		const columns = [...keys.map((key) => pickCells(key, firsts)), ...made];
		return {
			table: reshaped(table, records.length, columns, "Put +rename:OLD=NEW first."),
			reshaped: true,
			said: `made ${some(names.map(({ name }) => name))} into ${plural(made.length, "column")}`
		};
	}
};

// src/features/tables/ops/rarefy.ts
const MAX_DRAWS = 2e9;
/** Draws without replacement. A Fenwick tree finds each draw's feature in logarithmic time. */
function draw(counts, total, depth, random) {
	if (total === depth) return counts;
	const size = 1 << 32 - Math.clz32(counts.length);
	const tree = new Float64Array(size + 1);
	tree.set(counts, 1);
	for (let at = 1; at < size; at++) tree[at + (at & -at)] = (tree[at + (at & -at)] ?? 0) + (tree[at] ?? 0);
	const drawn = new Float64Array(counts.length);
	for (let left = total; left > total - depth; left--) {
		let target = random.below(left);
		let at = 0;
		for (let step = size >> 1; step > 0; step >>= 1) {
			const sum = tree[at + step] ?? 0;
			if (sum > target) tree[at + step] = sum - 1;
			else {
				target -= sum;
				at += step;
			}
		}
		drawn[at] = (drawn[at] ?? 0) + 1;
	}
	return drawn;
}
const rarefy = {
	flags: [
		"depth",
		"seed",
		"col"
	],
	suffix: () => "rarefied",
	apply(table, options) {
		const columns = counts(table, options);
		needCounts(table, columns, "+rarefy", true);
		const totals = rowTotals(columns, table.rows);
		const [smallest, largest] = extent(totals.filter(Boolean));
		const depth = numberOption(options, "depth", {
			least: 1,
			whole: true
		}) ?? smallest;
		if (!(depth <= largest)) throw new StenoError("Nothing left", `the deepest sample has ${largest || 0} counts.`, "Lower .depth:. dx: +qc shows the depths.");
		const rows = rowsWhere(table.rows, (row) => (totals[row] ?? 0) >= depth);
		checkLimit(table.name, rows.length * depth, MAX_DRAWS, "counts to draw", "Lower .depth:");
		const shallow = rowNames(table).filter((_, row) => (totals[row] ?? 0) < depth);
		if (shallow.length > 0) options.note(`Dropped for having fewer than ${depth} counts: ${some(shallow)}.`);
		const seed = seedOption(options);
		const random = seeded(seed);
		const results = columns.map(({ name }) => numberColumn(name, new Float64Array(rows.length)));
		for (const [at, row] of rows.entries()) {
			const drawn = draw(Float64Array.from(columns, ({ values }) => values[row] ?? 0), totals[row] ?? 0, depth, random);
			for (const [index, { values }] of results.entries()) values[at] = drawn[index] ?? 0;
		}
		const changed = new Map(results.map((column) => [column.name, column]));
		const kept = pickRows(table, rows);
		return {
			table: {
				...kept,
				columns: kept.columns.map((column) => changed.get(column.name) ?? column)
			},
			said: `rarefied ${plural(rows.length, "sample")} to ${depth} with seed ${seed}`
		};
	}
};

// src/features/tables/ops/rename.ts
/** Reads `OLD=NEW,OLD=NEW`. A name with a comma or an equals sign goes in backticks. */
function pairsOf(options) {
	const typed = options.value("rename") ?? "";
	const found = [...typed.matchAll(/\s*(`[^`]+`|[^=,`]+)\s*=\s*(`[^`]+`|[^=,`]+)\s*(?:,|$)/gy)];
	const bare = (name = "") => name.replaceAll("`", "").trim().normalize("NFC");
	const pairs = found.map(([, old, name]) => [bare(old), bare(name)]);
	if (typed && found.map(([all]) => all).join("") === typed && pairs.flat().every(Boolean)) return pairs;
	throw notUnderstood("Invalid value", `+rename:${typed}`, "Try: +rename:OLD=NEW, or several with commas between.");
}
/** A feature's name is a cell of the file. */
function renameFeatures({ about, rowOf, before }, renamed) {
	const byRow = new Map([...renamed].map(([old, name]) => [rowOf.get(old), name]));
	const ids = (column) => textColumn(column.name, Array.from({ length: about.rows }, (_, row) => byRow.get(row) ?? column.text(row)));
	return {
		about: {
			...about,
			columns: about.columns.map((column) => column.name === about.id ? ids(column) : column)
		},
		rowOf: new Map([...rowOf].map(([name, row]) => [renamed.get(name) ?? name, row])),
		before
	};
}
const rename = {
	flags: ["rename"],
	suffix: (options) => pairsOf(options) && "renamed",
	eitherWay: () => true,
	apply(table, options) {
		const pairs = pairsOf(options);
		const hidden = table.turned && addedToSamples(table).length === 0 ? table.id : void 0;
		const named = {
			...table,
			columns: table.columns.filter(({ name }) => name !== hidden)
		};
		const renamed = new Map(pairs.map(([old, name]) => [needColumn(named, old).name, name]));
		if (renamed.size < pairs.length) throw notUnderstood("Invalid value", "a column is renamed twice.", "Keep one.");
		const columns = table.columns.map((column) => ({
			...column,
			name: renamed.get(column.name) ?? column.name
		}));
		const seen = /* @__PURE__ */ new Set();
		const twice = columns.find(({ name }) => seen.size === seen.add(name).size);
		if (twice) throw new StenoError("Duplicate column", `two columns would be called ${twice.name}.`, "Choose another name.");
		return {
			table: {
				...table,
				columns,
				id: table.id && (renamed.get(table.id) ?? table.id),
				turned: table.turned && renameFeatures(table.turned, renamed)
			},
			renamed,
			said: `renamed ${some([...renamed].map((pair) => pair.join(" to ")))}`
		};
	}
};

// src/features/tables/ops/rows.ts
/** Missing cells go last, whichever the direction. */
function orderBy(table, column, direction, options) {
	const values = column.values ? needNumbers(table, column, { infinite: true }).values : ranksOf(table, column, options);
	return (a, b) => {
		const [x, y] = [values[a] ?? 0, values[b] ?? 0];
		return x < y ? -direction : x > y ? direction : Number(Number.isNaN(x)) - Number(Number.isNaN(y));
	};
}
function ranksOf({ rows }, written, options) {
	const column = oneSpelling(written, rows);
	const members = rowsByLabel(column, rows);
	const ranks = new Float64Array(rows).fill(NaN);
	for (const [rank, label] of sortCells(column, [...members.keys()], options.note).entries()) for (const row of members.get(label) ?? []) ranks[row] = rank;
	return ranks;
}
function sortRows(rows, orders) {
	return rows.sort((a, b) => {
		for (const order of orders) {
			const result = order(a, b);
			if (result !== 0) return result;
		}
		return 0;
	});
}
const sort = {
	flags: [
		"by",
		"col",
		"desc"
	],
	suffix: () => "sorted",
	eitherWay: () => true,
	apply(table, options) {
		const list = [...options.values("by"), ...options.values("col")].join(",") || (idColumn(table) ?? table.columns[0])?.name || "";
		const orders = (findColumn(table.columns, list)?.name === list ? [list] : listOf(list)).flatMap((item) => {
			const down = item.startsWith("-") && !table.columns.some(({ name }) => name === item);
			const direction = down || options.has("desc") ? -1 : 1;
			return needColumns(table, down ? item.slice(1) : item).map((column) => orderBy(table, column, direction, options));
		});
		return {
			table: pickRows(table, sortRows([...Array(table.rows).keys()], orders)),
			said: `sorted by ${list}`
		};
	}
};
const dedupe = {
	flags: ["by", "col"],
	suffix: () => "deduped",
	eitherWay: () => true,
	apply(table, options) {
		const lists = [...options.values("by"), ...options.values("col")];
		const columns = lists.length > 0 ? lists.flatMap((list) => needColumns(table, list)) : table.columns;
		const rows = rowsByKey(columns, table.rows).map(([first = 0]) => first);
		return {
			table: pickRows(table, rows),
			said: `dropped ${plural(table.rows - rows.length, "repeated row")}`
		};
	}
};
const AGGREGATES = {
	mean,
	sum,
	median: (values) => quantile(values.sort(), .5),
	min: (values) => extent(values)[0],
	max: (values) => extent(values)[1],
	sd: (values) => Math.sqrt(variance(values))
};
function groupedBy(options) {
	const list = options.value("by");
	if (list !== void 0) return list;
	throw notUnderstood("Missing value", "+group needs a column.", "Try: +group:condition .agg:mean");
}
const group = {
	flags: [
		"by",
		"agg",
		"col"
	],
	suffix: (options) => groupedBy(options) && "grouped",
	apply(table, options, others) {
		const list = groupedBy(options);
		if (others.length > 0 && !listOf(list).every((name) => findColumn(table.columns, name))) throw new StenoError("Column not found", `${table.name} has no column ${list}.`, `If ${others[0]?.name} has it, put +join first.`);
		const keys = needColumns(table, list);
		const byFirst = new Map(rowsByKey(keys, table.rows).map((rows) => [rows[0] ?? 0, rows]));
		const firsts = sortRows([...byFirst.keys()], keys.map((key) => orderBy(table, key, 1, options)));
		const groups = firsts.map((first) => byFirst.get(first) ?? []);
		const name = options.value("agg") ?? "mean";
		const aggregate = AGGREGATES[name];
		const counting = !aggregate || !options.has("col") && measurements(table, options, keys).length === 0;
		if (counting && options.has("col")) throw notUnderstood("Unused flag", ".col does nothing for .agg:count.", "Remove .col.");
		const numbers = counting ? [] : features(table, options, keys);
		const gappy = numbers.filter(({ values }) => values.includes(NaN)).map((column) => column.name);
		if (gappy.length > 0) options.note(`The ${name} leaves out missing values in ${some(gappy)}.`);
		const results = counting ? [numberColumn(keys.some((key) => key.name === "n") ? "count" : "n", Float64Array.from(groups, (rows) => rows.length))] : numbers.map((column) => numberColumn(column.name, Float64Array.from(groups, (rows) => aggregate(valuesIn(column.values, rows)))));
		const columns = [...keys.map((key) => pickCells(key, firsts)), ...results];
		return {
			table: {
				...newTable(table.name, groups.length, columns, keys[0]?.name),
				turned: table.turned
			},
			said: `${counting ? "count" : name} of ${plural(groups.length, "group")} by ${list}`
		};
	}
};
const cluster = {
	flags: [
		"k",
		"distance",
		"linkage",
		"col"
	],
	suffix: () => "clustered",
	apply(table, options) {
		const tree = clusterRows(table, (metricOf(options, "euclidean") === "euclidean" ? features : counts)(table, options), options);
		const count = numberOption(options, "k", {
			least: 1,
			most: table.rows,
			whole: true
		});
		let { columns } = table;
		if (count !== void 0) {
			let name = "cluster";
			while (findColumn(columns, name)) name += "2";
			columns = [...columns, textColumn(name, cutTree(tree, count).map((label) => `C${label}`))];
		}
		const said = count === void 0 ? "ordered by clustering" : `cut into ${plural(count, "cluster")}`;
		return {
			table: pickRows({
				...table,
				columns
			}, leafOrder(tree)),
			said
		};
	}
};

// src/features/tables/ops/change.ts
const OPERATIONS = new Map(Object.entries({
	normalize,
	log,
	filter,
	"filter-nulls": filterNulls,
	rarefy,
	select,
	sort,
	dedupe,
	transpose,
	join,
	group,
	level,
	cluster,
	derive,
	rename,
	longer,
	wider
}));
/** Gives each flag to the nearest operation before it that takes it, or else to the first one after. */
function stagesOf({ modifiers }) {
	const stages = modifiers.flatMap((modifier, at) => {
		if (modifier.sigil === "-") return [{
			operation: drop,
			at,
			modifiers: [modifier]
		}];
		const operation = OPERATIONS.get(modifier.name);
		if (!operation) return [];
		const [name = ""] = operation.flags;
		return [{
			operation,
			at,
			modifiers: modifier.value === void 0 ? [] : [{
				...modifier,
				name
			}]
		}];
	});
	for (const [at, modifier] of modifiers.entries()) {
		const { name, sigil } = modifier;
		const takers = [...OPERATIONS].filter(([, { flags }]) => flags.includes(name)).map(([each]) => `+${each}`);
		if (sigil === "-" || OPERATIONS.has(name) || takers.length === 0) continue;
		const fitting = stages.filter(({ operation }) => operation.flags.includes(name));
		const stage = fitting.findLast((each) => each.at < at) ?? fitting[0];
		if (!stage) throw notUnderstood("Unused flag", `${printModifier(modifier)} needs an operation.`, `Add ${takers.join(" or ")}.`);
		if (name !== "where" && stage.modifiers.some((each) => each.name === name)) throw notUnderstood("Repeated flag", `.${name} is given twice to one operation.`, "Keep one.");
		stage.modifiers.push(modifier);
	}
	return stages;
}
function redrawsHeatmap(request) {
	const path = request.sources[0]?.path ?? "";
	if (!request.has("cluster")) return false;
	return request.has("plot") || isFigureName(path) && madeBy(request, path).command.target === "heatmap";
}
/** A file that is no table is left to the agent, unless its ending or a flag says how to read it. */
function checkIsTable(request, { sources, options }) {
	const [path] = pathsOf(request, sources);
	if (path === void 0 || isTableName(path) || isForeignName(path) || Object.keys(READING).some(options.has)) return;
	if (hasDataEnding(path) && [...OPERATIONS.keys()].some(options.has)) return;
	const found = recognise(request, path, options);
	if (found instanceof StenoError) throw new NeedsAgent("Unreadable format", found.message, found.fix);
}
async function plan(request) {
	const heatmap = request.context.executors.find(({ verb, form }) => verb === "viz" && form === "heatmap");
	if (heatmap && redrawsHeatmap(request)) return (await heatmap.load()).plan(request);
	const inputs = resolveInputs(request, {
		results: true,
		carry: Object.keys(READING)
	});
	const { options } = inputs;
	checkIsTable(request, inputs);
	refuseUnused(options, [...Object.keys({
		...HEATMAP,
		...FIGURE
	}), "subset"], "is for +cluster on a heatmap");
	const stages = stagesOf(options).map(({ operation, modifiers }) => ({
		operation,
		own: optionsOf(modifiers, options.note)
	}));
	if (stages.length === 0 && !options.has("format") && !request.has("out")) {
		const names = [...OPERATIONS.keys()].map((name) => `+${name}`).join(" ");
		throw notUnderstood("Nothing to change", "ch: of a table needs an operation.", `Operations: ${names} -COLUMN`);
	}
	const suffixes = stages.map(({ operation, own }) => operation.suffix(own)).filter((suffix, at, all) => suffix !== all[at - 1]);
	const usual = /\.(?:tsv|tab|gct|biom|shared)(?:\.gz)?$/i.test(inputs.sources[0]?.path ?? "") ? "tsv" : "csv";
	const output = tableOutput(request, [inputs.stem, ...stages.length > 0 ? suffixes : ["converted"]].join("_"), usual);
	return {
		effect: "derive",
		...inputs.plan,
		outputs: [file(output)],
		run(work) {
			const [first, ...rest] = loadTables(request, inputs.sources, options);
			const others = rest.map((each) => withPlainGaps(each, options));
			let table = withPlainGaps(first, options);
			const done = stages.map(({ operation, own }) => {
				const changed = applyEitherWay(operation, table, own, others);
				table = changed.table;
				return changed.said;
			});
			if (others[0]) throw notUnderstood("Unused reference", `no operation uses ${others[0].name}.`, "Add +join or +level:RANK, or leave it out.");
			for (const column of table.columns) if (column.ambiguous !== void 0) needNumbers(table, column);
			table = asItCame(table, options);
			noteLostTypes(table, output, options.note);
			work.write(output, tableBytes(table, output));
			return saying(first, {
				summary: [...done, `${plural(table.rows, "row")} \u00D7 ${plural(table.columns.length, "column")}`].join("; "),
				result: {
					rows: table.rows,
					columns: table.columns.length,
					operations: done
				}
			});
		}
	};
}

export { plan };
