import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFileCache = {}; const importFile = (file) => importFileCache[file] ??= process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { StenoError, didYouMean, file, notUnderstood, some } from "../../start.mjs";
import { listOf, loadStudy, numberOption, refuseUnused, saying } from "../tables/study/study.mjs";
import { resolveInputs } from "../tables/study/behind.mjs";
import { caption, wrap } from "./theme.mjs";

// src/features/plots/order.ts
function wantedOrder(options) {
	const typed = options.value("order");
	return typed === void 0 ? [] : listOf(typed.normalize("NFC"));
}
/** A number names its group however it is spelled. */
const names = (typed, label) => typed === label || typed !== "" && String(Number(typed)) === label;
/** Puts first the groups that `.order:` names. One list serves every factor of a figure. */
function inOrder(options, groups) {
	const wanted = wantedOrder(options);
	const place = ({ label }) => {
		const at = wanted.findIndex((typed) => names(typed, label));
		return at < 0 ? wanted.length : at;
	};
	return groups.toSorted((a, b) => place(a) - place(b));
}
/** Refuses an `.order:` that names something other than these groups, which are all that a figure has. */
function checkOrder(options, labels) {
	const wanted = wantedOrder(options);
	if (wanted.length > 0 && labels.length === 0) throw notUnderstood("Unused flag", ".order is for groups, and this figure has none.", "Remove .order.");
	const absent = wanted.find((typed) => !labels.some((label) => names(typed, label)));
	if (absent === void 0) return;
	const known = [...new Set(labels)];
	throw new StenoError("Group not found", `the figure has no group ${absent}.`, `${didYouMean(absent, known)}Groups: ${some(known, 12)}`);
}

// src/features/plots/labels.ts
/** The value that takes a title, an axis label or the legend away. */
const NONE = "none";
function lengthOf(chart, side) {
	const signal = chart.signals?.find(({ name }) => name === side);
	return Number(signal && "value" in signal ? signal.value : chart[side]);
}
function withAxisLabels(chart, options) {
	const relabel = (axis) => {
		const typed = options.value(`${axis.scale}label`);
		if (typed === void 0) return axis;
		const { title: _, ...bare } = axis;
		if (typed === NONE) return bare;
		return {
			...bare,
			title: wrap(caption(typed, 400), lengthOf(chart, axis.scale === "x" ? "width" : "height"), 12)
		};
	};
	const marks = chart.marks?.map((mark) => mark.type === "group" ? withAxisLabels(mark, options) : mark);
	return {
		...chart,
		axes: chart.axes?.map(relabel),
		marks
	};
}
function legendsOf({ legends = [] }, options) {
	const [first, ...others] = legends;
	if (!first) refuseUnused(options, ["legend"], "is for a figure with a legend, and this one has none");
	const typed = options.value("legend");
	if (!first || typed === void 0) return legends;
	return typed === NONE ? [] : [{
		...first,
		title: caption(typed, 400)
	}, ...others];
}
/** The figure with the user's own words in place of steno's. */
function withLabels(figure, options) {
	const spec = {
		...withAxisLabels(figure.spec, options),
		legends: legendsOf(figure.spec, options)
	};
	const title = options.value("title") ?? figure.title;
	if (title !== NONE || !options.has("title")) return {
		spec,
		title,
		subtitle: figure.subtitle
	};
	if (figure.subtitle?.trim()) options.note(`For the caption: ${figure.subtitle.trim()}`);
	return { spec };
}

// src/features/plots/figure.ts
/** The most points, bars or cells in one figure. */
const MAX_MARKS = 2e5;
function sizeOf(options, width, height) {
	const side = (name) => numberOption(options, name, {
		least: 100,
		most: 2e4,
		whole: true
	});
	return {
		width: side("width") ?? width,
		height: side("height") ?? height
	};
}
/** The plan that writes a figure to `name` plus its extension. */
function figurePlan(request, { options, plan }, name, draw) {
	const asked = /* @__PURE__ */ new Set([...options.values("plot"), ...options.values("format")]);
	const output = request.output(`${name}.${[...asked][0] ?? "svg"}`);
	const format = /\.(svg|png)$/i.exec(output)?.[1]?.toLowerCase();
	if (format === void 0) throw notUnderstood("Unsupported format", output, "Figures are written as .svg or .png.");
	if (asked.add(format).size > 1) throw notUnderstood("Conflicting flags", `the figure is asked for as ${[...asked].join(" and as ")}.`, "Choose one.");
	return {
		effect: "derive",
		...plan,
		outputs: [file(output)],
		async run(work) {
			const figure = draw();
			checkOrder(options, figure.groups ?? []);
			const { toSvg } = await importFile("./render.mjs");
			const svg = await toSvg(withLabels(figure, options));
			work.write(output, format === "png" ? await (await importFile("./png.mjs")).toPng(svg, output, options.note) : svg);
			return {
				summary: figure.summary,
				result: figure.result ?? {}
			};
		}
	};
}
function drawStudy(request, inputs, draw) {
	const study = loadStudy(request, inputs);
	return saying(study.table, draw(study));
}
/** The plan of a figure of samples, named after its table and its kind. */
function studyPlan(request, draw) {
	const inputs = resolveInputs(request);
	return figurePlan(request, inputs, `${inputs.stem}_${request.command.target}`, () => drawStudy(request, inputs, draw));
}

export { MAX_MARKS, NONE, drawStudy, figurePlan, inOrder, sizeOf, studyPlan };
