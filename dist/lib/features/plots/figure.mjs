import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
const importFile = (file) => process.features.require_module && !/^(22\.12|23\.[0-4])\./.test(process.versions.node) ? Promise.resolve(file).then(require) : import(file);
import { file, notUnderstood } from "../../start.mjs";
import { loadStudy, numberOption, saying } from "../tables/study/study.mjs";
import { resolveInputs } from "../tables/study/behind.mjs";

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
			const { toSvg } = await importFile("./render.mjs");
			const svg = await toSvg({
				...figure,
				title: options.value("title") ?? figure.title
			});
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

export { MAX_MARKS, drawStudy, figurePlan, sizeOf, studyPlan };
