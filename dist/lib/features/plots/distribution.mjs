import { plural } from "../../start.mjs";
import { checkLimit } from "../tables/model/limits.mjs";
import { columnOf, featuresOf, refuseUnused } from "../tables/study/study.mjs";
import { needNumbers } from "../tables/model/columns.mjs";
import { concatenate, extent, present, quantile, variance } from "../tables/math/moments.mjs";
import { rounded } from "../tables/model/number.mjs";
import { valuesIn } from "../tables/study/groups.mjs";
import { exp, ln } from "../tables/model/result-columns.mjs";
import { axisOf, fromEven, rangeOf, scaleOf, spacingOf, toEven } from "./spacing.mjs";
import { BLUE, INK, LABEL_SIZE, PALETTE, caption, captions, colourScale, folded, keyLegend, nameAxis, widest, wrap } from "./theme.mjs";
import { categoriesOf, factorsOf, labelsOf } from "./colouring.mjs";
import { NONE, sizeOf, studyPlan } from "./figure.mjs";
import { mostVariable, panelsSpec } from "./panels.mjs";

// src/features/plots/boxes.ts
/** Up to this many values, each is drawn. Past it, only the outliers are. */
const FEW = 40;
/** Quartiles as `quantile` gives them, and whiskers to the last value within 1.5 box lengths as drawn. */
function boxOf(sorted, spacing) {
	const [q1, median, q3] = [
		quantile(sorted, .25),
		quantile(sorted, .5),
		quantile(sorted, .75)
	];
	const even = (value) => toEven(spacing, value);
	const reach = 1.5 * (even(q3) - even(q1));
	return {
		low: sorted.find((value) => even(value) >= even(q1) - reach) ?? q1,
		q1,
		median,
		q3,
		high: sorted.findLast((value) => even(value) <= even(q3) + reach) ?? q3
	};
}
/** A Gaussian density over the range of the values, with R's default bandwidth, scaled to a peak of 1. */
function outline(sorted) {
	const [low, high] = extent(sorted);
	if (!(high > low)) return [];
	const sd = Math.sqrt(variance(sorted));
	const spread = Math.min(sd, (quantile(sorted, .75) - quantile(sorted, .25)) / 1.34) || sd;
	const steps = 80;
	const bandwidth = Math.max(.9 * spread * exp(-ln(sorted.length) / 5), (high - low) / steps);
	const values = sorted.length > 2e3 ? Float64Array.from({ length: 2e3 }, (_, at) => quantile(sorted, (at + .5) / 2e3)) : sorted;
	const grid = Array.from({ length: 81 }, (_, at) => low + (high - low) * at / steps);
	const heights = grid.map((at) => values.reduce((sum, value) => sum + exp(-(value - at) * (value - at) / (2 * bandwidth * bandwidth)), 0));
	const peak = Math.max(...heights);
	return grid.map((value, at) => ({
		value,
		density: (heights[at] ?? 0) / peak
	}));
}
function boxesPanel(samples, { kind, places, hues, spacing, width, height }) {
	const step = width / places.length;
	const slot = step * .8 / (hues?.length ?? 1);
	const half = Math.min(slot * .45, kind === "violin" ? 60 : 36);
	const drawn = samples.filter(({ sorted }) => sorted.length > 0).map(({ place, hue, sorted }, key) => {
		return {
			key,
			x: step * (places.indexOf(place) + .1) + slot * ((hues?.indexOf(hue) ?? 0) + .5),
			hue,
			sorted,
			box: boxOf(sorted, spacing)
		};
	});
	const range = rangeOf(spacing, extent(concatenate(samples.map(({ sorted }) => sorted))));
	const even = (value) => toEven(spacing, value);
	const dots = drawn.flatMap(({ x, sorted, box }) => {
		if (sorted.length <= FEW) return Array.from(sorted, (value, at) => ({
			value,
			x: x + ((at * .618 + .5) % 1 - .5) * half
		}));
		const outliers = sorted.filter((value) => kind === "boxplot" && (value < box.low || value > box.high));
		return [...new Map(Array.from(outliers, (value) => [Math.round(even(value) / (even(range[1]) - even(range[0])) * height * 2), {
			value,
			x
		}])).values()];
	});
	const thick = kind === "violin" ? Math.min(3, half / 3) : half;
	const boxes = drawn.map(({ x, hue, box }) => ({
		...box,
		hue,
		x,
		left: x - thick,
		right: x + thick
	}));
	const shapes = drawn.flatMap(({ key, x, hue, sorted }) => (kind === "violin" ? outline(sorted.map(even)) : []).map(({ value, density }) => ({
		key,
		hue,
		value: fromEven(spacing, value),
		left: x - density * half,
		right: x + density * half
	})));
	const y = (field) => ({
		scale: "y",
		field
	});
	const colour = {
		scale: "colour",
		field: "hue"
	};
	const ink = {
		stroke: { value: INK },
		strokeWidth: { value: .8 }
	};
	const sides = {
		x: { field: "left" },
		x2: { field: "right" }
	};
	const mark = (type, data, enter) => ({
		type,
		from: { data },
		encode: { enter }
	});
	return {
		range,
		marks: [
			{
				type: "group",
				from: { facet: {
					name: "shape",
					data: "shapes",
					groupby: "key"
				} },
				marks: [mark("area", "shape", {
					...sides,
					y: y("value"),
					orient: { value: "horizontal" },
					fill: colour,
					fillOpacity: { value: .65 },
					...ink
				})]
			},
			mark("rule", "boxes", {
				x: { field: "x" },
				y: y("low"),
				y2: y("q1"),
				...ink
			}),
			mark("rule", "boxes", {
				x: { field: "x" },
				y: y("q3"),
				y2: y("high"),
				...ink
			}),
			mark("rect", "boxes", {
				...sides,
				y: y("q1"),
				y2: y("q3"),
				...ink,
				...kind === "violin" ? { fill: { value: "#ffffff" } } : {
					fill: colour,
					fillOpacity: { value: .65 }
				}
			}),
			mark("rule", "boxes", {
				...sides,
				y: y("median"),
				...ink,
				strokeWidth: { value: 2 }
			}),
			mark("symbol", "dots", {
				x: { field: "x" },
				y: y("value"),
				size: { value: 12 },
				fill: { value: INK },
				fillOpacity: { value: .6 }
			})
		],
		data: Object.entries({
			boxes,
			shapes,
			dots
		}).map(([name, values]) => ({
			name,
			values
		})),
		scales: [{
			name: "x",
			type: "band",
			domain: folded(places, step),
			range: [0, width]
		}, scaleOf("y", spacing, range, [height, 0])]
	};
}

// src/features/plots/distribution.ts
const MAX_GROUPS = 200;
function noteGaps({ options }, columns) {
	const gaps = columns.reduce((count, { values }) => count + values.length - present(values).length, 0);
	if (gaps > 0) options.note(`Left out ${plural(gaps, "missing value")}.`);
}
function draw(study, kind) {
	const { table, options } = study;
	if (options.has("y")) refuseUnused(options, ["col"], "and .y: say the same thing");
	const { grouping, tint } = factorsOf(study, true);
	const y = columnOf(study, "y");
	const all = y ? [needNumbers(table, y)] : featuresOf(study, grouping?.column, tint);
	const [columns, cut] = mostVariable(all, options, grouping ? 24 : 60, MAX_GROUPS, grouping);
	noteGaps(study, columns);
	const spacing = spacingOf(study, "y", columns, grouping);
	checkLimit(grouping?.column.name ?? "", grouping?.groups.length ?? 0, MAX_GROUPS, "groups to draw", "Choose some with .groups:");
	const split = tint && tint !== grouping?.column ? categoriesOf(study, tint) : void 0;
	const places = captions(grouping ? labelsOf(grouping) : columns.map(({ name }) => name));
	const samplesOf = ({ values }) => (grouping?.groups ?? []).flatMap(({ rows }, at) => (split?.labels ?? [void 0]).map((hue) => {
		const place = places[at] ?? "";
		return {
			place,
			hue: hue ?? place,
			sorted: valuesIn(values, split ? rows.filter((row) => split.of[row] === hue) : rows).sort()
		};
	}));
	const sets = grouping ? columns.map(samplesOf) : [columns.map(({ values }, at) => ({
		place: places[at] ?? "",
		hue: "",
		sorted: present(values).slice().sort()
	}))];
	const single = sets.length === 1;
	const coloured = grouping !== void 0 && places.length <= PALETTE.length;
	const slots = places.length * (split?.labels.length ?? 1);
	const size = sizeOf(options, single ? Math.max(Math.min(slots * 110, 520), slots * 20, 200) : Math.max(140, slots * 24), single ? 340 : 140);
	const step = size.width / places.length;
	const unnamed = !single && coloured && !split && widest(places, LABEL_SIZE) > 110 && options.value("legend") !== NONE;
	const panels = sets.map((samples, at) => {
		const { range, ...panel } = boxesPanel(samples, {
			kind,
			places,
			hues: split?.labels,
			spacing,
			...size
		});
		const name = grouping || columns.length === 1 ? columns[at]?.name ?? "" : "value";
		const across = nameAxis("x", folded(places, step), step, grouping ? single || unnamed ? caption(grouping.column.name) : void 0 : "feature");
		const up = axisOf("left", spacing, single ? wrap(caption(name), size.height, 12) : "value", size.height, range);
		return {
			...panel,
			title: single ? void 0 : name,
			axes: [{
				...across,
				labels: !unnamed
			}, up]
		};
	});
	const hues = split ?? (coloured ? {
		title: caption(grouping.column.name),
		labels: places,
		colours: PALETTE
	} : void 0);
	const subject = `${columns.length === 1 ? columns[0]?.name : plural(columns.length, "feature")}${grouping ? ` by ${grouping.column.name}` : ""}`;
	const boxes = sets.flatMap((samples, at) => samples.filter(({ sorted }) => sorted.length > 0).map(({ place, hue, sorted }) => ({
		...grouping ? {
			feature: columns[at]?.name,
			group: place
		} : { feature: place },
		...split && { color: hue },
		n: sorted.length,
		...Object.fromEntries(Object.entries(boxOf(sorted, spacing)).map(([name, value]) => [name, rounded(value)]))
	})));
	return {
		title: subject,
		subtitle: `${cut} Boxes span the quartiles, and whiskers the values within 1.5 box lengths${spacing === "log" ? " on this scale" : ""}.`,
		groups: [...labelsOf(grouping), ...split?.groups ?? []],
		spec: {
			...panelsSpec(panels, size.width, size.height),
			scales: [colourScale(hues?.labels ?? [...places, ""], hues?.colours ?? [BLUE])],
			legends: hues ? [keyLegend(hues.title, hues.labels.length, {
				symbolType: "square",
				symbolOpacity: .65
			})] : []
		},
		summary: `${kind === "violin" ? "Violins" : "Boxes"} of ${subject}`,
		result: { rows: boxes }
	};
}
const plan = (request) => studyPlan(request, (study) => draw(study, request.command.target === "violin" ? "violin" : "boxplot"));

export { noteGaps, plan };
