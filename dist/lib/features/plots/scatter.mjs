import { StenoError, plural } from "../../start.mjs";
import { brief, rounded } from "../tables/model/number.mjs";
import { centred, dot, extent, mean } from "../tables/math/moments.mjs";
import { columnOf, completeRows, datesOf, featuresOf } from "../tables/study/study.mjs";
import { isMissing, needNumbers, rowNames } from "../tables/model/columns.mjs";
import { colourColumn, colouringOf } from "./colouring.mjs";
import { studyPlan } from "./figure.mjs";
import { pointsSpec } from "./points.mjs";
import { DAY, fromEven, refuseLog, spacingOf, toEven } from "./spacing.mjs";

// src/features/plots/scatter.ts
/** Each row's id or, with `.label:COLUMN`, its cell there. A row with an empty cell goes unnamed. */
function namesOf(study) {
	const { table, options } = study;
	if (!options.has("label")) return void 0;
	const column = columnOf(study, "label");
	const names = [...rowNames({
		...table,
		id: column?.name ?? table.id
	}).entries()];
	return column ? names.filter(([row]) => !isMissing(column, row)) : names;
}
/** What `.color:` and `+label` ask for. */
function dressing(study) {
	const column = colourColumn(study);
	const colouring = column && colouringOf(study, column);
	return {
		colouring,
		names: namesOf(study),
		groups: colouring && "of" in colouring ? colouring.groups : []
	};
}
function axesOf(study) {
	const { table, options } = study;
	const named = ["x", "y"].map((side) => {
		const column = columnOf(study, side);
		const times = column && datesOf(table, column, options.note);
		if (!column || !times) return column && needNumbers(table, column);
		refuseLog(options, side, column);
		return {
			...column,
			values: times,
			dated: true
		};
	});
	const spare = named.includes(void 0) ? featuresOf(study, ...named, colourColumn(study)) : [];
	const chosen = named.flatMap((column) => column ?? spare.shift() ?? []);
	if (chosen.length < 2) throw new StenoError("Too few columns", "a scatter plot needs two numeric columns.", "For one, try viz:hist.");
	if (spare.length > 0) options.note(`Drew ${chosen[1]?.name} against ${chosen[0]?.name}. .x: and .y: choose others.`);
	return chosen;
}
/** The line is straight as drawn: it is fitted to logarithms on a log axis and, as in R, to days on one of dates. */
function fitLine(x, y, [across, up]) {
	const unit = (spacing) => spacing === "utc" ? DAY : 1;
	const fitted = ({ values }, spacing) => values.map((value) => toEven(spacing, value) / unit(spacing));
	const [xs, ys] = [fitted(x, across), fitted(y, up)];
	const gaps = centred(xs);
	const slope = dot(gaps, centred(ys)) / dot(gaps, gaps);
	if (Number.isNaN(slope)) throw new StenoError("Constant column", `${x.name} never varies, so no line fits.`, "Remove +fit.");
	const intercept = mean(ys) - slope * mean(xs);
	const point = (at) => [fromEven(across, at * unit(across)), fromEven(up, (intercept + slope * at) * unit(up))];
	const [low, high] = extent(xs);
	const term = ({ name }, spacing) => ({
		linear: name,
		log: `log10(${name})`,
		utc: `${name} in days from 1970`
	})[spacing];
	const said = `Least squares${across === "linear" && up === "linear" ? "" : ` of ${term(y, up)} on ${term(x, across)},`} over all ${plural(xs.length, "point")}: slope ${brief(slope)}, intercept ${brief(intercept)}`;
	return {
		slope,
		intercept,
		line: {
			from: point(low),
			to: point(high)
		},
		said
	};
}
function draw(whole) {
	const chosen = axesOf(whole);
	const [study, columns] = completeRows(whole, chosen);
	const [x, y] = columns;
	const spacings = [chosen[0]?.dated ? "utc" : spacingOf(study, "x", [x]), chosen[1]?.dated ? "utc" : spacingOf(study, "y", [y])];
	const fit = study.options.has("fit") ? fitLine(x, y, spacings) : void 0;
	const { groups, ...dress } = dressing(study);
	const lines = () => fit ? [fit.line] : [];
	return {
		title: `${y.name} against ${x.name}`,
		subtitle: fit?.said,
		groups,
		spec: pointsSpec({
			x: x.values,
			y: y.values,
			titles: [x.name, y.name],
			spacings,
			lines,
			...dress
		}, study.options),
		summary: `${y.name} against ${x.name}, ${plural(study.table.rows, "point")}`,
		result: {
			x: x.name,
			y: y.name,
			points: study.table.rows,
			...fit && {
				slope: rounded(fit.slope),
				intercept: rounded(fit.intercept)
			}
		}
	};
}
const plan = (request) => studyPlan(request, draw);

export { dressing, plan };
