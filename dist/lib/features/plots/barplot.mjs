import { baseName, notUnderstood, plural, some } from "../../start.mjs";
import { cellsOf } from "../statistics/cells.mjs";
import { tCritical } from "../statistics/math/distributions.mjs";
import { checkLimit } from "../tables/model/limits.mjs";
import { columnOf, countsOf, featuresOf, numberOption, refuseUnused } from "../tables/study/study.mjs";
import { extent, mean, sum, variance } from "../tables/math/moments.mjs";
import { groupsOf, valuesIn } from "../tables/study/groups.mjs";
import { measurements, needCounts, needNumbers, rowNames, rowTotals } from "../tables/model/columns.mjs";
import { rounded } from "../tables/model/number.mjs";
import { categoriesOf, coloursOf, factorsOf, ordered } from "./colouring.mjs";
import { noteGaps } from "./distribution.mjs";
import { inOrder, sizeOf, studyPlan } from "./figure.mjs";
import { BLUE, GREY, INK, LABEL_SIZE, PALETTE, caption, captions, colourScale, folded, keyLegend, nameAxis, numberAxis, wrap } from "./theme.mjs";

// src/features/plots/barplot.ts
const MAX_BARS = 1e4;
function barsSpec(bars, { title, names }, measure, options, slots = 1) {
	const { width, height } = sizeOf(options, Math.min(1100, Math.max(names.length * slots * 22, Math.min(names.length * (40 + slots * 60), 500))), 340);
	const step = width / names.length;
	if (step < LABEL_SIZE) options.note(`There is room to name only some of the ${names.length} bars. .width:${names.length * LABEL_SIZE} names all.`);
	const range = extent([0, ...bars.flatMap(({ top, low = 0, high = 0 }) => [
		rounded(top),
		low,
		high
	])]);
	const labels = folded(names, step);
	const shown = new Map(names.map((name, at) => [name, labels[at]]));
	const placed = (bar) => ({
		slot: 0,
		...bar,
		place: shown.get(bar.place)
	});
	const y = (field) => ({
		scale: "y",
		field
	});
	const x = (share) => ({ signal: `scale('x', datum.place) + bandwidth('x') * (datum.slot + ${share}) / ${slots}` });
	return {
		width,
		height,
		data: [{
			name: "bars",
			values: bars.filter(({ top, bottom }) => top !== bottom).map(placed)
		}, {
			name: "intervals",
			values: bars.filter(({ low }) => low !== void 0).map(placed)
		}],
		scales: [{
			name: "x",
			type: "band",
			domain: labels,
			range: "width",
			padding: step > 6 ? .12 : 0
		}, {
			name: "y",
			type: "linear",
			domain: range,
			nice: true,
			range: "height"
		}],
		axes: [nameAxis("x", labels, step, caption(title)), numberAxis("left", "y", wrap(caption(measure), height, 12), height, range)],
		marks: [{
			type: "rect",
			from: { data: "bars" },
			encode: { enter: {
				x: x(0),
				width: {
					scale: "x",
					band: 1 / slots
				},
				y: y("bottom"),
				y2: y("top"),
				fill: {
					scale: "colour",
					field: "part"
				}
			} }
		}, {
			type: "rule",
			from: { data: "intervals" },
			encode: { enter: {
				x: x(.5),
				y: y("low"),
				y2: y("high"),
				stroke: { value: INK }
			} }
		}]
	};
}
/** One column's mean in each place or, with no column, the number of rows there. */
function plain(study, places, column, hues) {
	const { options } = study;
	refuseUnused(options, ["top", "absolute"], "is for a stack of several columns");
	if (column) noteGaps(study, [column]);
	const feature = column?.name ?? "count";
	const split = hues?.sideBySide ? hues : void 0;
	const bars = places.groups.flatMap((group, at) => (split?.labels ?? [hues?.of[group.rows[0] ?? 0] ?? feature]).flatMap((part, slot) => {
		const rows = split ? group.rows.filter((row) => split.of[row] === part) : group.rows;
		const values = column ? valuesIn(column.values, rows) : Float64Array.of(rows.length);
		if (values.length === 0) return [];
		const top = mean(values);
		const reach = values.length > 1 ? tCritical(values.length - 1) * Math.sqrt(variance(values) / values.length) : void 0;
		const interval = reach !== void 0 && {
			low: top - reach,
			high: top + reach
		};
		return [{
			place: places.names[at] ?? "",
			part,
			slot,
			bottom: 0,
			top,
			...interval
		}];
	}));
	const averaged = bars.some(({ low }) => low !== void 0);
	const spec = barsSpec(bars, places, averaged ? `mean ${feature}` : feature, options, split?.labels.length);
	const subject = `${feature} by ${places.title}${split ? ` and ${split.title}` : ""}`;
	return {
		title: subject,
		subtitle: averaged ? "Bars are means, and lines their 95% intervals." : void 0,
		spec: {
			...spec,
			scales: [...spec.scales ?? [], colourScale(hues?.labels ?? [feature], hues?.colours ?? [BLUE])],
			legends: hues ? [keyLegend(hues.title, hues.labels.length, { symbolType: "square" })] : []
		},
		summary: `${plural(bars.length, "bar")} of ${subject}`,
		result: { rows: bars.map(({ place, part, top }) => ({
			bar: place,
			feature,
			...split && { color: part },
			value: rounded(top)
		})) }
	};
}
function stacked(study, places, columns) {
	const { table, options } = study;
	needCounts(table, columns, "a stack of bars");
	const absolute = options.has("absolute");
	const totals = rowTotals(columns, table.rows);
	const empty = rowNames(table).filter((_, row) => totals[row] === 0);
	if (empty.length > 0 && !absolute) options.note(`All zero, and so without shares: ${some(empty)}.`);
	const parts = columns.map(({ name, values }) => {
		const shown = absolute ? values : values.map((value, row) => 100 * value / (totals[row] ?? 0));
		return {
			name,
			heights: Float64Array.from(places.groups, ({ rows }) => mean(valuesIn(shown, rows)) || 0)
		};
	}).sort((a, b) => sum(b.heights) - sum(a.heights));
	const most = numberOption(options, "top", {
		least: 1,
		most: PALETTE.length,
		whole: true
	}) ?? (parts.length <= 11 ? 11 : 10);
	const rest = parts.splice(most);
	const colours = PALETTE.slice(0, parts.length);
	if (rest.length > 0) {
		parts.push({
			name: `Other (${rest.length})`,
			heights: Float64Array.from(places.groups, (_, at) => rest.reduce((total, { heights }) => total + (heights[at] ?? 0), 0))
		});
		colours.push(GREY);
	}
	const labels = captions(parts.map(({ name }) => name));
	const bars = places.names.flatMap((place, at) => {
		let top = 0;
		return parts.map(({ heights }, index) => {
			const bottom = top;
			top += heights[at] ?? 0;
			return {
				place,
				part: labels[index] ?? "",
				bottom,
				top
			};
		});
	});
	const spec = barsSpec(bars, places, `${places.groups.some(({ rows }) => rows.length > 1) ? "mean " : ""}${absolute ? "value" : "relative abundance (%)"}`, options);
	const level = options.value("level");
	return {
		title: `Composition of ${baseName(table.name)}${level === void 0 ? "" : ` by ${level}`}`,
		spec: {
			...spec,
			scales: [...spec.scales ?? [], colourScale(labels, colours)],
			legends: [keyLegend(caption(level ?? "feature"), labels.length, {
				symbolType: "square",
				values: labels.toReversed()
			})]
		},
		summary: `${plural(places.names.length, "bar")} of ${plural(columns.length, level === void 0 ? "feature" : `${level} group`)}`,
		result: { rows: bars.map(({ place, part, bottom, top }) => ({
			bar: place,
			feature: part,
			value: rounded(top - bottom)
		})) }
	};
}
const placesOf = (title, groups) => ({
	title,
	names: captions(groups.map(({ label }) => label)),
	groups
});
function draw(study) {
	const { table, options } = study;
	if (options.has("y")) refuseUnused(options, ["col"], "and .y: say the same thing");
	const { grouping, tint } = factorsOf(study, false);
	const second = tint === grouping?.column ? void 0 : tint;
	checkLimit(table.name, grouping?.groups.length ?? table.rows, MAX_BARS, "bars", ".by:COLUMN draws the mean of each group instead.");
	const groups = grouping?.groups ?? inOrder(options, rowNames(table).map((label, row) => ({
		label,
		rows: [row]
	})));
	const places = placesOf(grouping?.column.name ?? table.id ?? "row", groups);
	const labels = groups.map(({ label }) => label);
	const y = columnOf(study, "y");
	const columns = grouping && !y && !options.has("col") && !options.has("level") && (options.has("x") || measurements(table, options, [grouping.column, tint]).length === 0) ? [] : y ? [needNumbers(table, y)] : featuresOf(study, grouping?.column, tint);
	if (columns.length <= 1 && !options.has("level")) {
		const hues = second ? {
			...categoriesOf(study, second),
			sideBySide: true
		} : tint && grouping && {
			...coloursOf(study, {
				...grouping,
				unlabelled: 0
			}),
			sideBySide: false
		};
		return {
			...plain(study, places, columns[0], hues),
			groups: [...labels, ...hues?.groups ?? []]
		};
	}
	refuseUnused(options, ["color"], "is for bars of one column, since the colours of a stack are its columns");
	const parts = options.has("absolute") || y ? columns : countsOf(study, grouping?.column, tint);
	if (!grouping || !second) return {
		...stacked(study, places, parts),
		groups: labels
	};
	const cells = cellsOf(study, [grouping, ordered(study, groupsOf(study, second))]);
	checkLimit(table.name, cells.length, MAX_BARS, "bars", "Choose columns with fewer values.");
	return {
		...stacked(study, placesOf(`${places.title}:${second.name}`, cells), parts),
		groups: cells.flatMap(({ levels }) => levels)
	};
}
function plan(request) {
	if (request.has("log")) throw notUnderstood("Unused flag", "a bar starts at zero, which a log axis does not have.", "Leave out .log, or draw the values themselves: viz:boxplot with .log:y");
	return studyPlan(request, draw);
}

export { plan };
