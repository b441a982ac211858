import { checkLimit } from "../tables/model/limits.mjs";
import { extent } from "../tables/math/moments.mjs";
import { MAX_MARKS, sizeOf } from "./figure.mjs";
import { BLUE, GREY, SHAPES, caption, colourScale, gradientLegend, keyLegend, widest, wrap } from "./theme.mjs";
import { axisOf, rangeOf, scaleOf, toEven } from "./spacing.mjs";

// src/features/plots/points.ts
const NAME_SIZE = 10;
const NAME_LINE = 12;
const MOST_NAMES = 1e3;
const DIRECTIONS = [
	[1, 0],
	[-1, 0],
	[0, -1],
	[0, 1],
	[.7, -.7],
	[-.7, -.7],
	[.7, .7],
	[-.7, .7]
];
const meet = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
/** Puts each name at the nearest spot that covers no point and no other name, or leaves it out. */
function placeNames(spots, names, width, height) {
	const taken = [...new Map(spots.map(([x, y]) => [`${Math.round(x / 3)} ${Math.round(y / 3)}`, [
		x - 4,
		y - 4,
		x + 4,
		y + 4
	]])).values()];
	return names.slice(0, MOST_NAMES).flatMap(([row, name]) => {
		const [x, y] = spots[row] ?? [0, 0];
		const text = wrap(caption(name), 150, NAME_SIZE);
		const [halfWidth, halfHeight] = [widest(text, NAME_SIZE) / 2 + 1, text.length * NAME_LINE / 2];
		for (const reach of [
			7,
			16,
			28,
			44,
			70
		]) for (const [dx, dy] of DIRECTIONS) {
			const [tipX, tipY] = [x + dx * reach, y + dy * reach];
			const [left, top] = [tipX + (Math.sign(dx) - 1) * halfWidth, tipY + (Math.sign(dy) - 1) * halfHeight];
			const box = [
				left,
				top,
				left + 2 * halfWidth,
				top + 2 * halfHeight
			];
			if (left < 0 || top < 0 || box[2] > width || box[3] > height || taken.some((other) => meet(box, other))) continue;
			taken.push(box, [
				Math.min(x, tipX),
				Math.min(y, tipY),
				Math.max(x, tipX),
				Math.max(y, tipY)
			]);
			return {
				text,
				x,
				y,
				tipX,
				tipY,
				textX: tipX + Math.sign(dx),
				align: [
					"right",
					"center",
					"left"
				][Math.sign(dx) + 1],
				textY: top + NAME_LINE / 2,
				leader: reach > 7 ? 1 : 0
			};
		}
		return [];
	});
}
function colourParts(colouring) {
	if (!colouring) return {
		scales: [],
		legends: [],
		encode: { fill: { value: BLUE } }
	};
	if ("values" in colouring) return {
		scales: [{
			name: "colour",
			type: "linear",
			domain: extent(colouring.values),
			zero: false,
			range: { scheme: "viridis" }
		}],
		legends: [gradientLegend("colour", colouring.title)],
		encode: { fill: [{
			test: "datum.colour === null",
			value: GREY
		}, {
			scale: "colour",
			field: "colour"
		}] }
	};
	const { labels, colours, title } = colouring;
	return {
		scales: [colourScale(labels, colours), {
			name: "shape",
			type: "ordinal",
			domain: labels,
			range: SHAPES
		}],
		legends: [keyLegend(title, labels.length, { shape: "shape" })],
		encode: {
			fill: {
				scale: "colour",
				field: "colour"
			},
			shape: {
				scale: "shape",
				field: "colour"
			}
		}
	};
}
function pointsSpec(points, options) {
	const { x, y, titles, spacings: [xSpacing, ySpacing] = ["linear", "linear"], colouring, names = [], lines, cover } = points;
	checkLimit("the figure", x.length, MAX_MARKS, "points", "Choose fewer rows with .subset:");
	const { width, height } = sizeOf(options, 480, 380);
	const across = rangeOf(xSpacing, extent([...x, ...cover?.x ?? []]));
	const up = rangeOf(ySpacing, extent([...y, ...cover?.y ?? []]));
	const share = (spacing, value, from, to) => (toEven(spacing, value) - toEven(spacing, from)) / (toEven(spacing, to) - toEven(spacing, from));
	const placed = placeNames(Array.from(x, (value, row) => [share(xSpacing, value, across[0], across[1]) * width, share(ySpacing, y[row] ?? 0, up[1], up[0]) * height]), names, width, height);
	if (placed.length < names.length) options.note(`There was room for ${placed.length} of ${names.length} names. .width: and .height: make more.`);
	const colourOf = (row) => {
		const colour = colouring && ("values" in colouring ? colouring.values : colouring.of)[row];
		return colour === void 0 || Number.isNaN(colour) ? null : colour;
	};
	const { scales, legends, encode } = colourParts(colouring);
	const [size, opacity] = x.length > 2e3 ? [14, .5] : x.length > 150 ? [34, .75] : [64, .9];
	const at = (scale, field) => ({
		scale,
		field
	});
	const marks = [
		{
			type: "rule",
			from: { data: "lines" },
			encode: { enter: {
				x: at("x", "from[0]"),
				y: at("y", "from[1]"),
				x2: at("x", "to[0]"),
				y2: at("y", "to[1]"),
				stroke: { value: "#666666" },
				strokeDash: { signal: "datum.dashed ? [4, 4] : null" }
			} },
			clip: true
		},
		{
			type: "rule",
			from: { data: "names" },
			encode: { enter: {
				x: { field: "x" },
				y: { field: "y" },
				x2: { field: "tipX" },
				y2: { field: "tipY" },
				stroke: { value: "#888888" },
				strokeWidth: { value: .6 },
				opacity: { field: "leader" }
			} }
		},
		{
			type: "symbol",
			from: { data: "points" },
			encode: { enter: {
				x: at("x", "x"),
				y: at("y", "y"),
				size: { value: size },
				fillOpacity: { value: opacity },
				...encode
			} }
		},
		{
			type: "text",
			from: { data: "names" },
			encode: { enter: {
				x: { field: "textX" },
				y: { field: "textY" },
				text: { field: "text" },
				fontSize: { value: NAME_SIZE },
				align: { field: "align" },
				baseline: { value: "middle" }
			} }
		}
	];
	return {
		width,
		height,
		data: [
			{
				name: "points",
				values: Array.from(x, (value, row) => ({
					x: value,
					y: y[row],
					colour: colourOf(row)
				}))
			},
			{
				name: "names",
				values: placed
			},
			{
				name: "lines",
				values: lines?.(across, up) ?? []
			}
		],
		scales: [
			scaleOf("x", xSpacing, across, "width"),
			scaleOf("y", ySpacing, up, "height"),
			...scales
		],
		axes: [axisOf("bottom", xSpacing, wrap(caption(titles[0], 200), width, 12), width, across), axisOf("left", ySpacing, wrap(caption(titles[1], 200), height, 12), height, up)],
		legends,
		marks
	};
}

export { pointsSpec };
