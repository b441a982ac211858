import { StenoError, plural, some } from "../../start.mjs";
import { checkLimit } from "../tables/model/limits.mjs";
import { columnOf, datesOf, featuresOf } from "../tables/study/study.mjs";
import { extent, mean } from "../tables/math/moments.mjs";
import { needColumns, needNumbers, rowsByLabel } from "../tables/model/columns.mjs";
import { categoriesOf, colourColumn } from "./colouring.mjs";
import { MAX_MARKS, inOrder, sizeOf, studyPlan } from "./figure.mjs";
import { PALETTE, caption, captions, colourScale, nameAxis, wrap } from "./theme.mjs";
import { axisOf, rangeOf, refuseLog, scaleOf, spacingOf } from "./spacing.mjs";

// src/features/plots/line.ts
/** With the twelve colours, these tell sixty lines apart. */
const DASHES = [
	[1, 0],
	[6, 3],
	[2, 2],
	[
		8,
		3,
		2,
		3
	],
	[12, 4]
];
function acrossOf(study, column, width) {
	const { table, options } = study;
	const title = caption(column.name);
	if (column.values) {
		const numbers = needNumbers(table, column);
		const [places, spacing] = [numbers.values, spacingOf(study, "x", [numbers])];
		const domain = rangeOf(spacing, extent(places), .02);
		const axis = {
			...axisOf("bottom", spacing, title, width, domain),
			...places.every((place) => !(place % 1)) && { tickMinStep: 1 }
		};
		return {
			places,
			scale: scaleOf("x", spacing, domain, "width"),
			axis
		};
	}
	refuseLog(options, "x", column);
	const times = datesOf(table, column, options.note);
	if (times) {
		const domain = extent(times);
		return {
			places: times,
			scale: scaleOf("x", "utc", domain, "width"),
			axis: axisOf("bottom", "utc", title, width, domain)
		};
	}
	options.note(`${column.name} holds neither numbers nor dates like 2024-01-31, so its values are evenly spaced${options.has("order") ? "" : ", in the file's order"}.`);
	const groups = inOrder(options, [...rowsByLabel(column, table.rows)].map(([label, rows]) => ({
		label,
		rows
	})));
	const places = new Float64Array(table.rows).fill(NaN);
	for (const [place, { rows }] of groups.entries()) for (const row of rows) places[row] = place;
	const labels = groups.map(({ label }) => label);
	const names = captions(labels);
	return {
		names,
		groups: labels,
		places,
		scale: {
			name: "x",
			type: "point",
			domain: names,
			padding: .5,
			range: "width"
		},
		axis: { ...nameAxis("x", names, width / names.length, title) }
	};
}
function draw(study) {
	const { table, options } = study;
	const tint = colourColumn(study);
	const timely = table.columns.find(({ name }) => /^(?:date|time|timepoint|day|week|month|year)s?$/i.test(name));
	const x = columnOf(study, "x") ?? timely ?? table.columns.find((column) => column !== tint);
	if (!options.has("x")) options.note(`Drew along ${x.name}. .x:COLUMN chooses another.`);
	const list = options.value("y");
	const columns = list === void 0 ? featuresOf(study, x, tint) : needColumns(table, list).map((column) => needNumbers(table, column));
	const most = PALETTE.length * DASHES.length;
	const hues = tint && categoriesOf(study, tint, most);
	checkLimit(table.name, columns.length * (hues?.labels.length ?? 1), most, "lines", "Choose columns with .y:");
	const { width, height } = sizeOf(options, 560, 340);
	const { places, names, groups = [], scale, axis } = acrossOf(study, x, width);
	const spacing = spacingOf(study, "y", columns);
	let [averaged, unplaced] = [false, 0];
	const series = columns.flatMap((column) => (hues?.labels ?? [void 0]).map((hue) => ({
		column,
		hue
	})));
	const labels = captions(series.map(({ column, hue }) => hue === void 0 ? column.name : columns.length > 1 ? `${column.name}, ${hue}` : hue));
	const points = series.flatMap(({ column, hue }, at) => {
		const byPlace = /* @__PURE__ */ new Map();
		for (const [row, place] of places.entries()) {
			const value = column.values[row] ?? NaN;
			if (hues?.of[row] !== hue) continue;
			if (Number.isNaN(place + value)) unplaced++;
			if (!Number.isNaN(place) && !byPlace.get(place)?.push(value)) byPlace.set(place, [value]);
		}
		checkLimit(table.name, byPlace.size * series.length, MAX_MARKS, "points", "Choose fewer rows with .subset:, or average them with ch: +group.");
		return [...byPlace].sort(([a], [b]) => a - b).map(([place, all]) => {
			const values = Float64Array.from(all.filter((value) => !Number.isNaN(value)));
			averaged ||= values.length > 1;
			return {
				line: labels[at],
				x: names?.[place] ?? place,
				y: values.length > 0 ? mean(values) : null
			};
		});
	});
	const known = points.filter(({ y }) => y !== null);
	if (known.length === 0) throw new StenoError("Nothing to draw", `no row has both ${x.name} and a value.`, "Check the columns with dx:");
	if (unplaced > 0) options.note(`Left out ${plural(unplaced, "missing value")}. A line breaks where it has none.`);
	const subtitle = averaged ? `Rows that share a value of ${x.name} are drawn as their mean.` : void 0;
	if (subtitle) options.note(subtitle);
	const range = rangeOf(spacing, extent(known.map(({ y }) => y ?? 0)));
	const subject = some(columns.map(({ name }) => name), 3);
	const place = {
		x: {
			scale: "x",
			field: "x"
		},
		y: {
			scale: "y",
			field: "y"
		}
	};
	const colour = {
		scale: "colour",
		field: "line"
	};
	const stroke = {
		stroke: colour,
		strokeWidth: { value: 1.6 },
		strokeJoin: { value: "round" },
		strokeDash: {
			scale: "dash",
			field: "line"
		},
		defined: { signal: "datum.y !== null" }
	};
	const isAlone = (at) => [points[at - 1], points[at + 1]].every((next) => !next || next.y === null || next.line !== points[at]?.line);
	const dots = points.filter(({ y }, at) => y !== null && (known.length <= 60 * series.length || isAlone(at)));
	const marks = [{
		type: "group",
		from: { facet: {
			name: "one",
			data: "points",
			groupby: "line"
		} },
		marks: [{
			type: "line",
			from: { data: "one" },
			encode: { enter: {
				...place,
				...stroke
			} }
		}]
	}, {
		type: "symbol",
		from: { data: "dots" },
		encode: { enter: {
			...place,
			fill: colour,
			size: { value: 22 }
		} }
	}];
	const title = hues && columns.length === 1 ? hues.title : "column";
	return {
		title: `${subject} by ${x.name}`,
		subtitle,
		groups: [...groups, ...hues?.groups ?? []],
		spec: {
			width,
			height,
			data: [{
				name: "points",
				values: points
			}, {
				name: "dots",
				values: dots
			}],
			scales: [
				scale,
				scaleOf("y", spacing, range, "height"),
				colourScale(labels),
				{
					name: "dash",
					type: "ordinal",
					domain: labels,
					range: labels.map((_, at) => DASHES[labels.length > 6 ? at % DASHES.length : 0])
				}
			],
			axes: [axis, axisOf("left", spacing, columns.length === 1 ? wrap(caption(subject), height, 12) : "value", height, range)],
			legends: series.length > 1 || hues ? [{
				stroke: "colour",
				strokeDash: "dash",
				symbolType: "stroke",
				symbolSize: 500,
				symbolStrokeWidth: 2,
				title,
				columns: Math.ceil(labels.length / 20)
			}] : [],
			marks
		},
		summary: `${plural(series.length, "line")} of ${subject} by ${x.name}`,
		result: {
			lines: series.length,
			points: known.length
		}
	};
}
const plan = (request) => studyPlan(request, draw);

export { plan };
