import { some } from "../../start.mjs";
import { numberOption } from "../tables/study/study.mjs";
import { present, variance } from "../tables/math/moments.mjs";
import { valuesIn } from "../tables/study/groups.mjs";
import { LABEL_SIZE, caption, wrap } from "./theme.mjs";

// src/features/plots/panels.ts
/** The columns that vary most, in their own order, and a sentence that says so when some were left out. */
function mostVariable(columns, options, usual, most, grouping) {
	const count = numberOption(options, "top", {
		least: 1,
		most,
		whole: true
	}) ?? (options.has("col") ? most : usual);
	if (columns.length <= count) return [[...columns], ""];
	const rows = grouping?.groups.flatMap((group) => group.rows);
	const drawn = ({ values }) => rows ? valuesIn(values, rows) : present(values);
	const spreads = columns.map((column) => ({
		column,
		spread: variance(drawn(column)) || 0
	}));
	const kept = new Set(spreads.sort((a, b) => b.spread - a.spread).slice(0, count).map(({ column }) => column));
	const said = `The ${count === 1 ? "" : `${count} `}most variable of ${columns.length} features.`;
	const others = columns.filter((column) => !kept.has(column)).map(({ name }) => name);
	options.note(`${said} Not drawn: ${some(others)}. .top:N or .col: chooses others.`);
	return [columns.filter((column) => kept.has(column)), said];
}
function panelsSpec(panels, width, height) {
	const columns = Math.max(1, Math.min(panels.length <= 4 ? 4 : Math.ceil(Math.sqrt(panels.length * 1.4)), Math.floor(1200 / (width + 60)), panels.length));
	const marks = panels.map(({ title, ...panel }) => ({
		type: "group",
		...title !== void 0 && { title: {
			text: wrap(caption(title), width, LABEL_SIZE + 1),
			fontSize: LABEL_SIZE + 1,
			anchor: "middle",
			offset: 6
		} },
		signals: [{
			name: "width",
			value: width
		}, {
			name: "height",
			value: height
		}],
		encode: { enter: {
			width: { value: width },
			height: { value: height }
		} },
		...panel
	}));
	return {
		layout: {
			columns,
			padding: {
				row: 20,
				column: 20
			},
			bounds: "full",
			align: "all"
		},
		marks
	};
}

export { mostVariable, panelsSpec };
